using OpRisk.Extremes.Resampling;

namespace OpRisk.Extremes;

/// <summary>
/// Hill's estimate at a k that a bootstrap chose, with the evidence for the choice. The data determine k only loosely, so look at
/// <see cref="Hill.Path"/> beside it.
/// </summary>
public sealed class BootstrapTailIndex : TailIndex
{
    internal BootstrapTailIndex(BootstrapSample sample, int k)
        : base(sample.Descending, k, sample.Gamma(k), sample.SampleSize, sample.Warnings)
    {
    }

    /// <summary>The error curve in resamples of size n₁, whose least point is k₁.</summary>
    public required BootstrapCurve Curve { get; init; }

    /// <summary>The double bootstrap's curve at the smaller size n₂; null for a single bootstrap.</summary>
    public BootstrapCurve? SecondCurve { get; init; }

    /// <summary>The k of the pilot estimate in the last pass; null for the double bootstrap, which needs none.</summary>
    public int? PilotK { get; init; }

    /// <summary>
    /// r = β/α (−ρ in the literature), for a tail a·x^(−α)(1 + b·x^(−β)). The best k grows with the sample as n^(2r/(1 + 2r)).
    /// </summary>
    public required double SecondOrderRatio { get; init; }

    /// <summary>β = r/γ; null when γ is 0.</summary>
    public double? SecondOrderIndex => Gamma > 0 ? SecondOrderRatio / Gamma : null;

    /// <summary>The number of passes that were made.</summary>
    public int Iterations { get; init; } = 1;

    /// <summary>The number of resamples behind each curve.</summary>
    public required int Replicates { get; init; }

    /// <summary>The seed that reproduces this result.</summary>
    public required long Seed { get; init; }
}
