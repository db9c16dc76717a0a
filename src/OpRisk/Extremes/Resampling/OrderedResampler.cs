using System.Buffers;
using System.Numerics.Tensors;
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
        ChunkedLoop.For(ChunkedLoop.ChunkCount(groups, groupsPerChunk), execution, () => new RandomStream(seed, 0), (chunk, random) =>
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
        for (int i = Width; i < edges.Length; i += Width)
            TensorPrimitives.Add(edges.Slice(i, Width), edges.Slice(i - Width, Width), edges.Slice(i, Width));
        Span<double> scale = edges[^Width..];
        TensorPrimitives.Divide(logs.Length, scale, scale);
        for (int i = Width; i < edges.Length - Width; i += Width)
            TensorPrimitives.Multiply(edges.Slice(i, Width), scale, edges.Slice(i, Width));
    }

    private void AddGroup(
        RandomStream random, double[] edges, int active, IResampleStatistic statistic, Span<double> totals, Execution execution)
    {
        Span<double> memory = Aligned(stackalloc double[((ResampleBlock.Powers + 2 + BlockRows) * Width) + Lanes.Widest]);
        Span<double> weights = memory[..Width], sums = memory.Slice(Width, ResampleBlock.Powers * Width);
        Span<double> rows = memory[(Width + sums.Length)..];
        weights[..active].Fill(1);
        for (int first = 0; first <= statistic.Depth; first += BlockRows)
        {
            execution.CancellationToken.ThrowIfCancellationRequested();
            // The first row carries the last values of the block before.
            Span<double> block = rows.Slice(Width, Math.Min(BlockRows, Rows - first) * Width);
            random.FillUniform(block[(block.Length / 2)..]);
            var kernel = new Placement(block, edges.AsSpan(first / BlockRows * Width, 2 * Width), logs.Span);
            Lanes.Run(ref kernel);
            int used = Math.Min(block.Length / Width, statistic.Depth + 1 - first) * Width;
            statistic.Add(new(rows[(first == 0 ? Width : 0)..(Width + used)], Math.Max(first, 1), sums, weights), totals);
            block[^Width..].CopyTo(rows);
        }
    }
}
