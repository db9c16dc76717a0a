using System.CommandLine;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>The flags that make a <see cref="CapitalModel"/>, from the defaults or from an earlier run's settings.</summary>
internal sealed class ModelFlags(CapitalModel startingModel)
{
    private const string CopulaForms =
        "fitted (the best by AIC); gumbel, galambos, nested, gaussian or t to fit that family; "
        + "or gumbel:THETA, galambos:THETA, gaussian:RHO or t:RHO:NU";

    private readonly CellFlags cells = new(startingModel.Defaults);
    private readonly ScenarioFlags scenarios = new();
    private readonly CorrelationFlags correlations = new();
    private readonly Option<double?> level = Flag.Share("--level", "The level of VaR and expected shortfall [0.999].");
    private readonly Option<string?> settings =
        Flag.Text("--settings", "PATH", "Start from the settings in an earlier --json result, per-cell ones included.");
    private readonly Option<DateOnly?> from = Flag.Date("--from", "The first day of observation [from the events].");
    private readonly Option<DateOnly?> to = Flag.Date("--to", "The last day of observation [from the events].");
    private readonly Option<string?> method =
        Flag.Choice("--method", "How each cell's annual loss is found [fft].", "fft", "panjer", "monte-carlo", "single-loss");
    private readonly Option<string?> basis =
        Flag.Choice("--basis", "The total that capital rests on [comonotonic].", "comonotonic", "independent", "copula");
    private readonly Option<CopulaSpec?> copula =
        Flag.Parsed("--copula", "SPEC", $"The copula of all cells: {CopulaForms} [fitted].", CopulaForms, ToCopula);
    private readonly Option<string?> copulaGroups =
        Flag.Text("--copula-groups", "A+B;C+D", "The cells in each group of the nested copula [found from the ranks].");
    private readonly Option<long?> years =
        Flag.Whole("--years", "Simulated years, for the copula and Monte Carlo [1000000].", 1000, 100_000_000);
    private readonly Option<long?> replicates =
        Flag.Whole("--replicates", "Draws or refits behind the intervals; 0 for none [200].", 20, 100_000, allowZero: true);
    private readonly Option<double?> confidence = Flag.Share("--confidence", "The confidence of the intervals [0.9].");
    private readonly Option<long?> seed = Flag.Whole("--seed", "The seed of all random work [1].", long.MinValue, long.MaxValue);
    private readonly Option<long?> threads =
        Flag.Whole("--threads", "The most threads to use; it changes no result [all cores].", 1, 4096);
    private readonly Option<bool> strict =
        Flag.Switch("--strict", "Stop at an unusable event, instead of counting it in a warning.");

    public Option[] All =>
    [
        level, .. cells.All, from, to, .. scenarios.All, method, basis, copula, copulaGroups, years, replicates,
        confidence, seed, threads, strict, settings, .. correlations.All,
    ];

    /// <inheritdoc cref="ScenarioFlags.Alone"/>
    public InputSource? ScenariosAlone(ParseResult parsed) => scenarios.Alone(parsed, Stored(parsed));

    /// <param name="parsed">The command line.</param>
    /// <param name="events">The events that the model is for.</param>
    /// <param name="unit">The unit of their amounts, if it is known.</param>
    public CapitalModel Model(ParseResult parsed, IReadOnlyList<LossEvent> events, string? unit)
    {
        CapitalModel model = WithCellFlags(parsed, Stored(parsed)?.Settings ?? startingModel);
        model = scenarios.Apply(parsed, model, events, unit);
        model = correlations.Apply(parsed, model);
        model = WithCopulaFlags(parsed, model, events);
        return model with
        {
            Level = parsed.GetValue(level) ?? model.Level,
            Window = Window(parsed, model, events),
            Aggregator = Aggregator(parsed, model.Aggregator),
            Basis = parsed.GetValue(basis) is { } name ? Enum.Parse<TotalBasis>(name, ignoreCase: true) : model.Basis,
            CopulaYears = (int?)parsed.GetValue(years) ?? model.CopulaYears,
            Replicates = (int?)parsed.GetValue(replicates) ?? model.Replicates,
            Confidence = parsed.GetValue(confidence) ?? model.Confidence,
            Seed = parsed.GetValue(seed) ?? model.Seed,
            RefuseUnusableEvents = parsed.GetValue(strict) || model.RefuseUnusableEvents,
            Execution = new() { MaxDegreeOfParallelism = (int?)parsed.GetValue(threads) ?? Environment.ProcessorCount },
        };
    }

    private static int CountCells(CapitalModel model, IEnumerable<LossEvent> events)
    {
        IEnumerable<string> withoutEvents =
            from cell in model.Cells
            where cell.Value is { Scenario: not null } or { Scenarios.Count: > 0 }
                or { Frequency: FixedFrequency, Severity: FixedSeverity }
            select cell.Key;
        return events.Select(loss => loss.Cell).Union(withoutEvents).Count();
    }

    private static IMultivariateCopula Copula(Func<int, IMultivariateCopula> create, int cellCount)
    {
        try
        {
            return create(cellCount);
        }
        catch (ArgumentException refusal)
        {
            throw new UsageException($"--copula cannot join {cellCount} cells: {refusal.Message}");
        }
    }

    private static CopulaSpec? ToCopula(string text)
    {
        string[] parts = text.ToLowerInvariant().Split(':');
        return (parts[0], parts[1..].Select(Flag.ToNumber).ToArray()) switch
        {
            ("fitted", []) => new(),
            ("gumbel", []) => new(MultivariateCopulaFamily.Gumbel),
            ("galambos", []) => new(MultivariateCopulaFamily.Galambos),
            ("nested", []) => new(MultivariateCopulaFamily.NestedGumbel),
            ("gaussian", []) => new(MultivariateCopulaFamily.Gaussian),
            ("t", []) => new(MultivariateCopulaFamily.StudentT),
            ("gumbel", [{ } theta]) => new(Given: cells => new MultivariateGumbelCopula(cells, theta)),
            ("galambos", [{ } theta]) => new(Given: cells => new MultivariateGalambosCopula(cells, theta)),
            ("gaussian", [{ } rho]) => new(Given: cells => new MultivariateGaussianCopula(Equicorrelation(cells, rho))),
            ("t", [{ } rho, { } nu]) => new(Given: cells => new MultivariateStudentTCopula(Equicorrelation(cells, rho), nu)),
            _ => null,
        };

        static double[][] Equicorrelation(int dimension, double rho)
        {
            int[] cells = [.. Enumerable.Range(0, dimension)];
            return Array.ConvertAll(cells, row => Array.ConvertAll(cells, column => row == column ? 1 : rho));
        }
    }

    /// <summary>Either flag replaces all that stored settings say of the copula.</summary>
    private CapitalModel WithCopulaFlags(ParseResult parsed, CapitalModel model, IReadOnlyList<LossEvent> events)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[][]? groups = parsed.GetValue(copulaGroups)?.Split(';', Tidy).Select(group => group.Split('+', Tidy)).ToArray();
        CopulaSpec? spec = parsed.GetValue(copula) ?? (groups is null ? null : new(MultivariateCopulaFamily.NestedGumbel));
        if (spec is null) return model;
        if (groups is not null && spec.Family != MultivariateCopulaFamily.NestedGumbel)
            throw new UsageException("--copula-groups needs --copula nested.");
        return model with
        {
            Copula = spec.Given is null ? null : Copula(spec.Given, CountCells(model, events)),
            CopulaCells = null,
            CopulaFamily = spec.Family,
            CopulaGroups = groups,
        };
    }

    private CapitalRecord? Stored(ParseResult parsed) => parsed.GetValue(settings) is { } path ? CapitalRecord.Load(path) : null;

    /// <summary>A cell that has settings of its own to hold a floor or a scenario follows the flags like any other.</summary>
    private CapitalModel WithCellFlags(ParseResult parsed, CapitalModel model)
    {
        CellSettings Flagged(CellSettings cell) =>
            cell is { Floor: [], Scenario: null, Scenarios: [] } ? cell : cells.Apply(parsed, cell);
        return model with
        {
            Defaults = cells.Apply(parsed, model.Defaults),
            Cells = model.Cells.ToDictionary(cell => cell.Key, cell => Flagged(cell.Value)),
        };
    }

    private IAggregator Aggregator(ParseResult parsed, IAggregator current)
    {
        IAggregator chosen = parsed.GetValue(method) switch
        {
            "fft" => startingModel.Aggregator,
            "panjer" => new PanjerAggregator(),
            "monte-carlo" => new MonteCarloAggregator(),
            "single-loss" => new SingleLossApproximation(),
            _ => current,
        };
        if (chosen is not MonteCarloAggregator simulation) return chosen;
        return simulation with
        {
            Years = (int?)parsed.GetValue(years) ?? simulation.Years,
            Seed = parsed.GetValue(seed) ?? simulation.Seed,
        };
    }

    private ObservationWindow? Window(ParseResult parsed, CapitalModel model, IReadOnlyList<LossEvent> events)
    {
        (DateOnly? start, DateOnly? end) = (parsed.GetValue(from), parsed.GetValue(to));
        if ((start ?? end) is null || events.Count == 0) return model.Window;
        return new(start ?? model.WindowOf(events).Start, end ?? model.WindowOf(events).End);
    }

    /// <summary>A family to fit, or a copula for any number of cells; with neither, the best fit.</summary>
    private sealed record CopulaSpec(MultivariateCopulaFamily? Family = null, Func<int, IMultivariateCopula>? Given = null);
}
