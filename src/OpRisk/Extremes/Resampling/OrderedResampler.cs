using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>
/// Draws resamples, with replacement, that come out already in descending order. The running sums of size + 1 exponentials, over
/// their total, are uniform order statistics, and so index the sorted data in order. Eight resamples run side by side, one in each
/// lane. A long one goes in blocks that fit the cache: each block's total is a Gamma draw, which its own exponentials then divide.
/// </summary>
/// <param name="logs">The logarithms of the data, descending.</param>
/// <param name="size">The size of a resample.</param>
/// <param name="replicates">The number of resamples.</param>
/// <param name="seed">The same seed gives the same resamples, whatever the statistic.</param>
internal sealed class OrderedResampler(ReadOnlyMemory<double> logs, int size, int replicates, long seed)
{
    public const int MaxReplicates = 1_000_000;

    private const int Width = Lanes.Widest;
    private const int BlockRows = 2048;
    private const int ChunkRows = 8192;

    /// <summary>Up to this size, drawing the unused end of a resample costs less than the Gamma draws that would skip it.</summary>
    private const int ShortSize = 600;

    /// <summary>The largest k that a statistic may ask for: four fifths of the size.</summary>
    public int MaxK { get; } = (int)(4L * size / 5);

    public int Size => size;

    private int Rows => size <= ShortSize ? size + 1 : MaxK + 1;

    /// <summary>The statistic's totals over all resamples, divided by their number.</summary>
    public double[] Average(IResampleStatistic statistic, Execution execution)
    {
        int groups = ChunkedLoop.ChunkCount(replicates, Width), groupsPerChunk = Math.Max(1, ChunkRows / size);
        var total = new OrderedTotal(statistic.Length);
        ChunkedLoop.For(ChunkedLoop.ChunkCount(groups, groupsPerChunk), execution, () => new Scratch(this), (chunk, scratch) =>
        {
            double[] part = total.Borrow(), buffer = ArrayPool<double>.Shared.Rent((Math.Min(Rows, BlockRows) + 1) * Width);
            for (int group = chunk * groupsPerChunk; group < Math.Min(groups, (chunk + 1) * groupsPerChunk); group++)
                AddGroup(group, statistic, scratch, buffer, part.AsSpan(0, statistic.Length));
            ArrayPool<double>.Shared.Return(buffer);
            total.Add(chunk, part);
        });
        return total.Mean(replicates);
    }

    private void AddGroup(int group, IResampleStatistic statistic, Scratch scratch, Span<double> buffer, Span<double> totals)
    {
        scratch.Random.Restart(seed, group);
        DrawEdges(scratch.Random, scratch.Edges);
        Span<double> sums = stackalloc double[ResampleBlock.Powers * Width], weights = stackalloc double[Width];
        weights[..Math.Min(Width, replicates - (group * Width))].Fill(1);
        for (int first = 0; first <= statistic.Depth; first += BlockRows)
        {
            // The buffer's first row carries the last value of the block before.
            Span<double> block = buffer.Slice(Width, Math.Min(BlockRows, Rows - first) * Width);
            scratch.Random.FillUniform(block);
            int used = Math.Min(block.Length, (statistic.Depth + 1 - first) * Width);
            var kernel = new Placement(block, used, scratch.Edges.AsSpan(first / BlockRows * Width, 2 * Width), logs.Span);
            Lanes.Run(ref kernel);
            statistic.Add(new(buffer[(first == 0 ? Width : 0)..(Width + used)], Math.Max(first, 1), sums, weights), totals);
            block[^Width..].CopyTo(buffer);
        }
    }

    /// <summary>For each lane, the positions in the data at which the blocks end, after a row of zeros.</summary>
    private void DrawEdges(RandomStream random, Span<double> edges)
    {
        if (size <= ShortSize)
        {
            edges[Width..].Fill(logs.Length);
            return;
        }

        for (int lane = 0; lane < Width; lane++)
        {
            double sum = 0;
            for (int i = Width + lane, first = 0; first < Rows; i += Width, first += BlockRows)
                edges[i] = sum += Math.Exp(Draw.GammaLn(random, Math.Min(BlockRows, Rows - first)));
            sum += Math.Exp(Draw.GammaLn(random, size + 1 - Rows));
            for (int i = Width + lane; i < edges.Length; i += Width) edges[i] *= logs.Length / sum;
        }
    }

    private sealed class Scratch(OrderedResampler owner)
    {
        public RandomStream Random { get; } = new(0, 0);

        public double[] Edges { get; } = new double[(ChunkedLoop.ChunkCount(owner.Rows, BlockRows) + 1) * Width];
    }

    /// <summary>Turns a block of uniforms into the resampled logarithms, in place.</summary>
    private readonly ref struct Placement(Span<double> block, int used, ReadOnlySpan<double> edges, ReadOnlySpan<double> logs) : IKernel
    {
        private readonly Span<double> block = block;
        private readonly ReadOnlySpan<double> edges = edges;
        private readonly ReadOnlySpan<double> logs = logs;

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double cell = ref MemoryMarshal.GetReference(block), data = ref MemoryMarshal.GetReference(logs);
            int length = block.Length, count = used;
            for (nint lane = 0; lane < Width; lane += T.Count)
            {
                T sum = T.Of(0);
                for (nint i = lane; i < length; i += Width) T.Store(sum -= LaneMath.Log(T.Load(in cell, i)), ref cell, i);

                // Rounding the position less a half leaves its floor in the low bits. The clamp is what makes the read below safe.
                T from = T.Load(in edges[0], lane), scale = (T.Load(in edges[Width], lane) - from) / sum, last = T.Of(logs.Length - 1);
                from -= T.Of(0.5);
                for (nint i = lane; i < count; i += Width)
                    T.Store(T.Min(T.MultiplyAdd(T.Load(in cell, i), scale, from), last) + T.Of(LaneMath.IntegerShift), ref cell, i);
            }

            for (nint i = 0; i < count; i += 4)
            {
                Fetch(ref Unsafe.Add(ref cell, i), ref data);
                Fetch(ref Unsafe.Add(ref cell, i + 1), ref data);
                Fetch(ref Unsafe.Add(ref cell, i + 2), ref data);
                Fetch(ref Unsafe.Add(ref cell, i + 3), ref data);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Fetch(ref double cell, ref double data) =>
            Unsafe.As<double, long>(ref cell) = Unsafe.As<double, long>(ref Unsafe.Add(ref data, (uint)Unsafe.As<double, long>(ref cell)));
    }
}
