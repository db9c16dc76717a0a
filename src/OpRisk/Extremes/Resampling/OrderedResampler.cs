using System.Buffers;
using System.Runtime.CompilerServices;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>
/// Draws resamples, with replacement, that come out already in descending order. The running sums of size + 1 exponentials, over
/// their total, are uniform order statistics, and so index the sorted data in order. A group of resamples runs side by side, in
/// blocks that fit the first-level cache: each block's total is a Gamma draw, which the block's own exponentials then divide.
/// </summary>
/// <param name="logs">The logarithms of the data, descending.</param>
/// <param name="size">The size of a resample; at least 10.</param>
/// <param name="replicates">The number of resamples.</param>
/// <param name="seed">The same seed gives the same resamples, whatever the statistic.</param>
internal sealed class OrderedResampler(ReadOnlyMemory<double> logs, int size, int replicates, long seed)
{
    public const int MaxReplicates = 1_000_000;

    private const int Width = ResampleBlock.Width;
    private const int BlockRows = 96;
    private const int ChunkRows = 2048;

    private static readonly GammaDistribution FullBlock = new(BlockRows, 1);

    /// <summary>The largest k that a statistic may ask for: four fifths of the size.</summary>
    public int MaxK { get; } = (int)(4L * size / 5);

    public int Size => size;

    /// <summary>The order statistics that are drawn: MaxK + 1, made even.</summary>
    private int Rows => (MaxK + 2) & -2;

    private int Blocks => ChunkedLoop.ChunkCount(Rows, BlockRows);

    private GammaDistribution LastBlock => field ??= new(Rows - ((Blocks - 1) * BlockRows), 1);

    private GammaDistribution Remainder => field ??= new(size + 1 - Rows, 1);

    /// <summary>The statistic's totals over all resamples, divided by their number.</summary>
    public double[] Average(IResampleStatistic statistic, Execution execution)
    {
        int groups = ChunkedLoop.ChunkCount(replicates, Width), groupsPerChunk = Math.Max(1, ChunkRows / size);
        var total = new OrderedTotal(statistic.Length);
        int chunks = ChunkedLoop.ChunkCount(groups, groupsPerChunk);
        ChunkedLoop.For(chunks, execution, () => new RandomStream(seed, 0), (chunk, random) =>
        {
            double[] part = total.Borrow(), edges = ArrayPool<double>.Shared.Rent((Blocks + 2) * Width);
            for (int group = chunk * groupsPerChunk; group < Math.Min(groups, (chunk + 1) * groupsPerChunk); group++)
            {
                random.Restart(seed, group);
                DrawEdges(random, edges.AsSpan(0, (Blocks + 2) * Width));
                int active = Math.Min(Width, replicates - (group * Width));
                AddGroup(random, edges, active, statistic, part.AsSpan(0, statistic.Length), execution);
            }

            ArrayPool<double>.Shared.Return(edges);
            total.Add(chunk, part);
        });
        return total.Mean(replicates);
    }

    /// <summary>Part of a stack buffer that starts on a cache line; a wide load across two lines costs double.</summary>
    private static unsafe Span<double> Aligned(Span<double> onStack)
    {
        fixed (double* start = onStack) return onStack.Slice(
            (int)(-(nint)start & 63) / sizeof(double), onStack.Length - Lanes.Widest);
    }

    /// <summary>
    /// Rows of the positions in the data at which the blocks begin and the last one ends; then a row of scratch.
    /// </summary>
    private void DrawEdges(RandomStream random, Span<double> edges)
    {
        edges[..Width].Clear();
        FullBlock.Samples(random, edges[Width..^(2 * Width)]);
        LastBlock.Samples(random, edges[^(2 * Width)..^Width]);
        Remainder.Samples(random, edges[^Width..]);
        var kernel = new Edges(edges, logs.Length);
        Lanes.Run(ref kernel);
    }

    private void AddGroup(
        RandomStream random, double[] edges, int active, IResampleStatistic statistic, Span<double> totals, Execution execution)
    {
        const int SumsLength = ResampleBlock.Powers * Width;
        // Each of two buffers has a row for the last values of the block before, and then a block.
        const int BufferLength = (1 + BlockRows) * Width;
        Span<double> memory = Aligned(stackalloc double[Width + SumsLength + (2 * BufferLength) + Lanes.Widest]);
        Span<double> weights = memory[..Width];
        Span<double> sums = memory.Slice(Width, SumsLength);
        Span<double> buffers = memory[(Width + SumsLength)..];
        weights[..active].Fill(1);

        int blocks = (statistic.Depth / BlockRows) + 1;
        scoped Span<double> before = [];
        for (int step = 0; step <= blocks; step++)
        {
            execution.CancellationToken.ThrowIfCancellationRequested();
            Span<double> buffer = buffers.Slice(step % 2 * BufferLength, BufferLength);
            int rows = step < blocks ? Math.Min(BlockRows, Rows - (step * BlockRows)) : 0;
            Span<double> block = buffer.Slice(Width, rows * Width);
            buffer[..Width].Clear();
            var kernel = new Placement(random, block, edges.AsSpan(step * Width, 2 * Width), before, logs.Span);
            Lanes.Run(ref kernel);
            if (step > 0)
            {
                int first = (step - 1) * BlockRows;
                int used = Math.Min(BlockRows, statistic.Depth + 1 - first) * Width;
                Span<double> fetched = buffers.Slice((step - 1) % 2 * BufferLength, Width + used);
                statistic.Add(new(first == 0 ? fetched[Width..] : fetched, Math.Max(first, 1), sums, weights), totals);
                before[^Width..].CopyTo(buffer);
            }

            before = block;
        }
    }

    /// <summary>Replaces rows by their running sums, scaled so that the last row is the number of values.</summary>
    private readonly ref struct Edges(Span<double> rows, int count) : IKernel
    {
        private readonly Span<double> rows = rows;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int lane = 0; lane < Width; lane += T.Count)
            {
                T sum = T.Of(0);
                for (int i = lane; i < rows.Length; i += Width) T.Store(sum += T.Load(in rows[i], 0), ref rows[i], 0);
                T scale = T.Of(count) / sum;
                for (int i = lane; i < rows.Length; i += Width) T.Store(T.Load(in rows[i], 0) * scale, ref rows[i], 0);
            }
        }
    }
}
