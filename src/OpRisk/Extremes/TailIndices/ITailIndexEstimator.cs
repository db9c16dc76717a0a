namespace OpRisk.Extremes;

/// <summary>Chooses k for Hill's estimator and returns the estimate there. It is immutable, so threads can share it.</summary>
public interface ITailIndexEstimator
{
    /// <summary>Estimates the tail index.</summary>
    /// <param name="sample">The whole sample, in any order; never changed. Only its positive values can enter the tail.</param>
    /// <exception cref="ArgumentException">A value is not finite, or too few are positive.</exception>
    TailIndex Estimate(ReadOnlySpan<double> sample);

    /// <summary>The same, with a refusal as a value.</summary>
    internal Outcome<TailIndex> TryEstimate(ReadOnlySpan<double> sample) => Outcome.Catching(sample, Estimate);
}
