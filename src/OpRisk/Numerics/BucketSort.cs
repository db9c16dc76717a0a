using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Numerics;

/// <summary>
/// Sorts finite values, largest first, by dealing them into buckets by their leading bits, which for losses act as a
/// logarithm. It takes linear time, where <see cref="Array.Sort(Array)"/> would cost more than a whole bootstrap.
/// </summary>
internal static class BucketSort
{
    private const int InsertionLimit = 24;

    /// <summary>This many values and their buckets fit the first-level cache. More are first dealt coarsely.</summary>
    private const int CachedLength = 2048;
    private const int CoarseBuckets = 1024;

    /// <summary>
    /// The fullest bucket that is left to exchanges between neighbours, each round of which is a pass.
    /// </summary>
    private const int ExchangeLimit = 6;

    private const int LeastPerThread = 20_000;
    private const int BucketsPerChunk = 16;

    public static void Descending(Span<double> values)
    {
        if (values.Length <= InsertionLimit) InsertionSort(values);
        else if (values.Length <= CachedLength) SortInCache(values);
        else SortCoarsely(values);
    }

    /// <summary>The same on several threads: each deals a part of the values, and then they share out the buckets.</summary>
    public static void Descending(Memory<double> values, Execution execution)
    {
        int parts = Math.Min(execution.MaxDegreeOfParallelism, values.Length / LeastPerThread);
        if (parts < 2)
        {
            Descending(values.Span);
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

                if (end - start > 1) Descending(values.Span[start..end]);
            }
        });
        ArrayPool<double>.Shared.Return(dealt);
    }

    private static void SortCoarsely(Span<double> values)
    {
        if (Buckets.Spanning(values, CoarseBuckets) is not { } buckets) return;
        double[] dealt = ArrayPool<double>.Shared.Rent(values.Length);
        Span<int> ends = stackalloc int[CoarseBuckets];
        Deal(values, dealt, buckets, ends);
        SortBuckets(dealt, ends, largerThan: 1);
        dealt.AsSpan(0, values.Length).CopyTo(values);
        ArrayPool<double>.Shared.Return(dealt);
    }

    /// <summary>With a bucket for each value, dealing leaves every value a few places from its own.</summary>
    [SkipLocalsInit]
    [MethodImpl(Lanes.KernelOptions)]
    private static void SortInCache(Span<double> values)
    {
        int count = (int)BitOperations.RoundUpToPowerOf2((uint)values.Length);
        if (Buckets.Spanning(values, count) is not { } buckets) return;
        Span<int> ends = stackalloc int[count];
        ends.Clear();
        var exchanges = new Exchanges(stackalloc double[Exchanges.SpaceFor(values.Length)], values);
        int fullest = Deal(values, exchanges.Input, buckets, ends);
        if (fullest > ExchangeLimit) SortBuckets(exchanges.Input, ends, largerThan: ExchangeLimit);
        exchanges.Rounds = Math.Min(fullest, ExchangeLimit);
        Lanes.Run(ref exchanges);
    }

    [MethodImpl(Lanes.KernelOptions)]
    private static void SortBuckets(Span<double> dealt, ReadOnlySpan<int> ends, int largerThan)
    {
        int start = 0;
        foreach (int end in ends)
        {
            if (end - start > largerThan) Descending(dealt[start..end]);
            start = end;
        }
    }

    /// <summary>Deals values into buckets, notes where each ends, and returns the size of the fullest.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    private static int Deal(ReadOnlySpan<double> values, Span<double> destination, Buckets buckets, Span<int> ends)
    {
        ReadOnlySpan<long> source = MemoryMarshal.Cast<double, long>(values);
        Span<long> target = MemoryMarshal.Cast<double, long>(destination);
        foreach (long bits in source) ends[buckets.Of(bits)]++;
        int fullest = TensorPrimitives.Max<int>(ends);
        int start = 0;
        foreach (ref int end in ends) (end, start) = (start, start + end);
        foreach (long bits in source) target[ends[buckets.Of(bits)]++] = bits;
        return fullest;
    }

    [MethodImpl(Lanes.KernelOptions)]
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

    /// <summary>
    /// Odd-even transposition: in each round every second pair of neighbours is put in order, with no branch. As many
    /// rounds as a bucket has values sort it. Two rows take turns as the source, each between infinities.
    /// </summary>
    private ref struct Exchanges(Span<double> space, Span<double> sorted) : IKernel
    {
        private const int Margin = 2 * Lanes.Widest;

        private readonly Span<double> space = space;
        private readonly Span<double> sorted = sorted;

        public int Rounds { get; set; }

        public readonly Span<double> Input => space.Slice(1, sorted.Length);

        public static int SpaceFor(int length) => 2 * (length + Margin);

        [MethodImpl(Lanes.KernelOptions)]
        public readonly void Run<T>()
            where T : struct, ILanes<T>
        {
            ReadOnlySpan<double> parities = [0, 1, 0, 1, 0, 1, 0, 1, 0];
            int length = sorted.Length;
            Span<double> from = space[..(length + Margin)];
            Span<double> to = space[(length + Margin)..];
            from[0] = to[0] = double.PositiveInfinity;
            from[(length + 1)..].Fill(double.NegativeInfinity);
            to[(length + 1)..].Fill(double.NegativeInfinity);
            for (int round = 0; round < Rounds; round++)
            {
                ref double source = ref from[1];
                ref double target = ref to[1];
                for (nint i = 0; i < length; i += T.Count)
                {
                    T isFirst = T.LessThan(T.Of(0), T.Load(in parities[0], (i + round) & 1));
                    T value = T.Load(in source, i);
                    T larger = T.Max(value, T.Load(in source, i + 1));
                    T smaller = T.Min(value, T.Load(in source, i - 1));
                    T.Store(T.Select(isFirst, larger, smaller), ref target, i);
                }

                Span<double> swapped = from;
                from = to;
                to = swapped;
            }

            from.Slice(1, length).CopyTo(sorted);
        }
    }

    /// <summary>Buckets of equal width in the values' bits, the largest values first.</summary>
    private readonly record struct Buckets(long Top, int Shift)
    {
        /// <summary>At most <paramref name="count"/> buckets, a power of two; null when all the values are equal.</summary>
        public static Buckets? Spanning(ReadOnlySpan<double> values, int count)
        {
            long top = Key(BitConverter.DoubleToInt64Bits(TensorPrimitives.Max(values)));
            ulong range = (ulong)(top - Key(BitConverter.DoubleToInt64Bits(TensorPrimitives.Min(values))));
            return range == 0 ? null : new(top, Math.Max(0, BitOperations.Log2(range) + 1 - BitOperations.Log2((uint)count)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(long bits) => (int)((Top - Key(bits)) >>> Shift);

        /// <summary>An integer that rises with the double that has these bits.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static long Key(long bits) => bits ^ ((bits >> 63) >>> 1);
    }
}
