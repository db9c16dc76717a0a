using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>(M₂ − 2M₁²)² for k = 1..depth. The contrast tends to 0 whatever γ is, so its square measures error with no pilot.</summary>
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

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ResampleBlock rows = block;
            Span<double> squared = squares;
            for (int lane = 0; lane < Lanes.Widest; lane += T.Count)
            {
                T first = T.Load(in rows.Sums[lane], 0), second = T.Load(in rows.Sums[lane], Lanes.Widest);
                T weight = T.Load(in rows.Weights[lane], 0);
                double k = rows.FirstK;
                for (int row = 0; row < squared.Length; row++, k++)
                {
                    // Σ(e + d)² = Σe² + d·(Σe + Σ(e + d)).
                    T spacing = rows.Spacing<T>(row, lane), raised = T.MultiplyAdd(spacing, T.Of(k), first), inverse = T.Of(1 / k);
                    second = T.MultiplyAdd(spacing, first + raised, second);
                    first = raised;
                    T contrast = T.MultiplyAdd(first * T.Of(-2), first * inverse, second) * inverse * weight;
                    squared[row] += T.Sum(contrast * contrast);
                }

                T.Store(first, ref rows.Sums[lane], 0);
                T.Store(second, ref rows.Sums[lane], Lanes.Widest);
            }
        }
    }
}
