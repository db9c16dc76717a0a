using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>Hill's estimator at the same k for every sample.</summary>
public sealed record FixedK : ITailIndexEstimator
{
    /// <summary>An estimator that takes <paramref name="k"/> log-excesses.</summary>
    public FixedK(int k) => K = Guard.InRange(k, 1, Array.MaxLength);

    /// <summary>The number of log-excesses over the (k + 1)-th largest value.</summary>
    public int K { get; init => field = Guard.InRange(value, 1, Array.MaxLength, nameof(K)); }

    /// <inheritdoc/>
    public TailIndex Estimate(ReadOnlySpan<double> sample) => Hill.Estimate(sample, K);
}
