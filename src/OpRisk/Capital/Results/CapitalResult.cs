using System.ComponentModel;

namespace OpRisk.Capital;

/// <summary>What <see cref="CapitalModel.Run"/> found. Amounts are in the unit of the events.</summary>
public sealed record CapitalResult : ICapitalRun
{
    internal CapitalResult() { }

    /// <summary>The settings that gave this result.</summary>
    public required CapitalModel Settings { get; init; }

    /// <summary>The level of every VaR and expected shortfall.</summary>
    public double Level => Settings.Level;

    /// <summary>The window that was used. For scenarios alone, with no window given, it is the year 1.</summary>
    public required ObservationWindow Window { get; init; }

    /// <summary>The bank's one-year VaR on <see cref="CapitalModel.Basis"/>, less any insurance relief.</summary>
    public required double Capital { get; init; }

    /// <summary>The interval for <see cref="Capital"/>; null without replicates.</summary>
    public ConfidenceInterval? CapitalInterval { get; init; }

    /// <summary>
    /// The grave warnings of the events' file and of the run. They belong beside the figure wherever it is shown.
    /// </summary>
    public IReadOnlyList<ModelWarning> GraveWarnings =>
        [.. Bank.Data.SourceWarnings.Concat(Warnings).Where(warning => warning.Weight == WarningWeight.Grave)];

    /// <summary>All of <see cref="GraveWarnings"/> as one, under the code of the first; null when there is none.</summary>
    public ModelWarning? CapitalWarning { get => field ?? ModelWarning.Together(GraveWarnings); init; }

    /// <summary>The bank's annual loss on <see cref="CapitalModel.Basis"/>, before insurance, at any level.</summary>
    public AnnualLoss AnnualLoss => Totals.On(Settings.Basis).AnnualLoss;

    /// <summary>
    /// Next year's total loss, before insurance, with the doubt about the fits integrated out. Its quantiles are exceeded about
    /// as often as they say, whereas a VaR from estimated parameters is exceeded more often. The cells are joined by the copula,
    /// or are independent on that basis. It is worked out on first use. Its mean may be infinite, so quote quantiles only.
    /// </summary>
    public AnnualLoss Forecast => Bank.Forecast.Total(Bank.JointBasis);

    /// <summary>12.5 times the capital.</summary>
    public double RiskWeightedAssets => Basel2.RiskWeight * Capital;

    /// <summary>The cells, in the ordinal order of their names.</summary>
    public required IReadOnlyList<CellCapital> Cells { get; init; }

    /// <summary>The three totals, before insurance.</summary>
    public required CapitalTotals Totals { get; init; }

    /// <summary>The dependence behind the copula total.</summary>
    public required CellDependence Dependence { get; init; }

    /// <summary>The effect of insurance; null when no cell has any, and there is no policy.</summary>
    public InsuranceRelief? InsuranceRelief { get; init; }

    /// <summary>The capital by entity, in ordinal order; empty unless an event or scenario names one.</summary>
    public IReadOnlyList<EntityCapital> Entities { get; init; } = [];

    /// <summary>Every cell's named scenarios, each with its contribution to the capital.</summary>
    public IReadOnlyList<ScenarioCapital> Scenarios { get; init; } = [];

    /// <summary>The capital without any of <see cref="Scenarios"/>; null when there is none.</summary>
    public double? CapitalWithoutScenarios { get; init; }

    /// <summary>The capital without the floors; null unless some <see cref="CellSettings.Floor"/> binds.</summary>
    public double? CapitalWithoutFloors { get; init; }

    /// <summary>The capital without any <see cref="CellSettings.Peers"/>; null if no cell uses them.</summary>
    public double? CapitalWithoutPeers { get; init; }

    /// <summary>The capital under a lighter and a heavier prior; null without averaged cells or sensitivities.</summary>
    public PriorSensitivity? ByPrior { get; init; }

    /// <summary>The sum of the losses in each year of the window.</summary>
    public IReadOnlyList<double> YearlyTotals =>
        [.. Window.YearLengths.Select((_, year) => Cells.Sum(cell => cell.YearlyTotals[year]))];

    /// <summary>The number of events that entered the fits.</summary>
    public int Events => Cells.Sum(cell => cell.Events);

    /// <summary>The number that were left out. With <see cref="Events"/> it adds up to the input's.</summary>
    public int ExcludedEvents => Cells.Sum(cell => cell.ExcludedEvents);

    /// <summary>The SHA-256 hash of the events that the run was given, whatever their order; null if there were none.</summary>
    public string? EventsSha256 => Bank.Data.EventsSha256?.Value;

    /// <summary>From the rows and money of the input, through each kind left out, to the events modelled.</summary>
    public required Reconciliation Reconciliation { get; init; }

    /// <summary>
    /// The sum of the cells' VaRs when each spliced cell takes the same share of its losses as its tail, where it can.
    /// </summary>
    public IReadOnlyList<TailShareCapital> ByTailShare { get; init; } = [];

    /// <summary>The sum of the cells' VaRs without the bank's largest one, two and three losses.</summary>
    public IReadOnlyList<CapitalWithoutLoss> WithoutLargestLosses { get; init; } = [];

    /// <summary>How the cells were fitted, in words.</summary>
    public IReadOnlyList<MethodNote> Methods { get; init; } = [];

    /// <summary>
    /// Every warning about the capital, the cells' own included, weightiest first. Each fit in the evidence keeps its own.
    /// </summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    internal FittedBank Bank { get; init; } = null!;

    /// <summary>The token that the run was given. It can stop a what-if, unless it was cancelled before that began.</summary>
    internal CancellationToken Cancellation { get; init; }

    /// <summary>The cell of exactly this name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public CellCapital Cell(string name) =>
        Cells.FirstOrDefault(cell => cell.Name == name)
            ?? throw new ArgumentException($"The result has no cell named '{name}'.", nameof(name));

    /// <summary>The result under some shocks, intervals included. The copula is held, unless a shock adds a loss.</summary>
    /// <exception cref="ArgumentException">A shock names a cell that the result lacks, or that cannot take it.</exception>
    public CapitalResult WhatIf(params IEnumerable<Shock> shocks) => Shock.Apply(
        Bank,
        [.. Numerics.Guard.NotNull(shocks).Select(shock => Numerics.Guard.NotNull(shock, nameof(shocks)))],
        Cancellation.IsCancellationRequested ? CancellationToken.None : Cancellation);

    /// <inheritdoc/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CapitalSnapshot ToSnapshot() => new()
    {
        Capital = Capital,
        Settings = Settings,
        Cells = [.. Cells.Select(cell => new CellSnapshot(cell.Name, cell.Frequency.Model, cell.Severity))],
        Copula = Dependence.Copula,
        CopulaCells = Dependence.Cells,
        Unit = Bank.Data.Unit,
        CapitalWarning = CapitalWarning,
    };
}
