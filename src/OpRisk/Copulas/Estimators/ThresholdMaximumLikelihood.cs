using OpRisk.Copulas.Fitting;
using OpRisk.Numerics;
using OpRisk.Optimization;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// Ledford and Tawn's censored likelihood: GPD margins above two thresholds, joined by the copula. A value below its threshold
/// says only that, so the body of the data cannot distort the tail. The margins of the result are empirical below the thresholds.
/// </summary>
public sealed record ThresholdMaximumLikelihood : ICopulaEstimator
{
    /// <summary>
    /// An estimator for the values strictly above the thresholds. Each sample needs at least 3, and one that is not.
    /// </summary>
    public ThresholdMaximumLikelihood(double firstThreshold, double secondThreshold) =>
        (FirstThreshold, SecondThreshold) = (Guard.Finite(firstThreshold), Guard.Finite(secondThreshold));

    /// <summary>The threshold of x.</summary>
    public double FirstThreshold { get; init => field = Guard.Finite(value, nameof(FirstThreshold)); }

    /// <summary>The threshold of y.</summary>
    public double SecondThreshold { get; init => field = Guard.Finite(value, nameof(SecondThreshold)); }

    /// <summary>Cancellation.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc/>
    public CopulaFit<TCopula> Fit<TCopula>(CopulaFamily<TCopula> family, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TCopula : BivariateCopula
    {
        SearchSpace space = Guard.NotNull(family).Space;
        Correlations.CheckPairs(x, y, FitWarnings.FewestRows);
        MarginModel[] margins =
        [
            GpdMargin.Tail(x, FirstThreshold, nameof(x)).OrThrow(),
            GpdMargin.Tail(y, SecondThreshold, nameof(y)).OrThrow(),
        ];
        double[] first = x.ToArray(), second = y.ToArray();
        RowGroup[] groups =
            RowGroup.Of(
                margins, first, second, i => (Knowledge(first[i], FirstThreshold), Knowledge(second[i], SecondThreshold)));
        // The sample's τ is mostly about the body, so here only the likelihood decides on the independence limit.
        LikelihoodMaximum maximum =
            new JointLikelihood(space, margins, groups).Maximise(beyondLimit: false, Execution.CancellationToken);
        return Estimate.ToFit(family, maximum, x.Length, [FitWarnings.NoCurvature(maximum)], margins);
    }

    private static Known Knowledge(double value, double threshold) => value > threshold ? Known.Exactly : Known.AtMost;
}
