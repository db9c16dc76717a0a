using System.Runtime.CompilerServices;
using OpRisk.Copulas;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// The copula's simulated years, as positions in a <see cref="QuantileTable"/>. Any block of them can be drawn again.
/// </summary>
internal sealed class JointYears
{
    public const int BlockSize = 128;

    private readonly IMultivariateCopula? copula;
    private readonly long seed;

    // Where each cell's positions start in a block, and how far apart they are.
    private readonly (int Start, int Stride)[] layout;

    /// <param name="copula">The copula; null if every cell is independent.</param>
    /// <param name="coordinates">Each cell's coordinate in it; −1 for a cell that is independent of the others.</param>
    /// <param name="seed">The seed.</param>
    public JointYears(IMultivariateCopula? copula, int[] coordinates, long seed)
    {
        (this.copula, this.seed) = (copula, seed);
        int free = Dimension;
        layout = [.. coordinates.Select(coordinate => coordinate >= 0 ? (coordinate, Dimension) : (BlockSize * free++, 1))];
    }

    public int Cells => layout.Length;

    public bool CanCondition => copula is null or IConditionalCopula;

    private int Dimension => copula?.Dimension ?? 0;

    public Block NewBlock() => new(this);

    /// <summary>Each cell's positions in the first years.</summary>
    public float[][] FirstPositions(int count, Execution execution)
    {
        float[][] byCell = [.. layout.Select(_ => new float[count])];
        ChunkedLoop.For(ChunkedLoop.ChunkCount(count, BlockSize), execution, NewBlock, (index, block) =>
        {
            block.Draw(index);
            int first = index * BlockSize;
            for (int cell = 0; cell < byCell.Length; cell++)
            {
                Span<float> years = byCell[cell].AsSpan(first, Math.Min(BlockSize, count - first));
                for (int year = 0; year < years.Length; year++) years[year] = (float)block.Position(year, cell);
            }
        });
        return byCell;
    }

    /// <summary>One thread's view of one block of years at a time.</summary>
    internal sealed class Block(JointYears years)
    {
        private readonly RandomStream random = new(0, 0);
        private readonly double[] positions = new double[BlockSize * years.Cells];

        public void Draw(int block)
        {
            random.Restart(years.seed, block);
            Span<double> joined = positions.AsSpan(0, BlockSize * years.Dimension);
            years.copula?.Samples(random, joined);
            if (!double.IsFinite(System.Numerics.Tensors.TensorPrimitives.Sum(joined)))
                throw new ArgumentException("The copula's sampler gave a value that is not a number.");
            random.FillUniform(positions.AsSpan(joined.Length));
            QuantileTable.ToPositions(positions);
        }

        /// <summary>Draws years in which one cell's uniform may be known.</summary>
        /// <param name="stream">The block's random stream.</param>
        /// <param name="choose">From a year of the block and a random uniform, the cell and its uniform.</param>
        [MethodImpl(Lanes.KernelOptions)]
        public void DrawGiven(long stream, Func<int, double, KnownCoordinate> choose)
        {
            random.Restart(years.seed, stream);
            Span<double> uniforms = stackalloc double[BlockSize];
            Span<KnownCoordinate> known = stackalloc KnownCoordinate[BlockSize];
            Span<double> joined = positions.AsSpan(0, BlockSize * years.Dimension);
            random.FillUniform(uniforms);
            random.FillUniform(positions.AsSpan(joined.Length));
            known.Fill(KnownCoordinate.None);
            for (int year = 0; year < BlockSize; year++)
            {
                (int cell, double uniform) = choose(year, uniforms[year]);
                if (cell < 0) continue;
                int start = years.layout[cell].Start;
                if (start < years.Dimension) known[year] = new(start, uniform);
                else positions[start + year] = uniform;
            }

            ((IConditionalCopula?)years.copula)?.SamplesGiven(random, known, joined);
            QuantileTable.ToPositions(positions);
        }

        public double Position(int year, int cell) => positions[years.layout[cell].Start + (year * years.layout[cell].Stride)];

        /// <summary>Adds each cell's loss to the totals of the block's first years.</summary>
        [MethodImpl(Lanes.KernelOptions)]
        public void AddLosses(QuantileTable[] tables, Span<double> totals)
        {
            for (int cell = 0; cell < tables.Length; cell++)
            {
                QuantileTable table = tables[cell];
                (int index, int stride) = years.layout[cell];
                for (int year = 0; year < totals.Length; year++, index += stride) totals[year] += table.At(positions[index]);
            }
        }
    }
}
