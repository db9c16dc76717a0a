using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Numerics;

/// <summary>
/// Chosen order statistics and the large ties of a sample, without sorting it all, which would take half the time of a fit.
/// It counts the values into buckets, and sorts only those that hold a wanted rank or could hold a large tie. Unlike
/// <see cref="Ranked"/> it deals only once, so its buckets are equal in value, which also suits data of both signs.
/// </summary>
internal sealed class PartialOrder
{
    private const int PilotSize = 63;
    private const int MostBuckets = 4096;

    /// <summary>
    /// The buckets span this many of the pilot's interquartile ranges; the two at the ends take all that lies beyond.
    /// </summary>
    private const int Reach = 32;

    private readonly Dictionary<int, int> placeOfRank = [];
    private readonly double[] kept;

    /// <summary>Prepares the ranks, which count from 0 for the largest value, and every tie above a size.</summary>
    public PartialOrder(ReadOnlySpan<double> sample, int[] ranks, int smallTie)
    {
        var buckets = Buckets.For(sample);
        Span<int> counts = stackalloc int[buckets.Count];
        Count(sample, buckets, counts);

        Array.Sort(ranks);
        int passed = 0, taken = 0, next = 0;
        foreach (ref int count in counts)
        {
            bool wanted = count > smallTie;
            for (; next < ranks.Length && ranks[next] < passed + count; next++, wanted = true)
                placeOfRank[ranks[next]] = taken + ranks[next] - passed;
            passed += count;
            taken += wanted ? count : 0;
            count = wanted ? 1 : 0;
        }

        kept = new double[taken + 1];
        Gather(sample, buckets, counts, kept);
        Ranked.SortDescending(Kept);
    }

    private Span<double> Kept => kept.AsSpan(..^1);

    public double At(int rank) => kept[placeOfRank[rank]];

    /// <summary>The size of the largest tie if it is not a small one; otherwise some smaller number.</summary>
    public int LongestTie()
    {
        Span<double> values = Kept;
        int longest = 1;
        for (int i = 1, run = 1; i < values.Length; i++)
            longest = Math.Max(longest, run = values[i] == values[i - 1] ? run + 1 : 1);
        return longest;
    }

    [MethodImpl(Lanes.KernelOptions)]
    private static void Count(ReadOnlySpan<double> sample, Buckets buckets, Span<int> counts)
    {
        foreach (double value in sample) counts[buckets.Of(value)]++;
    }

    /// <summary>Always writes and only sometimes advances, so the destination needs one spare place.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    private static void Gather(ReadOnlySpan<double> sample, Buckets buckets, ReadOnlySpan<int> wanted, Span<double> destination)
    {
        int count = 0;
        foreach (double value in sample)
        {
            destination[count] = value;
            count += wanted[buckets.Of(value)];
        }
    }

    /// <summary>Equal buckets, largest values first. A poor pilot costs time, never accuracy.</summary>
    private readonly record struct Buckets(int Count, double Top, double PerUnit, double Last)
    {
        public static Buckets For(ReadOnlySpan<double> sample)
        {
            Span<double> pilot = stackalloc double[PilotSize];
            Ranked.FillPilot(sample, pilot);
            int count = Math.Min(MostBuckets, sample.Length / 2);
            double width = Reach * (pilot[PilotSize / 4] - pilot[3 * PilotSize / 4]);
            double top = pilot[PilotSize / 2] + (width / 2);
            return double.IsNormal(count / width) && double.IsFinite(top)
                ? new(count, top, count / width, count - 1)
                : new(1, 0, 1, 0);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(double value) =>
            double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative((Top - value) * PerUnit, 0), Last));
    }
}
