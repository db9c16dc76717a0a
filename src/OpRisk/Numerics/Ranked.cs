using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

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
    private const int LeastPerThread = 20_000;
    private const int BucketsPerChunk = 16;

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

    public static void SortDescending(Span<double> values)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(values.Length);
        Sort(values, scratch);
        ArrayPool<double>.Shared.Return(scratch);
    }

    /// <summary>The same on several threads: each deals a part of the values, and then they share out the buckets.</summary>
    public static void SortDescending(Memory<double> values, Execution execution)
    {
        int parts = Math.Min(execution.MaxDegreeOfParallelism, values.Length / LeastPerThread);
        if (parts < 2)
        {
            SortDescending(values.Span);
            return;
        }

        if (Buckets.Spanning(values.Span, CoarseBuckets) is not { } buckets) return;
        execution = execution with { Progress = null };
        double[] dealt = ArrayPool<double>.Shared.Rent(values.Length);
        // For each part, where its buckets begin in the dealt values, and where the last one ends.
        int[][] edges = ChunkedLoop.Map(parts, execution, part =>
        {
            int from = (int)((long)values.Length * part / parts), to = (int)(values.Length * (part + 1L) / parts);
            int[] ends = new int[CoarseBuckets + 1];
            Deal(values.Span[from..to], dealt.AsSpan(from..to), buckets, ends.AsSpan(1));
            TensorPrimitives.Add(ends, from, ends);
            return ends;
        });
        ChunkedLoop.For(CoarseBuckets / BucketsPerChunk, execution, chunk =>
        {
            int end = edges.Sum(part => part[chunk * BucketsPerChunk] - part[0]);
            for (int bucket = chunk * BucketsPerChunk; bucket < (chunk + 1) * BucketsPerChunk; bucket++)
            {
                int start = end;
                foreach (int[] part in edges)
                {
                    dealt.AsSpan(part[bucket]..part[bucket + 1]).CopyTo(values.Span[end..]);
                    end += part[bucket + 1] - part[bucket];
                }

                if (end - start > 1) SortDescending(values.Span[start..end]);
            }
        });
        ArrayPool<double>.Shared.Return(dealt);
    }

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

    [MethodImpl(Lanes.KernelOptions)]
    private static void Sort(Span<double> values, Span<double> scratch)
    {
        if (values.Length > InsertionLimit)
        {
            int count = values.Length > CachedLength
                ? CoarseBuckets
                : 2 * (int)BitOperations.RoundUpToPowerOf2((uint)values.Length);
            if (Buckets.Spanning(values, count) is not { } buckets) return;
            Span<int> ends = stackalloc int[count];
            int fullest = Deal(values, scratch, buckets, ends);
            scratch[..values.Length].CopyTo(values);
            for (int bucket = 0, start = 0; fullest > InsertionLimit && bucket < count; start = ends[bucket++])
            {
                if (ends[bucket] - start > InsertionLimit) Sort(values[start..ends[bucket]], scratch);
            }
        }

        InsertionSort(values);
    }

    /// <summary>Deals values into buckets, notes where each ends, and returns the size of the fullest.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    private static int Deal(ReadOnlySpan<double> values, Span<double> destination, Buckets buckets, Span<int> ends)
    {
        foreach (double value in values) ends[buckets.Of(value)]++;
        int start = 0, fullest = 0;
        foreach (ref int end in ends)
        {
            int size = end;
            end = start;
            start += size;
            fullest = Math.Max(fullest, size);
        }

        foreach (double value in values) destination[ends[buckets.Of(value)]++] = value;
        return fullest;
    }

    [MethodImpl(Lanes.KernelOptions)]
    private static void InsertionSort(Span<double> values)
    {
        if (values.Length < 2) return;
        // After dealing, most values are at most one place out. A branch-free bubble pass spares the loop below those
        // mispredictions.
        double least = values[0];
        for (int i = 1; i < values.Length; i++)
        {
            double value = values[i];
            values[i - 1] = double.MaxNative(least, value);
            least = double.MinNative(value, least);
        }

        values[^1] = least;
        for (int i = 1; i < values.Length; i++)
        {
            double value = values[i];
            int place = i;
            for (; place > 0 && values[place - 1] < value; place--) values[place] = values[place - 1];
            values[place] = value;
        }
    }

    /// <summary>Buckets of equal width in the values' bits, the largest values first.</summary>
    private readonly record struct Buckets(long Top, int Shift)
    {
        /// <summary>At most <paramref name="count"/> buckets, a power of two; null when all the values are equal.</summary>
        public static Buckets? Spanning(ReadOnlySpan<double> values, int count)
        {
            long top = Key(TensorPrimitives.Max(values));
            ulong range = (ulong)(top - Key(TensorPrimitives.Min(values)));
            return range == 0 ? null : new(top, Math.Max(0, BitOperations.Log2(range) + 1 - BitOperations.Log2((uint)count)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(double value) => (int)((Top - Key(value)) >>> Shift);

        /// <summary>An integer that rises with the value.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static long Key(double value)
        {
            long bits = BitConverter.DoubleToInt64Bits(value);
            return bits ^ ((bits >> 63) >>> 1);
        }
    }
}
