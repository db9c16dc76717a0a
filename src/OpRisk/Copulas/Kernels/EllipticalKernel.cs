using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>The bivariate t copula, and with the normal margin the Gaussian one.</summary>
internal sealed class EllipticalKernel(double rho, StudentT margin) : CopulaKernel
{
    private static readonly GaussLegendreRule Legendre = new(0, 1, 8);

    private readonly double residualVariance = (1 - rho) * (1 + rho);

    /// <summary>The distribution of the second score given the first, once it is standardised.</summary>
    public StudentT Conditional => field ??= margin.IsNormal ? margin : new(margin.DegreesOfFreedom + 1);

    private EllipticalLaw Law => field ??= new(Cholesky.Of([[1], [rho, 1]])!, margin);

    private double ConditionalScale => Math.Sqrt(residualVariance * margin.DegreesOfFreedom / (margin.DegreesOfFreedom + 1));

    public static double CheckRho(double rho) =>
        Math.Abs(rho) <= 1 - 1e-15
            ? rho
            : throw Guard.OutOfRange(nameof(rho), rho, "lie between -1 and 1, at least 1e-15 from each");

    /// <summary>
    /// Integrates ∂C/∂ρ up from the lower Fréchet bound at ρ = −1, in s = atanh ρ. Every term is positive, so the tails keep
    /// their relative accuracy.
    /// </summary>
    public override double Cdf(Coordinate u, Coordinate v)
    {
        EllipticalScore first = EllipticalScore.Of(margin, u), second = EllipticalScore.Of(margin, v);
        double widest = Math.Max(first.Spread, second.Spread), a = first.ScaledBy(widest), b = second.ScaledBy(widest);
        double gap = 0.25 * (a - b) * (a - b), sum = 0.25 * (a + b) * (a + b), top = Math.Atanh(rho),
            bottom = Math.Min(top, 0) - 40;
        double peak = sum > 0 ? Math.Clamp(0.25 * Math.Log(sum / gap), bottom, top) : bottom;
        Span<double> points = [bottom, top - 12, top - 4, top - 1, top - 0.1, top - 0.003, top, Math.Max(peak - 1, bottom), peak];
        points.Sort();
        return LowerBound(u, v) + (Quadrature.Integrate(Slope, points, 1e-11) / Math.PI);

        double Slope(double s)
        {
            double rise = Math.Exp(s), ratio = rise * rise, squares = (1 + ratio) * (gap + (sum / ratio));
            return Math.Exp(-0.5 * margin.DegreesOfFreedom * margin.Spread(Math.Sqrt(squares), 0.5 * widest)) * rise
                / (1 + ratio);
        }
    }

    public override double DensityLn(Coordinate u, Coordinate v) =>
        Law.DensityLn([EllipticalScore.Of(margin, u), EllipticalScore.Of(margin, v)]);

    public override double ConditionalLn(Coordinate u, Coordinate v)
    {
        EllipticalScore a = EllipticalScore.Of(margin, u), b = EllipticalScore.Of(margin, v);
        double widest = Math.Max(a.Spread, b.Spread);
        return Conditional.CdfLn((b.ScaledBy(widest) - (rho * a.ScaledBy(widest))) / ConditionalScale, 0.5 * (widest - a.Spread));
    }

    public override double InverseConditional(Coordinate u, Coordinate probability)
    {
        EllipticalScore a = EllipticalScore.Of(margin, u), shock = EllipticalScore.Of(Conditional, probability);
        return Math.Exp(margin.CdfLn((rho * a.Bounded) + (ConditionalScale * shock.ScaledBy(0)), 0.5 * a.Spread));
    }

    public override double? ChanceOfZeroAt(double edge)
    {
        double towardsZero = edge == 0 ? rho : -rho;
        if (margin.IsNormal) return rho == 0 ? null : towardsZero > 0 ? 1 : 0;
        return Math.Exp(Conditional.CdfLn(towardsZero * Math.Sqrt(margin.DegreesOfFreedom) / ConditionalScale));
    }

    public override void Samples(Random random, Span<double> destination) => Law.Samples(random, destination);

    public override void DensitiesLn(CopulaColumn u, CopulaColumn v, Span<double> destination)
    {
        double constantLn = margin.PeakLn(2) - (2 * margin.PeakLn(1)) - (0.5 * Math.Log(residualVariance));
        PairMap.Run(u.Scores(margin), v.Scores(margin), destination, new Density(rho, 1 / residualVariance, constantLn, margin));
    }

    /// <summary>The integral of <see cref="Cdf"/> taken down from ρ = ±1, by one fixed rule for all points.</summary>
    public override void Cdfs(CopulaColumn u, CopulaColumn v, Span<double> destination)
    {
        double start = Math.Atanh(Math.Abs(rho));
        (double Ratio, double Weight)[] rule =
        [
            .. from piece in Enumerable.Range(0, Math.Max(1, (int)Math.Ceiling(21 - start)))
               from k in Enumerable.Range(0, Legendre.Order)
               let s = start + piece + Legendre.GetAbscissa(k)
               select (Math.Exp(Math.CopySign(2 * s, rho)), Legendre.GetWeight(k) / (Math.Tau * Math.Cosh(s))),
        ];
        PairMap.Run(u.Scores(margin), v.Scores(margin), destination, new DistanceFromBound(rule, margin));
        for (int i = 0; i < u.Count; i++)
            destination[i] = double.IsNegative(rho)
                ? LowerBound(u[i], v[i]) + destination[i]
                : Math.Exp(-Math.Max(u.X[i], v.X[i])) - destination[i];
    }

    /// <summary>ν·ln(1 + squares/ν).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Depth<T>(T squares, StudentT margin)
        where T : struct, ILanes<T> =>
        margin.IsNormal ? squares : T.Of(margin.DegreesOfFreedom) * LaneCalls.Log1P(squares * T.Of(1 / margin.DegreesOfFreedom));

    private readonly struct Density(double rho, double precision, double constantLn, StudentT margin) : IPairFunction
    {
        [MethodImpl(Lanes.KernelOptions)]
        public T Apply<T>(T a, T b)
            where T : struct, ILanes<T>
        {
            double inverse = 1 / margin.DegreesOfFreedom;
            T residual =
                T.MultiplyAdd(T.Of(-rho), a, b),
                joint = Depth(T.MultiplyAdd(residual * residual, T.Of(precision), a * a), margin);
            return T.Of(constantLn) + (T.Of(0.5 + (0.5 * inverse)) * (Depth(a * a, margin) + Depth(b * b, margin)))
                - (T.Of(0.5 + inverse) * joint);
        }
    }

    private readonly struct DistanceFromBound((double Ratio, double Weight)[] rule, StudentT margin) : IPairFunction
    {
        [MethodImpl(Lanes.KernelOptions)]
        public T Apply<T>(T a, T b)
            where T : struct, ILanes<T>
        {
            T gap = T.Of(0.25) * (a - b) * (a - b), sum = T.Of(0.25) * (a + b) * (a + b), total = T.Of(0);
            foreach ((double ratio, double weight) in rule)
            {
                T squares = T.MultiplyAdd(gap, T.Of(1 + ratio), sum * T.Of(1 + (1 / ratio)));
                total = T.MultiplyAdd(T.Of(weight), LaneMath.Exp(T.Max(T.Of(-0.5) * Depth(squares, margin), T.Of(-100))), total);
            }

            return total;
        }
    }
}
