using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace OpRisk.Numerics;

/// <summary>
/// Order statistics of finite values, largest first. The sort deals values into buckets by their leading bits, which for
/// losses act as a logarithm; it takes linear time, where <see cref="Array.Sort(Array)"/> would cost more than a whole bootstrap.
/// </summary>
internal static class Ranked
{
    private const int InsertionLimit = 24;
    private const int CachedLength = 4096;
    private const int CoarseBuckets = 1024;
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
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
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

    public static void SortDescending(Span<double> values)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(values.Length);
        Sort(values, scratch);
        ArrayPool<double>.Shared.Return(scratch);
    }

    /// <summary>A value that, judged from an evenly spaced pilot, almost surely has at least <paramref name="rank"/> above it.</summary>
    private static double CutBelowRank(ReadOnlySpan<double> sample, int rank)
    {
        int size = Math.Min(PilotSize, sample.Length / 8);
        double expected = (double)rank * size / sample.Length;
        int place = (int)(expected + (4 * Math.Sqrt(expected)) + 4);
        if (place >= size) return double.NegativeInfinity;
        Span<double> pilot = stackalloc double[size];
        for (int i = 0; i < size; i++) pilot[i] = sample[(int)((long)i * sample.Length / size)];
        SortDescending(pilot);
        return Math.BitDecrement(pilot[place]);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<double> values, Span<double> scratch)
    {
        if (values.Length > InsertionLimit)
        {
            int buckets = values.Length > CachedLength ? CoarseBuckets : 2 * (int)BitOperations.RoundUpToPowerOf2((uint)values.Length);
            Span<int> ends = stackalloc int[buckets];
            int fullest = Deal(values, scratch, ends);
            if (fullest == values.Length) return;
            scratch[..values.Length].CopyTo(values);
            for (int bucket = 0, start = 0; fullest > InsertionLimit && bucket < buckets; start = ends[bucket++])
            {
                if (ends[bucket] - start > InsertionLimit) Sort(values[start..ends[bucket]], scratch);
            }
        }

        InsertionSort(values);
    }

    /// <summary>Deals values into buckets of equal width in their bits, and returns the size of the fullest.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static int Deal(ReadOnlySpan<double> values, Span<double> destination, Span<int> ends)
    {
        long top = Key(TensorPrimitives.Max(values));
        ulong range = (ulong)(top - Key(TensorPrimitives.Min(values)));
        if (range == 0) return values.Length;
        int shift = Math.Max(0, BitOperations.Log2(range) + 1 - BitOperations.Log2((uint)ends.Length));
        foreach (double value in values) ends[(int)((top - Key(value)) >>> shift)]++;
        int start = 0, fullest = 0;
        foreach (ref int end in ends)
        {
            int size = end;
            end = start;
            start += size;
            fullest = Math.Max(fullest, size);
        }

        foreach (double value in values) destination[ends[(int)((top - Key(value)) >>> shift)]++] = value;
        return fullest;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void InsertionSort(Span<double> values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            double value = values[i];
            int place = i;
            for (; place > 0 && values[place - 1] < value; place--) values[place] = values[place - 1];
            values[place] = value;
        }
    }

    /// <summary>An integer that rises with the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Key(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return bits ^ ((bits >> 63) >>> 1);
    }
}
