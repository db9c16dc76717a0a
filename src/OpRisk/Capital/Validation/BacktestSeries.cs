namespace OpRisk.Capital;

/// <summary>
/// The backtest of one cell or of the bank. Its three sets of tests are strongly dependent: do not pool them.
/// </summary>
public sealed record BacktestSeries
{
    internal BacktestSeries() { }

    /// <summary>The cell's name; null for the bank.</summary>
    public string? Cell { get; init; }

    /// <summary>The periods tested, from the earliest.</summary>
    public required IReadOnlyList<BacktestPeriod> Periods { get; init; }

    /// <summary>The number of periods whose total exceeded their VaR.</summary>
    public int Hits => Periods.Count(period => period.Total > period.ValueAtRisk);

    /// <summary>The tests of the periods' totals.</summary>
    public required PercentileTests TotalTests { get; init; }

    /// <summary>The tests of their largest losses; null for a bank whose cells are not independent.</summary>
    public PercentileTests? LargestLossTests { get; init; }

    /// <summary>The tests of their numbers of losses; null for the bank.</summary>
    public PercentileTests? EventsTests { get; init; }

    /// <summary>
    /// An outcome with a probability of its own, such as an empty period, takes the middle of its range of percentiles.
    /// When the model expects over a fifth of the periods to be empty, it takes a draw from that range instead, by the
    /// model's seed, and this is true.
    /// </summary>
    public required bool IsRandomised { get; init; }
}
