using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>The same threshold for every sample.</summary>
public sealed record FixedThreshold : IThresholdRule
{
    /// <summary>A rule that takes the losses strictly above <paramref name="threshold"/>.</summary>
    public FixedThreshold(double threshold) => Threshold = Guard.Finite(threshold);

    /// <summary>The threshold, in the unit of the losses.</summary>
    public double Threshold { get; init => field = Guard.Finite(value, nameof(Threshold)); }

    /// <inheritdoc/>
    public ThresholdChoice Choose(ReadOnlySpan<double> sample) => new() { Fit = new GpdMaximumLikelihood(Threshold).Fit(sample) };
}
