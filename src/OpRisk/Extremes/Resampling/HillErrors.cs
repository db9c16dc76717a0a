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

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ResampleBlock rows = block;
            Span<double> squared = squares, plain = errors;
            ref double sums = ref rows.Sums[0];
            ref readonly double weights = ref rows.Weights[0];
            T target = T.Of(-pilot);
            double k = rows.FirstK;
            for (int row = 0; row < squared.Length; row++, k++)
            {
                T count = T.Of(k), inverse = T.Of(1 / k), squareTotal = T.Of(0), errorTotal = T.Of(0);
                for (nint lane = 0; lane < ResampleBlock.Width; lane += T.Count)
                {
                    // Lowering the threshold by one spacing raises all k log-excesses by it.
                    T sum = T.MultiplyAdd(rows.Spacing<T>(row, lane), count, T.Load(in sums, lane));
                    T.Store(sum, ref sums, lane);
                    T error = T.MultiplyAdd(sum, inverse, target) * T.Load(in weights, lane);
                    squareTotal = T.MultiplyAdd(error, error, squareTotal);
                    errorTotal += error;
                }

                squared[row] += T.Sum(squareTotal);
                if (row < plain.Length) plain[row] += T.Sum(errorTotal);
            }
        }
    }
}
