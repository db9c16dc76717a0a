using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>One cell's fits and risk figures. They are before insurance, but for <see cref="NetRisk"/>.</summary>
public sealed record CellCapital
{
    internal CellCapital() { }

    /// <summary>The cell's name.</summary>
    public required string Name { get; init; }

    /// <summary>The number of events that entered the fits.</summary>
    public int Events => Losses.Length;

    /// <summary>The number of the cell's events that were left out.</summary>
    public required int ExcludedEvents { get; init; }

    /// <summary>The amounts that entered the fits, in ascending order.</summary>
    public required ReadOnlyMemory<double> Losses { get; init; }

    /// <summary>Their dates, in the same order.</summary>
    public required ReadOnlyMemory<DateOnly> Dates { get; init; }

    /// <summary>
    /// The losses as the lowest of <see cref="CellSettings.CollectionThresholds"/> would have recorded them: each is repeated as
    /// often as it stands for. Under one threshold, they are <see cref="Losses"/>.
    /// </summary>
    public ReadOnlyMemory<double> CompletedLosses { get; init; }

    /// <summary>The number of events in each year of the window.</summary>
    public required IReadOnlyList<int> YearlyCounts { get; init; }

    /// <summary>The sum of the losses in each year of the window.</summary>
    public required IReadOnlyList<double> YearlyTotals { get; init; }

    /// <summary>The smallest loss that entered the fits' likelihood: the lowest setting, restated by any price index.</summary>
    public required double CollectionThreshold { get; init; }

    /// <summary>The number of recorded losses a year; under a trend rule, a <see cref="TrendFit"/> with both rates.</summary>
    public required FitResult<IFrequency> Frequency { get; init; }

    /// <summary>The distribution of one recorded loss. A cell without events has a loss of 0.</summary>
    public required SeverityFit Severity { get; init; }

    /// <summary>What was aggregated: those two distributions, after any gross-up, floor, scenario, shock and cap.</summary>
    public required CompoundModel Model { get; init; }

    /// <summary>The distribution of the cell's annual loss: any level, with no new fit.</summary>
    public required AnnualLoss AnnualLoss { get; init; }

    /// <summary>The figures of the cell's annual loss, with their numerical error.</summary>
    public required RiskMeasures Risk { get; init; }

    /// <summary>The cell's one-year VaR, on its own.</summary>
    public double ValueAtRisk => Risk.ValueAtRisk;

    /// <summary>Its expected shortfall; +∞ when the mean is.</summary>
    public double ExpectedShortfall => Risk.ExpectedShortfall;

    /// <summary>Its mean annual loss; +∞ for a tail of shape 1 or more.</summary>
    public double ExpectedLoss => Risk.ExpectedLoss;

    /// <summary>The interval for VaR; null without replicates.</summary>
    public ConfidenceInterval? ValueAtRiskInterval { get; init; }

    /// <summary>Where the replicates behind that interval come from.</summary>
    public IntervalMethod IntervalMethod { get; init; }

    /// <summary>The figures net of <see cref="CellSettings.Insurance"/>; null without it. Policies act on the total.</summary>
    public RiskMeasures? NetRisk { get; init; }

    /// <summary>
    /// The cell's share of <see cref="CapitalResult.Capital"/>, to which the shares add up: its Euler share of the chosen total,
    /// less its part of any insurance relief.
    /// </summary>
    public double AllocatedCapital { get; init; }

    /// <summary>That share before any relief; null if the bank has no insurance.</summary>
    public double? AllocatedBeforeInsurance { get; init; }

    /// <summary>The cell's Euler share of the copula total's VaR. The shares add up to it.</summary>
    public double AllocatedValueAtRisk { get; init; }

    /// <summary>
    /// The simulation's standard error of <see cref="AllocatedValueAtRisk"/>; null unless the years came from
    /// <see cref="CapitalModel.ImportanceSampling"/>.
    /// </summary>
    public double? AllocationStandardError { get; init; }

    /// <summary>Its Euler share of the copula total's expected shortfall; null when that is infinite.</summary>
    public double? AllocatedShortfall { get; init; }

    /// <summary>What an averaged severity rests on; null for any other.</summary>
    public CellAveraging? Averaging { get; init; }

    /// <summary>The effect of <see cref="CellSettings.Peers"/>; null without any.</summary>
    public CellPeers? Peers { get; init; }

    /// <summary>The fit to <see cref="CellSettings.Scenario"/>; null without one.</summary>
    public ScenarioFit? Scenario { get; init; }

    /// <summary>The effect of <see cref="CellSettings.Floor"/>; null without one.</summary>
    public CellFloor? Floor { get; init; }

    /// <summary>Other views of the same losses, which capital does not depend on.</summary>
    public CellEvidence Evidence { get; init; } = new();

    /// <summary>VaR at other tail thresholds and at the chosen one, lowest first; empty unless the severity is spliced.</summary>
    public IReadOnlyList<ThresholdCapital> ByThreshold { get; init; } = [];

    /// <summary>VaR without the cell's largest one, two and three losses, at the same tail threshold.</summary>
    public IReadOnlyList<CapitalWithoutLoss> WithoutLargestLosses { get; init; } = [];

    /// <summary>Every reason to doubt the cell's figures.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
