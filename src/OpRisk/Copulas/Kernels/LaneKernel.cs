using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>A copula whose formulas are written once, on a register, and serve both single points and whole samples.</summary>
internal abstract class LaneKernel : CopulaKernel
{
    private const int BlockRows = 256;

    public sealed override double DensityLn(Coordinate u, Coordinate v) => Lanes1.Sum(DensityLn(Point(u.Exponent, v.Exponent)));

    public sealed override double ConditionalLn(Coordinate u, Coordinate v) =>
        Lanes1.Sum(ConditionalLn(Point(u.Exponent, v.Exponent)));

    public sealed override double InverseConditional(Coordinate u, Coordinate probability) =>
        Lanes1.Sum(InverseConditional(Point(u.Exponent, probability.Exponent)));

    public sealed override void DensitiesLn(CopulaColumn u, CopulaColumn v, Span<double> destination)
    {
        var map = new Map(this, conditional: false, u, v, destination);
        Lanes.Run(ref map);
    }

    public sealed override void ConditionalsLn(CopulaColumn u, CopulaColumn v, Span<double> destination)
    {
        var map = new Map(this, conditional: true, u, v, destination);
        Lanes.Run(ref map);
    }

    public override void Samples(Random random, Span<double> destination)
    {
        Span<double> first = stackalloc double[BlockRows], second = stackalloc double[BlockRows];
        for (; !destination.IsEmpty; destination = destination[Math.Min(2 * BlockRows, destination.Length)..])
        {
            int rows = Math.Min(BlockRows, destination.Length / 2), padded = Lanes.Padded(rows);
            Draw.Uniform(random, first[..padded]);
            Draw.Uniform(random, second[..padded]);
            var invert = new Invert(this, first[..padded], second[..padded]);
            Lanes.Run(ref invert);
            for (int i = 0; i < rows; i++)
                (destination[2 * i], destination[(2 * i) + 1]) = (first[i], UnitCube.Inside(second[i]));
        }
    }

    protected static LanePoint<Lanes1> Point(double x, double y)
    {
        (x, y) = (Math.Max(x, 1e-300), Math.Max(y, 1e-300));
        return new(Lanes1.Of(x), Lanes1.Of(Math.Log(x)), Lanes1.Of(y), Lanes1.Of(Math.Log(y)));
    }

    protected abstract T DensityLn<T>(in LanePoint<T> point)
        where T : struct, ILanes<T>;

    protected abstract T ConditionalLn<T>(in LanePoint<T> point)
        where T : struct, ILanes<T>;

    /// <summary>v, from a point whose second coordinate is the conditional probability.</summary>
    protected abstract T InverseConditional<T>(in LanePoint<T> point)
        where T : struct, ILanes<T>;

    private readonly ref struct Map(LaneKernel kernel, bool conditional, CopulaColumn u, CopulaColumn v, Span<double> destination)
        : IKernel
    {
        private readonly Span<double> destination = destination;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            if (u.Count < T.Count)
            {
                for (int i = 0; i < u.Count; i++) Step<Lanes1>(i);
                return;
            }

            // The last register overlaps the one before it.
            for (int i = 0; i < u.Count; i += T.Count) Step<T>(Math.Min(i, u.Count - T.Count));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Step<T>(int i)
            where T : struct, ILanes<T>
        {
            LanePoint<T> point = new(T.Load(in u.X[i], 0), T.Load(in u.LnX[i], 0), T.Load(in v.X[i], 0), T.Load(in v.LnX[i], 0));
            T.Store(conditional ? kernel.ConditionalLn(point) : kernel.DensityLn(point), ref destination[i], 0);
        }
    }

    private readonly ref struct Invert(LaneKernel kernel, Span<double> first, Span<double> second) : IKernel
    {
        private readonly Span<double> first = first;
        private readonly Span<double> second = second;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int i = 0; i < first.Length; i += T.Count)
            {
                T x = -LaneCalls.Log(T.Load(in first[i], 0)), y = -LaneCalls.Log(T.Load(in second[i], 0));
                T.Store(kernel.InverseConditional(new LanePoint<T>(x, LaneCalls.Log(x), y, LaneCalls.Log(y))), ref second[i], 0);
            }
        }
    }
}
