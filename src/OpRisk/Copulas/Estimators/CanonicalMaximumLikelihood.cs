using OpRisk.Copulas.Fitting;
using OpRisk.Numerics;
using OpRisk.Optimization;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// Maximises the copula's likelihood at the ranks, so it assumes nothing about the margins. It is the method to try first.
/// The standard errors allow for the ranking, which the inverse information alone would not.
/// </summary>
public sealed record CanonicalMaximumLikelihood : ICopulaEstimator
{
    /// <summary>Cancellation.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc/>
    public CopulaFit<TCopula> Fit<TCopula>(CopulaFamily<TCopula> family, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TCopula : BivariateCopula => Fit(Guard.NotNull(family), RankedPairs.Of(x, y, FitWarnings.FewestRows));

    internal CopulaFit<TCopula> Fit<TCopula>(CopulaFamily<TCopula> family, RankedPairs ranks)
        where TCopula : BivariateCopula
    {
        Execution.CancellationToken.ThrowIfCancellationRequested();
        var likelihood = CopulaLikelihood.OfRanks(family.Space, ranks);
        LikelihoodMaximum maximum =
            likelihood.Maximise(CopulaLikelihood.IsBeyondLimit(family.Space, ranks), Execution.CancellationToken);
        maximum = maximum with { Covariance = likelihood.RankCovariance(maximum, ranks) };
        return Estimate.ToFit(
            family, maximum, ranks.Count, [FitWarnings.ManyTies(ranks.First, ranks.Second), FitWarnings.NoCurvature(maximum)]);
    }
}
