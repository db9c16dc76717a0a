using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>The extremal index θ: one over the mean size of a cluster of extremes, and 1 when they come singly.</summary>
public sealed class ExtremalIndex
{
    private const int Replicates = 1999;

    private readonly Func<GapSums, double> estimator;

    private ExtremalIndex(Clusters clusters, Func<GapSums, double> estimator) =>
        (Clusters, this.estimator, Value) = (clusters, estimator, estimator(GapSums.Of(clusters.Gaps)));

    /// <summary>The estimate, above 0 and at most 1.</summary>
    public double Value { get; }

    /// <summary>The clusters that go with it.</summary>
    public Clusters Clusters { get; }

    /// <summary>Says so when the clusters are few.</summary>
    public IReadOnlyList<ModelWarning> Warnings => Clusters.Warnings;

    /// <summary>The estimator of Ferro and Segers (2003), from the times between exceedances. It needs no run length.</summary>
    /// <inheritdoc cref="Clusters.ByIntervals"/>
    public static ExtremalIndex ByIntervals(ReadOnlySpan<double> series, double threshold) =>
        new(Clusters.ByIntervals(series, threshold), gaps => gaps.IntervalsEstimate);

    /// <summary>The number of clusters over the number of exceedances. It is too low when clusters meet by chance.</summary>
    /// <inheritdoc cref="Clusters.ByRuns(ReadOnlySpan{double}, double, int)"/>
    public static ExtremalIndex ByRuns(ReadOnlySpan<double> series, double threshold, int runLength)
    {
        var clusters = Clusters.ByRuns(series, threshold, runLength);
        return new(clusters, gaps => clusters.Count / (gaps.Count + 1));
    }

    /// <summary>
    /// The percentile interval from 1,999 resamples of whole clusters and of the gaps between them. It is null when every
    /// resample would be the same, as with one cluster.
    /// </summary>
    /// <param name="confidence">The nominal coverage, at most 0.999.</param>
    /// <param name="seed">The seed of the resamples.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public ConfidenceInterval? Interval(double confidence = 0.95, long seed = 1, Execution? execution = null)
    {
        Guard.InRange(Guard.Level(confidence), 0, 0.999, nameof(confidence));
        List<GapSums> within = [default], between = [];
        foreach (int gap in Clusters.Gaps)
        {
            if (gap > Clusters.RunLength)
            {
                between.Add(GapSums.Of(gap));
                within.Add(default);
            }
            else
            {
                within[^1] += GapSums.Of(gap);
            }
        }

        double[] estimates = new double[Replicates];
        ChunkedLoop.For(Replicates, execution ?? Execution.Default, () => new RandomStream(seed, 0), (replicate, random) =>
        {
            random.Restart(seed, replicate);
            GapSums Pick(List<GapSums> among) => among[random.Next(0, among.Count)];
            GapSums sums = Pick(within);
            for (int i = 0; i < between.Count; i++) sums += Pick(between) + Pick(within);
            estimates[replicate] = estimator(sums);
        });
        Array.Sort(estimates);
        if (estimates[0] == estimates[^1]) return null;
        int rank = OrderStatistic.Rank(Replicates, (1 - confidence) / 2);
        return new(estimates[rank - 1], estimates[^rank], confidence);
    }

    /// <summary>The estimate and the clusters behind it.</summary>
    public override string ToString() =>
        Invariant($"extremal index {Value:G3}, with {Clusters.Exceedances} exceedances in {Clusters.Count} clusters");
}
