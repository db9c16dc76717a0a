namespace OpRisk.Extremes;

/// <summary>The risk of one loss at one level. Both measures are losses, so large is bad.</summary>
public sealed class RiskEstimate
{
    /// <summary>The level, such as 0.99.</summary>
    public required double Level { get; init; }

    /// <summary>The quantile of the loss at that level.</summary>
    public required double ValueAtRisk { get; init; }

    /// <summary>The mean of the quantiles above that level; +∞ when the tail has no mean.</summary>
    public required double ExpectedShortfall { get; init; }

    /// <summary>
    /// How many standard deviations the value at risk lies above the mean loss; null when the losses do not vary.
    /// </summary>
    public double? StandardScore { get; init; }

    /// <summary>The threshold and GPD fit behind a <see cref="GpdRiskEstimator"/>; otherwise null.</summary>
    public ThresholdChoice? ThresholdChoice { get; init; }

    /// <summary>The Hill estimate behind a <see cref="HillRiskEstimator"/>; otherwise null.</summary>
    public TailIndex? TailIndex { get; init; }

    /// <summary>Every reason to doubt the measures; empty when there is none.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
