using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// The values above a threshold, grouped into clusters in time. The clusters' maxima are nearly independent, as a fit needs.
/// </summary>
public sealed class Clusters
{
    private readonly int observations;

    private Clusters(ReadOnlySpan<double> values, double threshold, int[] positions, int[] gaps, int runLength)
    {
        (observations, Threshold, RunLength, Gaps) = (values.Length, threshold, runLength, gaps);
        List<int> peaks = [positions[0]];
        for (int i = 1; i < positions.Length; i++)
        {
            if (gaps[i - 1] > runLength) peaks.Add(positions[i]);
            else if (values[positions[i]] > values[peaks[^1]]) peaks[^1] = positions[i];
        }

        List<double> maxima = new(peaks.Count);
        foreach (int peak in peaks) maxima.Add(values[peak]);
        (Positions, Maxima) = (peaks.AsReadOnly(), maxima.AsReadOnly());
        if (Count >= TrustedSize.Severity) return;
        string found = Count == 1 ? "a single cluster" : Invariant($"only {Count} clusters");
        string need = Invariant($"an estimate needs about {TrustedSize.Severity} to be trusted");
        Warnings = [new(WarningCodes.SmallSample, Invariant($"The values above {threshold:G6} form {found}; {need}."))];
    }

    /// <summary>The threshold.</summary>
    public double Threshold { get; }

    /// <summary>A cluster ends after this many steps, or days, without an exceedance.</summary>
    public int RunLength { get; }

    /// <summary>The number of clusters.</summary>
    public int Count => Maxima.Count;

    /// <summary>The number of values strictly above the threshold, in all the clusters.</summary>
    public int Exceedances => Gaps.Length + 1;

    /// <summary>Each cluster's largest value, in time order.</summary>
    public IReadOnlyList<double> Maxima { get; }

    /// <summary>The index of each of those among the values supplied.</summary>
    public IReadOnlyList<int> Positions { get; }

    /// <summary>Says so when the clusters are few.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; } = [];

    /// <summary>The time from each exceedance to the next.</summary>
    internal int[] Gaps { get; }

    /// <summary>Ends a cluster after a run of values at or below the threshold.</summary>
    /// <param name="series">The values, in time order and at equal steps.</param>
    /// <param name="threshold">The threshold.</param>
    /// <param name="runLength">The length of that run; with 0, each exceedance is a cluster.</param>
    /// <exception cref="ArgumentException">A value is not finite, or none exceeds the threshold.</exception>
    public static Clusters ByRuns(ReadOnlySpan<double> series, double threshold, int runLength)
    {
        int[] positions = Above(series, threshold, nameof(series));
        return new(series, threshold, positions, GapsOf(positions), CheckRunLength(runLength));
    }

    /// <summary>Ends a cluster after a run of days without a loss above the threshold.</summary>
    /// <param name="dates">The date of each loss, in any order.</param>
    /// <param name="losses">The losses.</param>
    /// <param name="threshold">The threshold.</param>
    /// <param name="runLength">The days in that run; with 0, only the losses of one day form a cluster.</param>
    /// <exception cref="ArgumentException">A loss is not finite, or none exceeds the threshold.</exception>
    public static Clusters ByRuns(ReadOnlySpan<DateOnly> dates, ReadOnlySpan<double> losses, double threshold, int runLength)
    {
        Guard.SameLength(dates.Length, losses.Length, nameof(dates), nameof(losses));
        DateOnly[] all = dates.ToArray();
        int[] positions = [.. Above(losses, threshold, nameof(losses)).OrderBy(i => all[i])];
        int[] days = Array.ConvertAll(positions, i => all[i].DayNumber);
        return new(losses, threshold, positions, GapsOf(days), CheckRunLength(runLength));
    }

    /// <summary>
    /// Chooses the run length that leaves as many clusters as <see cref="ExtremalIndex.ByIntervals"/> implies (Ferro and
    /// Segers, 2003).
    /// </summary>
    /// <param name="series">The values, in time order and at equal steps.</param>
    /// <param name="threshold">The threshold.</param>
    /// <exception cref="ArgumentException">A value is not finite, or none exceeds the threshold.</exception>
    public static Clusters ByIntervals(ReadOnlySpan<double> series, double threshold)
    {
        int[] positions = Above(series, threshold, nameof(series));
        int[] gaps = GapsOf(positions);
        GapSums sums = GapSums.Of(gaps);
        int clusters = (int)(sums.IntervalsEstimate * positions.Length) + 1;

        // The estimate is 1 whenever no gap is long, although the exceedances then form one unbroken stretch.
        int runLength = !sums.HasLongGap ? GapSums.LongestShortGap
            : clusters > gaps.Length ? 0
            : gaps.OrderDescending().ElementAt(clusters - 1);
        return new(series, threshold, positions, gaps, runLength);
    }

    /// <summary>
    /// Fits a GPD to the maxima. The fit's value at risk is still that of one value of the whole series, so it counts every
    /// exceedance; its return levels in years count clusters.
    /// </summary>
    /// <exception cref="ArgumentException">The clusters are fewer than 3, or their maxima are all equal.</exception>
    public GpdFit FitPeaks() => TryFitPeaks().OrThrow();

    internal static int CheckRunLength(int runLength) => Guard.InRange(runLength, 0, int.MaxValue);

    internal Outcome<GpdFit> TryFitPeaks()
    {
        double[] peaks = [.. Maxima];
        if (Count < 3)
        {
            string found = Count == 1 ? "a single cluster" : "2 clusters";
            return new Refusal(
                Invariant($"The values above {Threshold} form {found} at a run length of {RunLength}; a GPD fit needs 3."));
        }

        if (Refuse.IfConstant(peaks, nameof(Maxima)) is { } refusal) return refusal;
        return GpdMaximumLikelihood.TryFit(peaks, Threshold, observations, belowPeaks: Exceedances - Count);
    }

    internal static int[] Above(ReadOnlySpan<double> values, double threshold, string name)
    {
        Guard.Sample(values, 1, name);
        Guard.Finite(threshold);
        List<int> positions = [];
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] > threshold) positions.Add(i);
        }

        return positions.Count > 0
            ? [.. positions]
            : throw new ArgumentException(
                Invariant($"{name} has no exceedance of the threshold {threshold} among {values.Length} values."), name);
    }

    private static int[] GapsOf(int[] times) => [.. times.Skip(1).Zip(times, (later, earlier) => later - earlier)];
}
