using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>
/// (M₂ − 2M₁²)² for k = 1..depth. The contrast tends to 0 whatever γ is, so its square measures error with no pilot.
/// </summary>
internal sealed class MomentContrast(int depth) : IResampleStatistic
{
    public int Depth => depth;

    public int Length => depth;

    public void Add(ResampleBlock block, Span<double> totals)
    {
        var kernel = new Kernel(block, totals[(block.FirstK - 1)..block.LastK]);
        Lanes.Run(ref kernel);
    }

    private readonly ref struct Kernel(ResampleBlock block, Span<double> squares) : IKernel
    {
        private readonly ResampleBlock block = block;
        private readonly Span<double> squares = squares;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ResampleBlock rows = block;
            Span<double> squared = squares;
            // Four registers of resamples at a time share one division and one sum across lanes.
            for (int lane = 0; lane < ResampleBlock.Width; lane += 4 * T.Count)
            {
                (Path<T> a, Path<T> b) = (new(rows, lane), new(rows, lane + T.Count));
                (Path<T> c, Path<T> d) = (new(rows, lane + (2 * T.Count)), new(rows, lane + (3 * T.Count)));
                double k = rows.FirstK;
                for (int row = 0; row < squared.Length; row++, k++)
                {
                    ref readonly double logs = ref rows.Threshold(row, lane);
                    double inverse = 1 / k;
                    (T count, T factor) = (T.Of(k), T.Of(-2 * inverse));
                    T total = a.AddSquare(T.Load(in logs, 0), count, factor, T.Of(0));
                    total = b.AddSquare(T.Load(in logs, T.Count), count, factor, total);
                    total = c.AddSquare(T.Load(in logs, 2 * T.Count), count, factor, total);
                    total = d.AddSquare(T.Load(in logs, 3 * T.Count), count, factor, total);
                    squared[row] += T.Sum(total) * (inverse * inverse);
                }

                a.Save(rows, lane);
                b.Save(rows, lane + T.Count);
                c.Save(rows, lane + (2 * T.Count));
                d.Save(rows, lane + (3 * T.Count));
            }
        }
    }

    /// <summary>The sums of the log-excesses and of their squares, in one register of resamples.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Path<T>(in ResampleBlock block, int lane)
        where T : struct, ILanes<T>
    {
        private readonly T weight = T.Load(in block.Weights[lane], 0);
        private T first = T.Load(in block.Sums[lane], 0);
        private T second = T.Load(in block.Sums[lane], ResampleBlock.Width);
        private T threshold = T.Load(in block.Logs[lane], 0);

        /// <summary>Lowers the threshold, and adds the square of k times the contrast to a total.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T AddSquare(T next, T k, T minusTwoOverK, T total)
        {
            // Σ(e + d)² = Σe² + d·(Σe + Σ(e + d)).
            T spacing = threshold - next;
            T raised = T.MultiplyAdd(spacing, k, first);
            second = T.MultiplyAdd(spacing, first + raised, second);
            first = raised;
            threshold = next;
            T contrastTimesK = T.MultiplyAdd(first * minusTwoOverK, first, second);
            return T.MultiplyAdd(contrastTimesK * weight, contrastTimesK, total);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Save(in ResampleBlock block, int lane)
        {
            T.Store(first, ref block.Sums[lane], 0);
            T.Store(second, ref block.Sums[lane], ResampleBlock.Width);
        }
    }
}
