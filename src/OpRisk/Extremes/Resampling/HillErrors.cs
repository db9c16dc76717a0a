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
            Span<double> squared = squares;
            Span<double> plain = errors;
            T minusPilot = T.Of(-pilot);
            // Four registers of resamples at a time share one division and one sum across lanes.
            for (int lane = 0; lane < ResampleBlock.Width; lane += 4 * T.Count)
            {
                (Path<T> a, Path<T> b) = (new(rows, lane), new(rows, lane + T.Count));
                (Path<T> c, Path<T> d) = (new(rows, lane + (2 * T.Count)), new(rows, lane + (3 * T.Count)));
                double k = rows.FirstK;
                for (int row = 0; row < squared.Length; row++, k++)
                {
                    ref readonly double logs = ref rows.Threshold(row, lane);
                    (T count, T inverse) = (T.Of(k), T.Of(1 / k));
                    T first = a.Error(T.Load(in logs, 0), count, inverse, minusPilot);
                    T second = b.Error(T.Load(in logs, T.Count), count, inverse, minusPilot);
                    T third = c.Error(T.Load(in logs, 2 * T.Count), count, inverse, minusPilot);
                    T fourth = d.Error(T.Load(in logs, 3 * T.Count), count, inverse, minusPilot);
                    T half = T.MultiplyAdd(second, second, first * first);
                    squared[row] += T.Sum(T.MultiplyAdd(fourth, fourth, T.MultiplyAdd(third, third, half)));
                    if (row < plain.Length) plain[row] += T.Sum(first + second + third + fourth);
                }

                a.Save(rows, lane);
                b.Save(rows, lane + T.Count);
                c.Save(rows, lane + (2 * T.Count));
                d.Save(rows, lane + (3 * T.Count));
            }
        }
    }

    /// <summary>The Hill paths of one register of resamples.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Path<T>(in ResampleBlock block, int lane)
        where T : struct, ILanes<T>
    {
        private readonly T weight = T.Load(in block.Weights[lane], 0);
        private T sum = T.Load(in block.Sums[lane], 0);
        private T threshold = T.Load(in block.Logs[lane], 0);

        /// <summary>Lowering the threshold by one spacing raises all k log-excesses by it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Error(T next, T k, T inverseK, T minusPilot)
        {
            sum = T.MultiplyAdd(threshold - next, k, sum);
            threshold = next;
            return T.MultiplyAdd(sum, inverseK, minusPilot) * weight;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Save(in ResampleBlock block, int lane) => T.Store(sum, ref block.Sums[lane], 0);
    }
}
