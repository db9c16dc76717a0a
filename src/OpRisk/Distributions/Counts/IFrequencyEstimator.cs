namespace OpRisk.Distributions;

/// <summary>Fits the law of the yearly number of losses. An estimator is immutable, so threads can share it.</summary>
public interface IFrequencyEstimator
{
    /// <summary>Fits the law for one year.</summary>
    /// <param name="counts">The number of losses in each period, with a 0 for every empty one.</param>
    /// <param name="years">The length of each period in years; leave it empty when each is one year.</param>
    /// <exception cref="ArgumentException">There is no period, a count is negative, or a length is not positive.</exception>
    FitResult<IFrequency> Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default);
}
