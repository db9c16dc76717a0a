using OpRisk.Numerics;
using OpRisk.Optimization;
using OpRisk.Statistics;

namespace OpRisk.Copulas.Fitting;

/// <summary>The warnings that the copula estimators and tests share.</summary>
internal static class FitWarnings
{
    public const int FewestRows = 5;

    public static ModelWarning? SmallSample(int count, string what = "rows")
    {
        if (count >= TrustedSize.Asymptotic) return null;
        string need = Invariant($"a reliable estimate needs {TrustedSize.Asymptotic} or more");
        return new(WarningCodes.SmallSample, Invariant($"There are only {count} {what}; {need}."));
    }

    /// <summary>A column is heavily tied when over a tenth of its pairs are, as when a third of its values are equal.</summary>
    public static ModelWarning? ManyTies(params RankedSample[] columns)
    {
        int tied = columns.Count(column => column.TiedPairs > 0.05 * column.Count * (column.Count - 1.0));
        return tied == 0 ? null : new(
            WarningCodes.ManyTies,
            Invariant($"In {tied} of {columns.Length} columns over a tenth of the pairs are tied, ")
            + "so dependence is poorly measured.");
    }

    public static ModelWarning IndependenceLimit(string family) =>
        new(WarningCodes.IndependenceLimit,
            $"The data show no positive dependence that the {family} copula can express; the fit is independence.");

    public static ModelWarning OnBound(string name, double value) =>
        new(WarningCodes.OnBound,
            Invariant($"{name} ended at {value:G6}, the edge of the range searched, and has no standard error."));

    public static ModelWarning? NoCurvature(LikelihoodMaximum maximum) => maximum.Covariance is null ? NoStandardErrors() : null;

    public static ModelWarning NoStandardErrors() =>
        new(WarningCodes.NoStandardErrors, "The fit is not curved at the estimate, so there are no standard errors.");
}
