using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>
/// The totals for the second-order term at one k: M₁ to M₄; then, as Morita, Bueno and Pires print it, each resample's own
/// β = (√Δ − 1)/γ(k − 1) where that exists, and the count of those where it does.
/// </summary>
internal sealed class SecondOrderMoments(int k) : IResampleStatistic
{
    private const int Width = ResampleBlock.Width;

    public int Depth => k;

    public int Length => ResampleBlock.Powers + 2;

    public void Add(ResampleBlock block, Span<double> totals)
    {
        var kernel = new Kernel(block);
        Lanes.Run(ref kernel);
        if (block.LastK < k) return;
        for (int lane = 0; lane < Width && block.Weights[lane] > 0; lane++)
        {
            ReadOnlySpan<double> sums = block.Sums[lane..];
            for (int power = 0; power < ResampleBlock.Powers; power++) totals[power] += sums[power * Width] / k;
            double delta = LogExcesses.Delta(sums[0] / k, sums[Width] / k, sums[2 * Width] / k, sums[3 * Width] / k);
            double before = sums[0] - (k * Lanes1.Sum(block.Spacing<Lanes1>(k - block.FirstK, lane)));
            double beta = (Math.Sqrt(delta) - 1) * (k - 1) / before;
            // What is left of a sum that was 0 one step earlier is rounding.
            if (!double.IsFinite(beta) || before < 1e-12 * sums[0]) continue;
            totals[^2] += beta;
            totals[^1]++;
        }
    }

    private readonly ref struct Kernel(ResampleBlock block) : IKernel
    {
        private readonly ResampleBlock block = block;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ResampleBlock rows = block;
            int count = rows.LastK - rows.FirstK + 1;
            for (int lane = 0; lane < Width; lane += T.Count)
            {
                ref double sums = ref rows.Sums[lane];
                T s1 = T.Load(in sums, 0), s2 = T.Load(in sums, Width), s3 = T.Load(in sums, 2 * Width);
                T s4 = T.Load(in sums, 3 * Width);
                for (int row = 0; row < count; row++)
                {
                    // The binomial expansions of Σ(e + d)ʲ, each from the sums before the step.
                    T d = rows.Spacing<T>(row, lane), kd = d * T.Of(rows.FirstK + row);
                    s4 += d * ((T.Of(4) * s3) + (d * ((T.Of(6) * s2) + (d * ((T.Of(4) * s1) + kd)))));
                    s3 += d * ((T.Of(3) * s2) + (d * ((T.Of(3) * s1) + kd)));
                    s2 += d * (s1 + s1 + kd);
                    s1 += kd;
                }

                T.Store(s1, ref sums, 0);
                T.Store(s2, ref sums, Width);
                T.Store(s3, ref sums, 2 * Width);
                T.Store(s4, ref sums, 3 * Width);
            }
        }
    }
}
