namespace OpRisk.Capital;

/// <summary>
/// One period of a <see cref="CapitalBacktest"/>. A percentile is the probability that the model, fitted to earlier
/// years, gave to a smaller outcome. Under a right model it is uniform; many near 1 mean that the model is too light.
/// </summary>
public sealed record BacktestPeriod
{
    internal BacktestPeriod() { }

    /// <summary>The first day.</summary>
    public required DateOnly Start { get; init; }

    /// <summary>The last day.</summary>
    public required DateOnly End { get; init; }

    /// <summary>The number of losses.</summary>
    public required int Events { get; init; }

    /// <summary>The number that the model expected.</summary>
    public required double ExpectedEvents { get; init; }

    /// <summary>The sum of the losses.</summary>
    public required double Total { get; init; }

    /// <summary>The model's VaR for the period's total, at the model's level.</summary>
    public required double ValueAtRisk { get; init; }

    /// <summary>The largest loss; 0 without any.</summary>
    public required double LargestLoss { get; init; }

    /// <summary>The percentile of <see cref="Total"/>.</summary>
    public required double TotalPercentile { get; init; }

    /// <summary>The percentile of <see cref="LargestLoss"/>; null for a bank whose cells are not independent.</summary>
    public double? LargestLossPercentile { get; init; }

    /// <summary>The percentile of <see cref="Events"/>; null for the bank.</summary>
    public double? EventsPercentile { get; init; }
}
