using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>
/// A histogram from the least value to the largest. By default it has the Freedman-Diaconis number of bins, kept between Sturges'
/// number and 200. Bins too narrow for doubles to tell their edges apart are merged.
/// </summary>
public sealed class SampleHistogram
{
    private const int MostBins = 1_000_000;
    private const int MostAutomaticBins = 200;

    internal SampleHistogram() { }

    /// <summary>The bins, in ascending order and without gaps.</summary>
    public required IReadOnlyList<HistogramBin> Bins { get; init; }

    /// <summary>The number of values.</summary>
    public required int SampleSize { get; init; }

    /// <summary>Bins of equal width.</summary>
    /// <param name="sample">Finite values, at least two of them different.</param>
    /// <param name="binCount">From 1 to 1,000,000, or null to choose.</param>
    public static SampleHistogram Linear(ReadOnlySpan<double> sample, int? binCount = null) =>
        Build(sample, binCount, double.Lerp, (from, to) => (0.5 * to) - (0.5 * from));

    /// <summary>Bins of equal ratio, which suit losses that span orders of magnitude.</summary>
    /// <param name="sample">Positive values, at least two of them different.</param>
    /// <param name="binCount">From 1 to 1,000,000, or null to choose.</param>
    public static SampleHistogram Logarithmic(ReadOnlySpan<double> sample, int? binCount = null)
    {
        Guard.PositiveSample(sample, 2);
        static double Distance(double from, double to) => Scaled.Log(to, from);
        return Build(sample, binCount, (from, to, share) => Scaled.Exp(share * Distance(from, to), from), Distance);
    }

    private static SampleHistogram Build(
        ReadOnlySpan<double> sample, int? binCount, Func<double, double, double, double> between,
        Func<double, double, double> distance)
    {
        if (binCount is { } asked) Guard.InRange(asked, 1, MostBins, nameof(binCount));
        var sorted = new SortedSample(sample, minimumCount: 2);
        Guard.NotConstant(sample);
        double[] values = sorted.Values;
        double least = values[0], largest = values[^1], lower = least;
        int n = values.Length, taken = 0;
        int count = binCount
            ?? AutomaticCount(n, distance(least, largest), distance(sorted.Quantile(0.25), sorted.Quantile(0.75)));

        var bins = new List<HistogramBin>(count);
        for (int i = 1; lower < largest; i++)
        {
            double upper = i == count ? largest : Math.Min(largest, between(least, largest, (double)i / count));
            if (upper <= lower) continue;
            int first = taken;
            while (taken < n && (values[taken] < upper || upper == largest)) taken++;
            bins.Add(new(lower, upper, taken - first, (double)(taken - first) / n / (upper - lower)));
            lower = upper;
        }

        return new() { Bins = [.. bins], SampleSize = n };
    }

    private static int AutomaticCount(int n, double range, double interquartileRange)
    {
        double sturges = Math.Ceiling(Math.Log2(n)) + 1;
        double freedmanDiaconis = interquartileRange > 0 ? Math.Ceiling(range / interquartileRange * Math.Cbrt(n) / 2) : 0;
        return (int)Math.Clamp(freedmanDiaconis, sturges, MostAutomaticBins);
    }
}
