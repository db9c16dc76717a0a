using OpRisk.Copulas.Fitting;
using OpRisk.Numerics;
using OpRisk.Optimization;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// Chooses the copula whose Kendall's τ equals the sample's τ-b. It is robust to outliers, and a little less efficient than
/// <see cref="CanonicalMaximumLikelihood"/>. For the t family, ν then maximises the likelihood at the ranks.
/// </summary>
public sealed record KendallTauInversion : ICopulaEstimator
{
    /// <summary>Cancellation.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc/>
    public CopulaFit<TCopula> Fit<TCopula>(CopulaFamily<TCopula> family, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TCopula : BivariateCopula
    {
        SearchSpace space = Guard.NotNull(family).Space;
        var ranks = RankedPairs.Of(x, y, FitWarnings.FewestRows);
        Execution.CancellationToken.ThrowIfCancellationRequested();
        ModelWarning? ties = FitWarnings.ManyTies(ranks.First, ranks.Second);
        double tau = ranks.Tau;
        double first = tau == 0 ? 0 : Roots.Find(t => Tau(t) - tau, space.Lower[0], space.Upper[0], 1e-13);

        var likelihood = CopulaLikelihood.OfRanks(space, ranks);
        LikelihoodMaximum maximum = new LikelihoodSearch(likelihood.At)
        {
            Lower = [first, .. space.Lower[1..]],
            Upper = [first, .. space.Upper[1..]],
            CancellationToken = Execution.CancellationToken,
        }.Maximise(space.PointAt(first));

        const double Step = 1e-5;
        bool onBound = first == space.Lower[0] || first == space.Upper[0];
        double below = Math.Max(first - Step, space.Lower[0]);
        double slope = (Tau(first + Step) - Tau(below)) / (first + Step - below);
        double[] influence =
            Array.ConvertAll(ranks.TauInfluence(allowForTies: ties is not null), value => onBound ? 0 : value / slope);
        double[][]? influences = space.Count == 1 ? [influence] : WithDegrees(influence, likelihood, maximum, ranks);
        maximum = maximum with
        {
            OnBound = [onBound, .. maximum.OnBound[1..]],
            Covariance = influences is null ? null : Deviations.CrossProducts(influences)
        };
        return Estimate.ToFit(family, maximum, ranks.Count, [ties, FitWarnings.NoCurvature(maximum)]);

        double Tau(double coordinate) => space.Create(space.PointAt(coordinate)).KendallTau;
    }

    /// <summary>Adds each row's influence on 1/ν, which comes both from its own score and from its influence on ρ.</summary>
    private static double[][]? WithDegrees(
        double[] onRho, CopulaLikelihood likelihood, LikelihoodMaximum maximum, RankedPairs ranks)
    {
        if (maximum.OnBound[1]) return [onRho, new double[onRho.Length]];
        (double[][] scores, double[][] information) = likelihood.RankScores(maximum.Point, ranks);
        return information[1][1] > 0
            ? [onRho, [.. scores[1].Zip(onRho, (score, rho) => (score - (information[1][0] * rho)) / information[1][1])]]
            : null;
    }
}
