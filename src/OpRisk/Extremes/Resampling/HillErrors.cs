using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>
/// The error of each resample's Hill path about a pilot: its square for k = 1..depth, then, if wanted, the error itself. With
/// both, the mean squared error about any other pilot follows without drawing again.
/// </summary>
internal sealed class HillErrors(int depth, double pilot, bool withBias) : IResampleStatistic
{
    public int Depth => depth;

    public int Length => withBias ? 2 * depth : depth;

    public void Add(ResampleBlock block, Span<double> totals)
    {
        Range rows = (block.FirstK - 1)..block.LastK;
        var kernel = new Kernel(block, pilot, totals[rows], withBias ? totals[depth..][rows] : []);
        Lanes.Run(ref kernel);
    }

    private readonly ref struct Kernel(ResampleBlock block, double pilot, Span<double> squares, Span<double> errors) : IKernel
    {
        private readonly ResampleBlock block = block;
        private readonly Span<double> squares = squares;
        private readonly Span<double> errors = errors;

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ResampleBlock rows = block;
            Span<double> squared = squares, plain = errors;
            for (int lane = 0; lane < Lanes.Widest; lane += T.Count)
            {
                T sum = T.Load(in rows.Sums[lane], 0), weight = T.Load(in rows.Weights[lane], 0), target = T.Of(-pilot);
                double k = rows.FirstK;
                for (int row = 0; row < squared.Length; row++, k++)
                {
                    // Lowering the threshold by one spacing raises all k log-excesses by it.
                    sum = T.MultiplyAdd(rows.Spacing<T>(row, lane), T.Of(k), sum);
                    T error = T.MultiplyAdd(sum, T.Of(1 / k), target) * weight;
                    squared[row] += T.Sum(error * error);
                    if (row < plain.Length) plain[row] += T.Sum(error);
                }

                T.Store(sum, ref rows.Sums[lane], 0);
            }
        }
    }
}
