using OpRisk.Capital;

namespace OpRisk.Reporting;

/// <summary>
/// The words and the order that the page, the workbook and the console share. The tool compiles this file too.
/// </summary>
internal static class Wording
{
    // A bank's export may have hundreds of columns.
    private const int MostColumnsNamed = 12;
    private const double NumericalNoise = 1e-6;

    public const string AboutContributions = "A scenario's contribution is the fall in capital without it, so contributions "
        + "need not add up. It is 0 where the data, or the other scenarios, already decide the figure.";

    public const string AboutPolicies = "A policy's relief is the rise in VaR without it, before the cap, so reliefs need not "
        + "add up. Its recovery is the mean of a year, after the haircut.";

    public const string AboutEntities = "An entity's part is its share of each cell's losses and scenarios, and the parts add "
        + "up. Alone, it has only that share of each rate, and any insurance to itself.";

    public static string NameOf(EntityCapital entity) => entity.Name ?? "(no entity)";

    public static EntityCapital[] EntitiesBySize(CapitalResult result) =>
        [.. result.Entities.OrderByDescending(entity => entity.AllocatedCapital)];

    public static string BasisName(TotalBasis basis) => basis switch
    {
        TotalBasis.Comonotonic => "Sum of the cells",
        TotalBasis.Independent => "Independent cells",
        _ => "Copula",
    };

    /// <summary>Whether the capital is just the cells' VaRs added up, so that each one's part is its VaR.</summary>
    public static bool IsPlainSum(CapitalResult result) =>
        result is { Settings.Basis: TotalBasis.Comonotonic, InsuranceRelief: null };

    /// <summary>
    /// The input's warnings and the run's, the weightiest first. Within a kind, the bank's come first, then the largest cells'.
    /// </summary>
    public static ModelWarning[] Warnings(CapitalResult result, InputSource? input)
    {
        var sizes = result.Cells.DistinctBy(cell => cell.Name)
            .ToDictionary(cell => cell.Name, cell => cell.ValueAtRisk);
        return
        [
            .. from kind in (input?.Warnings ?? []).Concat(result.Warnings).GroupBy(warning => (warning.Weight, warning.Code))
               orderby kind.Key.Weight descending
               from warning in kind.OrderByDescending(Size)
               select warning,
        ];

        double Size(ModelWarning warning) => sizes.GetValueOrDefault(warning.Cell ?? "", double.PositiveInfinity);
    }

    /// <summary>What marks the headline: one entry for each kind of grave warning, the input's first.</summary>
    public static ModelWarning[] Doubts(CapitalResult result, InputSource? input) =>
    [
        .. (input?.Warnings ?? []).Where(warning => warning.Weight == WarningWeight.Grave).Union(result.GraveWarnings)
            .GroupBy(warning => warning.Code).Select(kind => ModelWarning.Together(kind)!),
    ];

    /// <summary>Whether the cell is made of scenarios, with no data beside them.</summary>
    public static bool IsScenariosAlone(CapitalResult result, CellCapital cell) =>
        cell.Scenario is not null || (cell.Frequency.Model.Mean == 0 && result.Scenarios.Any(named => named.Cell == cell.Name));

    public static ScenarioCapital[] ScenariosBySize(CapitalResult result) =>
        [.. result.Scenarios.OrderByDescending(named => named.Contribution)];

    /// <summary>The correlations of a copula that was not fitted, in the order of its cells; empty for any other.</summary>
    public static IReadOnlyList<IReadOnlyList<double>> GivenCorrelations(CapitalResult result) => result.Dependence switch
    {
        { Candidates: [], Copula: Copulas.MultivariateGaussianCopula gaussian } => gaussian.Correlation,
        { Candidates: [], Copula: Copulas.MultivariateStudentTCopula student } => student.Correlation,
        _ => [],
    };

    public static IEnumerable<(string First, string Second, double Value)> StrongestPairs(CapitalResult result) =>
        from row in GivenCorrelations(result).Index()
        from column in Enumerable.Range(0, row.Index)
        orderby Math.Abs(row.Item[column]) descending
        select (result.Dependence.Cells[column], result.Dependence.Cells[row.Index], row.Item[column]);

    public static IEnumerable<(InsurancePolicy Terms, PolicyRelief Figures)> Policies(CapitalResult result) =>
        result.Settings.Policies.Zip(result.InsuranceRelief?.Policies ?? []);

    /// <summary>A probability as a percentage, with more decimals when it is small.</summary>
    public static string? Chance(double? probability) => probability switch
    {
        null => null,
        < 1e-5 => "under 0.001%",
        < 0.001 => Invariant($"{100 * probability:0.0000}%"),
        < 0.01 => Invariant($"{100 * probability:0.00}%"),
        _ => Invariant($"{100 * probability:0.0}%"),
    };

    /// <summary>The forecast's figure in a sentence, and another if the capital is far above the joint total.</summary>
    public static IEnumerable<string> Forecast(CapitalResult result, Func<double, string> amount)
    {
        const double MuchLarger = 2;
        if (result.Events > 0)
        {
            string gross = result.InsuranceRelief is null ? "" : " before insurance";
            yield return Invariant($"Allowing for the doubt in the fits, next year's loss{gross} has one chance in ")
                + Invariant($"{1 / (1 - result.Level):#,0.#} of exceeding {amount(result.Forecast.ValueAtRisk(result.Level))}.");
        }

        (double sum, double joint) = (result.Totals.Comonotonic.ValueAtRisk, result.Totals.Copula.ValueAtRisk);
        if (result.Settings.Basis != TotalBasis.Comonotonic || !(sum > MuchLarger * joint && joint > 0)) yield break;
        yield return Invariant($"The sum is {sum / joint:F1} times the joint total of {amount(joint)} only because there are ")
            + Invariant($"many cells: it takes all {result.Cells.Count:N0} to have their bad year at once.");
    }

    /// <summary>To the cent, so that a column of them visibly adds up.</summary>
    public static string Money(double amount) =>
        Math.Abs(amount) is 0 or (>= 0.005 and < 1e15) ? Invariant($"{amount:N2}") : Invariant($"{amount:0.000e0}");

    /// <summary>Each column that was read, with its job; null if there is none.</summary>
    public static string? ColumnsUsed(InputSource? input) =>
        List(input?.Columns?.Where(IsUsed).Select(WithJob));

    /// <summary>Each column that was not read, those with a note first; null if there is none.</summary>
    public static string? ColumnsPassedOver(InputSource? input) => List(
        input?.Columns?.Where(column => !IsUsed(column)).OrderBy(column => column.Note is null)
            .Select(column => column.Note is null ? column.Header : $"{column.Header} ({column.Note})"));

    public static string JobName(ColumnJob job) => job switch
    {
        ColumnJob.PassedOver => "passed over",
        ColumnJob.Ignored => "ignored, as asked",
        ColumnJob.EventId => "event id",
        ColumnJob.InsuranceRecovery => "insurance recovery",
        _ => job.ToString().ToLowerInvariant(),
    };

    /// <summary>
    /// The input, each step with the sign of its effect, and what was modelled. All but the last add up to the last.
    /// </summary>
    public static (string Name, int Rows, double Amount)[] Lines(Reconciliation reconciliation) =>
    [
        ("In the input", reconciliation.Rows, reconciliation.Amount),
        .. reconciliation.Steps.Select(step => (step.Description, -step.Rows, 0 - step.Amount)),
        ("Modelled", reconciliation.Events, reconciliation.EventAmount),
    ];

    /// <summary>
    /// The parts of a change, in the order of a waterfall. Cells that came or went are named only if they count.
    /// </summary>
    public static (string Name, double Amount)[] Parts(CapitalChange change) =>
    [
        .. IfAny("Removed cells", change.RemovedCells),
        ("Frequency", change.Frequency),
        ("Severity", change.Severity),
        ("Dependence", change.Dependence),
        ("Settings", change.Settings),
        .. IfAny("New cells", change.NewCells),
    ];

    /// <summary>The interval, unless it is a single point, as it is when nothing in the figure was estimated.</summary>
    public static ConfidenceInterval? IfWide(ConfidenceInterval? interval) =>
        interval?.Lower < interval?.Upper * (1 - NumericalNoise) ? interval : null;

    /// <summary>The interval of a total, unless the bank has no events: then it is only the error of a simulation.</summary>
    public static ConfidenceInterval? TotalInterval(CapitalResult result, ConfidenceInterval? interval) =>
        result.Events > 0 ? IfWide(interval) : null;

    /// <summary>What sets the amounts apart from those of the input, in sentences: a price index, and shocks.</summary>
    public static IEnumerable<string> Adjustments(CapitalResult result)
    {
        CapitalModel model = result.Settings;
        if (model.PriceIndex is { } index && result.Events > 0)
            yield return Restatement(index, result);
        IEnumerable<CellSettings> cells = result.Cells.Select(cell => model.Cells.GetValueOrDefault(cell.Name, model.Defaults));
        if (result.Cells.Sum(cell => cell.CompletedLosses.Length - cell.Events) is > 0 and int hidden)
            yield return Invariant($"The fits allow for about {hidden:N0} more losses, which higher collection thresholds hid.");
        if (cells.Any(cell => cell.FrequencyFactor != 1 || cell.SeverityFactor != 1))
            yield return "This is a what-if: the settings shock the frequency or the severity.";
    }

    /// <summary>
    /// The loss of one year in ten with independent cells, if it is well above the sum of the cells'; otherwise null. A
    /// scenario that is rarer than that adds nothing to the sum, though some scenario may strike far more often.
    /// </summary>
    public static double? IndependentOnceInTen(CapitalResult result)
    {
        const double Level = 0.9;
        if (result.Settings.Basis != TotalBasis.Comonotonic) return null;
        if (result.Cells.All(cell => cell is { Scenario: null, Floor: null }) && result.Scenarios is []) return null;
        double independent = result.Totals.Independent.AnnualLoss.ValueAtRisk(Level);
        return independent > 1.1 * result.AnnualLoss.ValueAtRisk(Level) ? independent : null;
    }

    private static (string, double)[] IfAny(string name, double amount) => amount == 0 ? [] : [(name, amount)];

    private static string WithJob(ColumnUse column) =>
        column.Header.Equals(JobName(column.Job), StringComparison.OrdinalIgnoreCase)
            ? column.Header
            : $"{column.Header} ({JobName(column.Job)})";

    private static bool IsUsed(ColumnUse column) => column.Job is not (ColumnJob.PassedOver or ColumnJob.Ignored);

    private static string? List(IEnumerable<string>? names)
    {
        string[] all = [.. names ?? []];
        string rest = all.Length > MostColumnsNamed ? Invariant($" and {all.Length - MostColumnsNamed:N0} more") : "";
        return all.Length == 0 ? null : string.Join(", ", all.Take(MostColumnsNamed)) + rest;
    }

    private static string Restatement(PriceIndex index, CapitalResult result)
    {
        Reconciliation reconciliation = result.Reconciliation;
        ReconciliationStep[] fromIndexOn = [.. reconciliation.Steps.SkipWhile(step => step.Code != "restated")];
        double before = reconciliation.EventAmount + fromIndexOn.Sum(step => step.Amount);
        double effect = fromIndexOn is [var restated, ..] ? -restated.Amount / before : 0;
        (PriceLevel first, PriceLevel last) = (index.Values[0], index.Values[^1]);
        return Invariant($"Losses are restated in the money of {index.Target ?? result.Window.End:yyyy-MM-dd}. ")
            + Invariant($"The price index runs from {first.Value:G6} at {first.Date:yyyy-MM-dd} ")
            + Invariant($"to {last.Value:G6} at {last.Date:yyyy-MM-dd}, and changes their total by {effect:+0.0%;-0.0%;0%}.");
    }
}
