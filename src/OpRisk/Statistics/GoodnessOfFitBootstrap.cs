using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>
/// Tests a fitted distribution by a parametric bootstrap. A fit leans towards its own sample, so tabulated p-values would hardly
/// ever reject it; here each resample is drawn from the fit and refitted by the same estimator, and so leans in the same way.
/// </summary>
public sealed record GoodnessOfFitBootstrap
{
    /// <summary>The number of resamples, from 1 to 1,000,000.</summary>
    public int Replicates { get; init => field = Guard.InRange(value, 1, 1_000_000, nameof(Replicates)); } = 999;

    /// <summary>The seed of the resamples.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>Fits the sample and tests the fit. Each p-value is (1 + resamples at least as distant)/(1 + resamples).</summary>
    /// <param name="sample">
    /// The values that the distribution describes: for a tail estimator, only those above its threshold.
    /// </param>
    /// <param name="estimator">
    /// The estimator, which is called from several threads at once. A <see cref="TruncatedMaximumLikelihood"/> is
    /// tested by the distribution that it gives the recorded losses.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The estimator refuses the sample or every resample, or leaves some of the sample out.
    /// </exception>
    public GoodnessOfFitResult<TModel> Test<TModel>(ReadOnlySpan<double> sample, IEstimator<TModel> estimator)
        where TModel : IDistribution
    {
        Guard.NotNull(estimator);
        Execution.CancellationToken.ThrowIfCancellationRequested();
        var sorted = new SortedSample(sample, minimumCount: 1);
        FitResult<TModel> fit = estimator.Fit(sample);
        int n = sample.Length;
        if (fit.SampleSize != n)
        {
            string cause = Invariant($"sample has {n} values, but the estimator fitted {fit.SampleSize}");
            throw new ArgumentException($"{cause}; pass only the values that the distribution describes.", nameof(sample));
        }

        IDistribution fitted = OfSample(fit, estimator);
        var observed = EdfDistances.Between(sorted.Values, fitted);
        EdfDistances[] resampled = Resample(fitted, n, estimator);
        int failed = Replicates - resampled.Length;
        if (resampled.Length == 0)
            throw new ArgumentException(
                Invariant($"estimator refused all {failed} samples from its own fit."), nameof(estimator));
        List<ModelWarning> warnings = GoodnessOfFitKnownLaw.SampleWarnings(sorted, observed);
        if (failed > 0)
            warnings.Add(
                new(WarningCodes.FailedReplicates, Invariant($"{failed} of {Replicates} resamples could not be fitted.")));

        GoodnessOfFitTest Rank(Func<EdfDistances, double> statistic) =>
            new(statistic(observed),
                (1.0 + resampled.Count(other => statistic(other) >= statistic(observed))) / (1 + resampled.Length));
        return new()
        {
            KolmogorovSmirnov = Rank(distances => distances.KolmogorovSmirnov),
            CramerVonMises = Rank(distances => distances.CramerVonMises),
            AndersonDarling = Rank(distances => distances.AndersonDarling),
            UpperTailAndersonDarling = Rank(distances => distances.UpperTail),
            SampleSize = n,
            Fit = fit,
            Replicates = resampled.Length,
            FailedReplicates = failed,
            Warnings = [.. warnings],
        };
    }

    /// <summary>The distribution that a fit says its sample came from.</summary>
    private static IDistribution OfSample<TModel>(FitResult<TModel> fit, IEstimator<TModel> estimator)
        where TModel : IDistribution =>
        estimator is TruncatedMaximumLikelihood truncated ? truncated.Recorded(fit.Model) : fit.Model;

    private EdfDistances[] Resample<TModel>(IDistribution law, int size, IEstimator<TModel> estimator)
        where TModel : IDistribution
    {
        var results = new EdfDistances?[Replicates];
        (double[] Values, RandomStream Random) Scratch() => (new double[size], new RandomStream(Seed, 0));
        ChunkedLoop.For(Replicates, Execution, Scratch, (replicate, scratch) =>
        {
            scratch.Random.Restart(Seed, replicate);
            law.Samples(scratch.Random, scratch.Values);
            if (estimator.TryFit(scratch.Values).Value is not { } refitted) return;
            SortedSample.Sort(scratch.Values);
            results[replicate] = EdfDistances.Between(scratch.Values, OfSample(refitted, estimator));
        });
        return [.. results.OfType<EdfDistances>()];
    }
}
