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
    public ThresholdChoice Choose(ReadOnlySpan<double> sample) => TryChoose(sample).OrThrow();

    Outcome<ThresholdChoice> IThresholdRule.TryChoose(ReadOnlySpan<double> sample) => TryChoose(sample);

    internal Outcome<ThresholdChoice> TryChoose(ReadOnlySpan<double> sample) =>
        new GpdMaximumLikelihood(Threshold).TryFit(sample).Select(fit => new ThresholdChoice { Fit = fit });
}
