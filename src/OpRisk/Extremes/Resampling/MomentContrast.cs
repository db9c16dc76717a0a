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
            ref double firsts = ref rows.Sums[0], seconds = ref rows.Sums[ResampleBlock.Width];
            ref readonly double weights = ref rows.Weights[0];
            double k = rows.FirstK;
            for (int row = 0; row < squared.Length; row++, k++)
            {
                double inverse = 1 / k;
                T count = T.Of(k), factor = T.Of(-2 * inverse), total = T.Of(0);
                for (nint lane = 0; lane < ResampleBlock.Width; lane += T.Count)
                {
                    // Σ(e + d)² = Σe² + d·(Σe + Σ(e + d)).
                    T spacing = rows.Spacing<T>(row, lane), before = T.Load(in firsts, lane);
                    T first = T.MultiplyAdd(spacing, count, before);
                    T second = T.MultiplyAdd(spacing, before + first, T.Load(in seconds, lane));
                    T.Store(first, ref firsts, lane);
                    T.Store(second, ref seconds, lane);
                    T contrastTimesK = T.MultiplyAdd(first * factor, first, second);
                    total = T.MultiplyAdd(contrastTimesK * T.Load(in weights, lane), contrastTimesK, total);
                }

                squared[row] += T.Sum(total) * (inverse * inverse);
            }
        }
    }
}
