using System.Buffers;
using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Numerics;

/// <summary>Order statistics of finite values, largest first.</summary>
internal static class Ranked
{
    private const int PilotSize = 1024;

    /// <summary>The <paramref name="count"/> largest values, in descending order. Only about that many are sorted.</summary>
    public static double[] Largest(ReadOnlySpan<double> sample, int count)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(sample.Length);
        int kept = CopyAbove(sample, CutBelowRank(sample, count), buffer);
        if (kept < count) kept = CopyAbove(sample, double.NegativeInfinity, buffer);
        SortDescending(buffer.AsSpan(0, kept));
        double[] largest = buffer[..count];
        ArrayPool<double>.Shared.Return(buffer);
        return largest;
    }

    /// <summary>The values strictly above a threshold, in their own order.</summary>
    public static double[] Above(ReadOnlySpan<double> sample, double threshold)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(sample.Length);
        double[] above = buffer[..CopyAbove(sample, threshold, buffer)];
        ArrayPool<double>.Shared.Return(buffer);
        return above;
    }

    /// <summary>Copies the values strictly above a threshold to a span as long as the sample, and counts them.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    public static int CopyAbove(ReadOnlySpan<double> sample, double threshold, Span<double> destination)
    {
        int count = 0;
        foreach (double value in sample)
        {
            // Always writing, and only sometimes advancing, leaves no branch to mispredict.
            destination[count] = value;
            count += value > threshold ? 1 : 0;
        }

        return count;
    }

    /// <summary>How many values of a descending list lie strictly above a threshold.</summary>
    public static int CountAbove(ReadOnlySpan<double> descending, double threshold)
    {
        int low = 0, high = descending.Length;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            if (descending[middle] > threshold) low = middle + 1;
            else high = middle;
        }

        return low;
    }

    /// <summary>Takes evenly spaced values of a sample, and sorts them.</summary>
    public static void FillPilot(ReadOnlySpan<double> sample, Span<double> pilot)
    {
        for (int i = 0; i < pilot.Length; i++) pilot[i] = sample[(int)((long)i * sample.Length / pilot.Length)];
        SortDescending(pilot);
    }

    public static void SortDescending(Span<double> values) => BucketSort.Descending(values);

    public static void SortDescending(Memory<double> values, Execution execution) =>
        BucketSort.Descending(values, execution);

    /// <summary>
    /// A value that, judged from an evenly spaced pilot, almost surely has at least <paramref name="rank"/> above it.
    /// </summary>
    private static double CutBelowRank(ReadOnlySpan<double> sample, int rank)
    {
        int size = Math.Min(PilotSize, sample.Length / 8);
        double expected = (double)rank * size / sample.Length;
        int place = (int)(expected + (4 * Math.Sqrt(expected)) + 4);
        if (place >= size) return double.NegativeInfinity;
        Span<double> pilot = stackalloc double[size];
        FillPilot(sample, pilot);
        return Math.BitDecrement(pilot[place]);
    }
}
