namespace OpRisk.Copulas;

/// <summary>Fits a copula family to paired samples. An estimator is immutable, so threads can share it.</summary>
public interface ICopulaEstimator
{
    /// <summary>
    /// Fits the family. If it cannot express the dependence in the data, the result is its independence limit, with a warning.
    /// </summary>
    /// <param name="family">The family, such as <see cref="CopulaFamily.Gumbel"/>.</param>
    /// <param name="x">The first value of each pair, in any unit; at least 5.</param>
    /// <param name="y">The second value of each pair.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ or are too short, a value is not finite, or a sample is constant.
    /// </exception>
    CopulaFit<TCopula> Fit<TCopula>(CopulaFamily<TCopula> family, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TCopula : BivariateCopula;
}
