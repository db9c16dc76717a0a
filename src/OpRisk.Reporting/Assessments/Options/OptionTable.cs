using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>
/// Every option, once. The tool's flags and help, the keys of a model file, its schema and the starting file all come from here.
/// To add one, declare it, list it in its group, and use its value in <c>Assessments/Building</c>. A released key never changes.
/// </summary>
internal static class OptionTable
{
    public static readonly ValueOption<int?> FormatVersion =
        new("formatVersion", Kinds.Whole(1, int.MaxValue), "The version of this file's format [1].");
    public static readonly ValueOption<string?> Schema = new("$schema", Kinds.Text("PATH"), "The JSON Schema, for editors.");

    // Files.
    public static readonly ValueOption<string?> File = new("file", Kinds.Path, "Its path, from the folder of the model file.");
    public static readonly Section Rates =
        SmallFile("--rates", "A table of currency, rate and perhaps date. Amounts are multiplied by the rate.");
    public static readonly Section Losses =
        new("losses", "Loss events, as CSV, TSV or xlsx.", [File, .. ReadingOptions.OfLosses, Rates]);
    public static readonly ValueOption<string?> Unit =
        new("--unit", Kinds.Text("TEXT"), "The unit of the amounts, for the reports.") { Example = "\"EUR\"" };
    public static readonly Section Scenarios =
        SmallFile("--scenarios", "Experts' statements, as named scenarios, cells of their own or floors.") with
        {
            Example = "\"workshop.csv\"",
        };
    public static readonly Section PriceIndex =
        SmallFile("--price-index", "A table of dates and index levels, to restate losses as of the window's end.");
    public static readonly Section Settings =
        new("--settings", "Start from the settings in an earlier --json result, per-cell ones included.", File)
        {
            Example = "\"approved.json\"",
        };

    // A cell.
    public static readonly ValueOption<IFrequencyEstimator?> Frequency =
        new("--frequency", CellChoices.Frequencies, "The model of the yearly counts.")
        {
            Default = model => CellChoices.Frequencies.Write(model.Defaults.Frequency).ToString(),
        };
    public static readonly ValueOption<string?> Severity =
        new("--severity", Kinds.Choice(["averaged", "spliced", .. CellChoices.Families, "stable"]), "The model of one loss.")
        {
            Default = model => model.Defaults.Severity is AveragedSeverity ? "averaged" : "spliced",
        };
    public static readonly ValueOption<double?> PriorHeaviness =
        new("--prior-heaviness", Kinds.Positive("G"), "The tail heaviness that an averaged severity expects.")
        {
            Default = model => Invariant($"{(model.Defaults.Severity as AveragedSeverity ?? new()).Prior.Heaviness}"),
        };
    public static readonly ValueOption<bool?> NoPooling =
        new("--no-pooling", Kinds.Switch, "Keep averaged cells from learning from each other.");
    public static readonly ValueOption<double?> TailThreshold =
        new("--tail-threshold", Kinds.AmountOrZero, "Where a spliced severity's GPD tail starts [automatic].");
    public static readonly ValueOption<string?> Body =
        new("--body", Kinds.Choice(["empirical", .. CellChoices.Families]), "The body of a spliced severity [empirical].");
    public static readonly ValueOption<NegativeMassRule?> NegativeMass =
        new("--negative-mass", Kinds.Choice<NegativeMassRule>(), "What a stable severity does below zero.");
    public static readonly ValueOption<double?> CollectionThreshold =
        new("--collection-threshold", Kinds.AmountOrZero, "The smallest loss that is recorded [0].") { Example = "10000" };
    public static readonly ValueOption<IReadOnlyList<CollectionRule>?> TypedRules =
        new("--collection-thresholds", Kinds.CollectionRules, "A collection threshold that holds from a date, or for an entity.")
        {
            IsFlagOnly = true,
        };
    public static readonly ValueOption<double?> RuleAmount =
        new("amount", Kinds.AmountOrZero, "The smallest loss that is recorded.") { IsRequired = true };
    public static readonly ValueOption<DateOnly?> RuleFrom = new("from", Kinds.Date, "The day from which it holds [always].");
    public static readonly ValueOption<string?> RuleEntity = new("entity", Kinds.Text("NAME"), "Its entity [all].");
    public static readonly Section CollectionThresholds =
        new(TypedRules.Key, "Collection thresholds that hold from a date, or for an entity.", RuleAmount, RuleFrom, RuleEntity)
        {
            Shape = SectionShape.List,
            Example = """[{ "amount": 20000 }, { "amount": 10000, "from": "2019-01-01" }]""",
        };
    public static readonly ValueOption<bool?> GrossUp =
        new("--gross-up", Kinds.Switch, "Also cover the losses below the collection threshold.");
    public static readonly ValueOption<double?> LossCap =
        new("--loss-cap", Kinds.Amount, "The largest possible single loss.") { AllowsNull = true };
    public static readonly ValueOption<double?> InsuranceLimit =
        new("--insurance-limit", Kinds.Amount, "The most that insurance pays on one loss.") { AllowsNull = true };
    public static readonly ValueOption<double?> Deductible =
        new("--deductible", Kinds.AmountOrZero, "The insurance deductible on one loss [0].");
    public static readonly ValueOption<double?> Haircut =
        new("--haircut", Kinds.Fraction, "The share of insurance payments not counted on [0].");

    public static readonly ModelOption[] OfCell =
    [
        Frequency, Severity, PriorHeaviness, NoPooling, TailThreshold, Body, NegativeMass, CollectionThreshold,
        TypedRules, CollectionThresholds, GrossUp, LossCap, InsuranceLimit, Deductible, Haircut,
    ];

    public static readonly Section Cells =
        new("cells", "What differs in some cells, by name.", OfCell)
        {
            Shape = SectionShape.Map,
            Example = """{ "CELL": { "lossCap": 5e7 } }""",
        };

    // The bank.
    public static readonly ValueOption<double?> Level =
        new("--level", Kinds.Share, "The level of VaR and expected shortfall [0.999].") { Example = "0.999" };
    public static readonly ValueOption<DateOnly?> From =
        new("--from", Kinds.Date, "The first day of observation [from the events].") { Example = "\"2016-01-01\"" };
    public static readonly ValueOption<DateOnly?> To =
        new("--to", Kinds.Date, "The last day of observation [from the events].") { Example = "\"2025-12-31\"" };
    public static readonly ValueOption<string?> Method = new(
        "--method", Kinds.Choice("fft", "panjer", "monte-carlo", "single-loss"), "How each cell's annual loss is found [fft].");
    public static readonly ValueOption<TotalBasis?> Basis =
        new("--basis", Kinds.Choice<TotalBasis>(), "The total that capital rests on [comonotonic].") { Example = "\"copula\"" };
    public static readonly ValueOption<CopulaChoice?> Copula =
        new("--copula", CopulaChoice.Kind, $"The copula of all cells: {CopulaChoice.Kind.Expected} [fitted].");
    public static readonly ValueOption<IReadOnlyList<string>[]?> CopulaGroups =
        new("--copula-groups", Kinds.Groups, "The cells in each group of the nested copula [found from the ranks].");
    public static readonly ValueOption<int?> Years =
        new("--years", Kinds.Whole(1000, 100_000_000), "Simulated years, for the copula and Monte Carlo [1000000].");
    public static readonly ValueOption<int?> Replicates = new(
        "--replicates", Kinds.Whole(20, 100_000, allowZero: true), "Draws or refits behind the intervals; 0 for none [200].");
    public static readonly ValueOption<double?> Confidence =
        new("--confidence", Kinds.Share, "The confidence of the intervals [0.9].");
    public static readonly ValueOption<long?> Seed =
        new("--seed", Kinds.Whole(long.MinValue, long.MaxValue), "The seed of all random work [1].");
    public static readonly ValueOption<int?> Threads =
        new("--threads", Kinds.Whole(1, 4096), "The most threads to use; it changes no result [all cores].");
    public static readonly ValueOption<bool?> Strict =
        new("--strict", Kinds.Switch, "Stop at an unusable event, instead of counting it in a warning.");

    public static readonly ValueOption<bool?> DatedBy = new(
        "--dated-by",
        Kinds.Choice<bool?>(("booking", false), ("occurrence", true)),
        "What the dates are; by occurrence, a fall in the last years is taken for late booking [from their header].");

    // Other banks' losses.
    public static readonly ValueOption<double?> ExternalThreshold =
        new("--external-threshold", Kinds.AmountOrZero, "The smallest external loss that is recorded [0].")
        {
            Key = CollectionThreshold.Key,
        };

    public static readonly ValueOption<IReadOnlyList<RowFilter>?> ExternalCells = new(
        "--external-cells",
        Kinds.NamedLists(
            "CELL=A,B",
            "a cell and the names of its peers, written like Fraud=Cards,Payments",
            """cells and the names of their peers, like { "Fraud": ["Cards", "Payments"] }""",
            allowsNone: true),
        "The external cells that are a cell's peers [the one of its name].")
    {
        Key = "cells",
    };

    public static readonly Section External = new(
        "--external",
        "Other banks' losses, which lend the cells the shape of their tails.",
        [File, ExternalThreshold, ExternalCells, .. Losses.Options.Except([File]).Select(row => row with { Flag = null })])
    {
        Example = """{ "file": "peers.csv", "collectionThreshold": 20000 }""",
    };

    // Experts' correlations.
    public static readonly ValueOption<double?> DegreesOfFreedom = new(
        "--degrees-of-freedom",
        Kinds.Number("NU", "a number of at least 0.1", """ "minimum": 0.1""", number => number >= 0.1),
        "Use the matrix in a t copula [Gaussian].");
    public static readonly ValueOption<CorrelationKind?> KindOfCorrelation =
        new("--correlation-kind", Kinds.Choice<CorrelationKind>(), "The copula's own parameters, or rank correlations [copula].")
        {
            Key = "kind",
        };
    public static readonly ValueOption<bool?> Repair =
        new("--repair-correlations", Kinds.Switch, "Take the nearest matrix that is positive definite.")
        {
            Key = "repair",
            Property = nameof(CellCorrelations.Repair),
        };
    public static readonly ValueOption<IReadOnlyList<string>?> IndependentCells =
        new("--independent-cells", Kinds.Names, "The cells that the matrix leaves out because they are independent.")
        {
            Property = nameof(CellCorrelations.IndependentCells),
        };
    public static readonly Section Correlations = SmallFile(
        "--correlations",
        "Experts' matrix for the copula total, with the cells' names along both edges.",
        DegreesOfFreedom, KindOfCorrelation, Repair, IndependentCells) with
    {
        Example = """{ "file": "matrix.csv", "degreesOfFreedom": 4 }""",
    };

    // Insurance policies.
    public static readonly ValueOption<string?> PolicyName = new("name", Kinds.Text("TEXT"), "Its name.") { IsRequired = true };
    public static readonly ValueOption<IReadOnlyList<string>?> PolicyCells =
        new("cells", Kinds.Names, "The cells that it covers.") { IsRequired = true };
    public static readonly ValueOption<double?> Limit = new("limit", Kinds.Amount, "The most that a loss can claim [no limit].");
    public static readonly ValueOption<double?> AnnualDeductible =
        new("annual-deductible", Kinds.AmountOrZero, "The part of a year's claims that the bank bears first [0].");
    public static readonly ValueOption<double?> AnnualLimit =
        new("annual-limit", Kinds.Amount, "The most that is paid in a year [no limit].");
    public static readonly Section Policies = new(
        "policies",
        "Insurance with terms for the year, or over several cells.",
        PolicyName, PolicyCells, Deductible, Limit, AnnualDeductible, AnnualLimit, Haircut)
    {
        Shape = SectionShape.List,
        Example = """[{ "name": "Crime bond", "cells": ["CELL"], "deductible": 1e6, "limit": 5e6, "annualLimit": 8e6 }]""",
    };

    // The same key: it takes a list or a file.
    public static readonly Section PolicyFile =
        SmallFile("--policies", "A table of insurance policies: policy, cells (A;B) and terms.");
    public static readonly ValueOption<double?> ReliefCap =
        new("--relief-cap", Kinds.Fraction, "The largest share of VaR that insurance may take off [0.2].");

    /// <summary>The options of every command that runs a model.</summary>
    public static readonly ModelOption[] OfModel =
    [
        Unit, From, To, DatedBy, Level, .. OfCell, Scenarios, External, PriceIndex, Method, Basis, Copula, CopulaGroups,
        Correlations, Policies, PolicyFile, ReliefCap, Cells, Years, Replicates, Confidence, Seed, Threads, Strict, Settings,
        Losses,
    ];

    // The backtest.
    public static readonly ValueOption<CalendarPeriod?> Period =
        new("--period", Kinds.Choice<CalendarPeriod>(), "The periods that a backtest tests [year].");
    public static readonly ValueOption<int?> TrainingYears =
        new("--training-years", Kinds.Whole(1, 500), "The first years, which a backtest only fits [5].");

    public static readonly ModelOption[] OfBacktest = [Period, TrainingYears];

    // The standardised approach.
    public static readonly Section Accounts =
        SmallFile("--accounts", "The items of the business indicator for three years, or the indicator itself.") with
        {
            Example = "\"accounts.csv\"",
        };
    public static readonly ValueOption<double?> PerEuro =
        new("--per-euro", Kinds.Amount, "What a euro costs in the losses' currency, to restate Basel's three amounts.");
    public static readonly ValueOption<double?> Bucket1Limit =
        new("--bucket-1-limit", Kinds.Amount, "The top of bucket 1, in the losses' unit [1 billion euros].");
    public static readonly ValueOption<double?> Bucket2Limit =
        new("--bucket-2-limit", Kinds.Amount, "The top of bucket 2, in the losses' unit [30 billion euros].");
    public static readonly ValueOption<double?> LossThreshold =
        new("--loss-threshold", Kinds.AmountOrZero, "The smallest event that Basel counts, in the losses' unit [20,000 euros].");
    public static readonly ValueOption<bool?> MultiplierIsOne =
        new("--multiplier-is-one", Kinds.Switch, "Set the loss multiplier to 1, as the EU and the UK do.");
    public static readonly ValueOption<bool?> UseLossesInBucket1 =
        new("--use-losses-in-bucket-1", Kinds.Switch, "Let losses move the multiplier of a bank in bucket 1.");
    public static readonly ValueOption<bool?> UseShortHistoryAboveOne =
        new("--use-short-history-above-one", Kinds.Switch, "Keep a multiplier above 1 that rests on under five years.");

    public static readonly ModelOption[] OfBasel =
    [
        Accounts, PerEuro, Bucket1Limit, Bucket2Limit, LossThreshold, MultiplierIsOne, UseLossesInBucket1,
        UseShortHistoryAboveOne,
    ];

    /// <summary>A whole model file.</summary>
    public static readonly Section Root =
        new("", "A model file for OpRisk.", [Schema, FormatVersion, .. OfModel, .. OfBacktest, .. OfBasel]);

    private static Section SmallFile(string flag, string help, params IEnumerable<ModelOption> others) =>
        new(flag, help, [File, .. others, .. ReadingOptions.OfTables.Select(option => option with { Flag = null })]);
}
