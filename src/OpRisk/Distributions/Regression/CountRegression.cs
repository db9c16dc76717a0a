using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Regression of counts by maximum likelihood. A period's mean is its length times its volume times
/// exp(intercept + slope·time + the covariates' terms). Time is in years from the end of the last period.
/// </summary>
public sealed record CountRegression
{
    // More than a loss history can support; the work grows with the square.
    private const int MostCovariates = 100;

    /// <summary>Poisson, the default, or negative binomial.</summary>
    public CountFamily Family { get; init => field = Guard.Defined(value, nameof(Family)); }

    /// <summary>Whether time is one of the columns; true by default.</summary>
    public bool IncludeTime { get; init; } = true;

    /// <summary>Fits the regression.</summary>
    /// <param name="counts">The number of losses in each period; <see cref="CountPeriods.Count"/> counts dates.</param>
    /// <param name="periods">The periods, with any volumes and at most 100 covariates.</param>
    /// <exception cref="ArgumentException">
    /// Columns are collinear, there are no more periods than columns, or the likelihood has no finite maximum.
    /// </exception>
    public CountRegressionFit Fit(ReadOnlySpan<int> counts, CountPeriods periods) => TryFit(counts, periods).OrThrow();

    /// <summary>The fit, or why valid counts have none.</summary>
    internal Outcome<CountRegressionFit> TryFit(ReadOnlySpan<int> counts, CountPeriods periods)
    {
        Guard.SameLength(counts.Length, Guard.NotNull(periods).Years.Count, nameof(counts), nameof(periods));
        Guard.InRange(periods.Covariates.Count, 0, MostCovariates, "The number of covariates");
        if (new CountSample(counts, [.. periods.Years]).Rate == 0)
            return new Refusal("There is no event in any period.", nameof(counts));

        var design = new CountDesign(periods, IncludeTime);
        if (design.Refusal is { } refusal) return new Refusal(refusal, nameof(periods));

        int[] observed = counts.ToArray();
        CountLikelihood? poisson = CountLikelihood.FitPoisson(design, observed);
        CountLikelihood? chosen = Family == CountFamily.Poisson ? poisson : poisson?.FitNegativeBinomial();
        if (poisson is null || chosen?.Information() is not { } information)
        {
            string columns = string.Join(", ", design.Names.Skip(1).Select(name => $"'{name}'"));
            return new Refusal(
                $"The counts have no finite best fit: every event lies at one extreme of the columns ({columns}).",
                nameof(counts));
        }

        CountLikelihood? level = IncludeTime ? CountLikelihood.FitPoisson(new(periods, false), observed) : null;
        TrendTest? test = level is null ? null : TrendTest.Between(level, poisson);
        return new CountRegressionFit(Family, chosen, poisson, information, test);
    }
}
