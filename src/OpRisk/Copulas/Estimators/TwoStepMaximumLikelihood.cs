using OpRisk.Copulas.Fitting;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Optimization;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// Inference for margins (IFM): fits each margin by maximum likelihood, then the copula at their probabilities. The standard
/// errors come from a parametric bootstrap of both steps.
/// </summary>
public sealed record TwoStepMaximumLikelihood : ICopulaEstimator
{
    /// <summary>The distribution of x; by default the GEV.</summary>
    public MarginFamily FirstMargin { get; init => field = Guard.Defined(value, nameof(FirstMargin)); }

    /// <summary>The distribution of y; by default the GEV.</summary>
    public MarginFamily SecondMargin { get; init => field = Guard.Defined(value, nameof(SecondMargin)); }

    /// <summary>The number of resamples, up to 100,000. With fewer than 2 there are no standard errors.</summary>
    public int Replicates { get; init => field = Guard.InRange(value, 0, 100_000, nameof(Replicates)); } = 200;

    /// <summary>The seed of the resamples.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc/>
    public CopulaFit<TCopula> Fit<TCopula>(CopulaFamily<TCopula> family, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TCopula : BivariateCopula
    {
        SearchSpace space = Guard.NotNull(family).Space;
        (MarginModel[] margins, LikelihoodMaximum maximum) = BothSteps(space, x.ToArray(), y.ToArray()).OrThrow();
        BivariateModel model = Estimate.ToFit(family, maximum, x.Length, [], margins).Joint!;

        int count = x.Length;
        double[][] resampled = [.. ChunkedLoop.Map(Replicates, Execution,
            replicate => Refit(space, margins, model, count, replicate)).OfType<double[]>()];
        double[][] series = [.. maximum.OnBound.Select((held, i) => Array.ConvertAll(resampled, point => held ? 0 : point[i]))];
        double[][]? covariance = resampled.Length < 2 ? null : Deviations.CrossProducts(series, resampled.Length - 1);
        maximum = maximum with { Covariance = covariance };
        ModelWarning? failures = resampled.Length == Replicates
            ? null
            : new(WarningCodes.FailedReplicates,
                Invariant($"{Replicates - resampled.Length} of {Replicates} resamples could not be fitted."));
        return Estimate.ToFit(family, maximum, count, [failures], margins);
    }

    private Outcome<Steps> BothSteps(SearchSpace space, double[] x, double[] y)
    {
        if (Correlations.RefusePairs(x, y, FitWarnings.FewestRows) is { } refusal) return refusal;
        Outcome<MarginModel> first = MarginModel.Fit(FirstMargin, x, nameof(x));
        if (first.IsRefused) return first.Refusal;
        Outcome<MarginModel> second = MarginModel.Fit(SecondMargin, y, nameof(y));
        if (second.IsRefused) return second.Refusal;

        MarginModel[] margins = [first.Value, second.Value];
        (CopulaLikelihood likelihood, double marginal) = JointLikelihood.Separately(space, margins, x, y);
        if (!double.IsFinite(marginal)) return JointLikelihood.NotFinite;
        LikelihoodMaximum copula =
            likelihood.Maximise(space.IsPositive && Correlations.Kendall(x, y) <= 0, Execution.CancellationToken);
        double[] start = [.. margins.SelectMany(margin => margin.Start)];
        return new Steps(margins, copula with
        {
            Point = [.. start, .. copula.Point],
            OnBound = [.. new bool[start.Length], .. copula.OnBound],
            LogLikelihood = marginal + copula.LogLikelihood,
            Covariance = null,
        });
    }

    /// <summary>The estimate from one resample, in the coordinates of the original fit; null when there is none.</summary>
    private double[]? Refit(SearchSpace space, MarginModel[] original, BivariateModel model, int count, int replicate)
    {
        (double[] u, double[] v) = model.Copula.SampleColumns(new RandomStream(Seed, replicate), count);
        Outcome<Steps> refit = BothSteps(space, Quantiles(model.First, u), Quantiles(model.Second, v));
        if (refit.IsRefused) return null;
        (MarginModel[] margins, LikelihoodMaximum maximum) = refit.Value;
        return maximum.Converged && margins.All(margin => margin.HasMaximum)
            ? [.. margins.Zip(original, Change).SelectMany(change => change), .. maximum.Point[^space.Count..]]
            : null;

        static double[] Quantiles(IDistribution law, double[] probabilities) =>
            Array.ConvertAll(probabilities, law.InverseCumulativeDistribution);

        static IEnumerable<double> Change(MarginModel refitted, MarginModel from) =>
            refitted.Values(refitted.Start).Zip(from.Values(from.Start), (a, b) => a - b)
                .Zip(from.Slopes(from.Start), (change, slope) => change / slope);
    }

    private sealed record Steps(MarginModel[] Margins, LikelihoodMaximum Maximum);
}
