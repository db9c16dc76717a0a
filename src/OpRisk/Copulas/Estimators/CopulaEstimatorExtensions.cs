using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>What every copula estimator can do besides.</summary>
public static class CopulaEstimatorExtensions
{
    /// <summary>Fits a family that is chosen at run time, as from <see cref="CopulaFamily.All"/>.</summary>
    /// <exception cref="ArgumentException">The samples cannot be fitted; the message says why.</exception>
    public static CopulaFit<BivariateCopula> Fit(
        this ICopulaEstimator estimator, CopulaFamily family, ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Guard.NotNull(estimator).Fit(Guard.NotNull(family).Untyped, x, y);

    /// <summary>Fits several families, and returns them from the lowest AIC, which is the best, to the highest.</summary>
    /// <param name="estimator">The one method by which they are compared.</param>
    /// <param name="x">The first value of each pair.</param>
    /// <param name="y">The second value of each pair.</param>
    /// <param name="families">The candidates; by default, <see cref="CopulaFamily.All"/>.</param>
    /// <exception cref="ArgumentException">The samples cannot be fitted; the message says why.</exception>
    public static IReadOnlyList<CopulaFit<BivariateCopula>> Rank(
        this ICopulaEstimator estimator, ReadOnlySpan<double> x, ReadOnlySpan<double> y,
        IEnumerable<CopulaFamily>? families = null)
    {
        List<CopulaFit<BivariateCopula>> fits = [];
        foreach (CopulaFamily family in families ?? CopulaFamily.All) fits.Add(Fit(estimator, family, x, y));
        return fits.Count > 0
            ? [.. fits.OrderBy(fit => fit.Aic)]
            : throw new ArgumentException("families is empty.", nameof(families));
    }
}
