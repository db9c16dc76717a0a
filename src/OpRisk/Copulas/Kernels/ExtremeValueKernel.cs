using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;
using static OpRisk.Copulas.Kernels.LaneCalls;

namespace OpRisk.Copulas.Kernels;

/// <summary>What a family says about ℓ(x, y) = (x + y)·A(y/(x + y)), each part in a form that keeps its digits.</summary>
/// <param name="Excess">x + y − ℓ.</param>
/// <param name="ByXLn">ln ∂ℓ/∂x.</param>
/// <param name="ByYLn">ln ∂ℓ/∂y.</param>
/// <param name="MixedLn">ln(−∂²ℓ/∂x∂y).</param>
internal readonly record struct PickandsTerms<T>(T Excess, T ByXLn, T ByYLn, T MixedLn)
    where T : struct, ILanes<T>;

/// <summary>Everything about an extreme-value copula C = e^(−ℓ) follows from its <see cref="Terms"/>.</summary>
internal abstract class ExtremeValueKernel : LaneKernel
{
    // Strong dependence packs an integrand into a log ratio of about 1/θ.
    private static readonly double[] LogRatios = [0, .. Enumerable.Range(-11, 15).Select(k => Math.Pow(4, k))];

    protected abstract bool IsIndependent { get; }

    public double Excess(double x, double y) => Math.Clamp(Lanes1.Sum(Terms(Point(x, y)).Excess), 0, Math.Min(x, y));

    public sealed override double Cdf(Coordinate u, Coordinate v) =>
        Math.Exp(Excess(u.Exponent, v.Exponent) - u.Exponent - v.Exponent);

    public sealed override double Survival(Coordinate u, Coordinate v) =>
        SurvivalFromExcess(u, v, Excess(u.Exponent, v.Exponent));

    public sealed override double? ChanceOfZeroAt(double edge) => IsIndependent ? null : 1 - edge;

    public double KendallTau() => Integral((pickands, slopesLn) => 1 - (Math.Exp(slopesLn) / (pickands * pickands)));

    public double SpearmanRho() => Integral((pickands, _) => (12 / ((1 + pickands) * (1 + pickands))) - 3);

    protected abstract PickandsTerms<T> Terms<T>(in LanePoint<T> point)
        where T : struct, ILanes<T>;

    [MethodImpl(Lanes.KernelOptions)]
    protected sealed override T DensityLn<T>(in LanePoint<T> point)
    {
        PickandsTerms<T> terms = Terms(point);
        return terms.Excess + LogSumExp(terms.ByXLn + terms.ByYLn, terms.MixedLn);
    }

    [MethodImpl(Lanes.KernelOptions)]
    protected sealed override T ConditionalLn<T>(in LanePoint<T> point)
    {
        PickandsTerms<T> terms = Terms(point);
        return T.Min(terms.Excess - point.Y, T.Of(0)) + terms.ByXLn;
    }

    /// <summary>
    /// Newton's method on ln(−ln h), which is nearly linear in ln y, inside a bracket that holds for every family.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    protected sealed override T InverseConditional<T>(in LanePoint<T> point)
    {
        T zero = T.Of(0), half = T.Of(0.5), all = T.OfBits(ulong.MaxValue), done = zero;
        T low = T.Min(point.LnY, zero) + T.Min(point.LnX, zero) - T.Of(3), high = Log(point.X + point.Y);
        T lnY = half * (point.LnX + point.LnY), lastMove = high - low;
        for (int i = 0; i < 100 && T.MaskBits(done) != T.MaskBits(all); i++)
        {
            T y = T.Max(Exp(lnY), T.Of(1e-300));
            PickandsTerms<T> terms = Terms(new LanePoint<T>(point.X, point.LnX, y, lnY));
            T depth = T.Max(y - terms.Excess, zero) - terms.ByXLn, error = Log(depth) - point.LnY;
            T move = error * depth / (y * (Exp(terms.ByYLn) + Exp(terms.MixedLn - terms.ByXLn))), newton = lnY - move;
            T below = T.LessThan(error, zero), close = T.LessThan(T.Abs(error), T.Of(1e-8));
            low = T.Select(below, lnY, low);
            high = T.Select(below, high, lnY);

            // Comparisons with NaN fail, which also leads to a bisection.
            T safe = T.LessThan(low, newton) & T.LessThan(newton, high) & T.LessThan(T.Abs(move), lastMove);
            T next = T.Select(safe, newton, T.Select(close, lnY, half * (low + high)));
            lastMove = T.Select(safe, T.Of(0.7), T.Of(2)) * T.Abs(next - lnY);
            lnY = T.Select(done, lnY, next);
            done = done | close | T.LessThan(high - low, T.Of(4e-16) * (T.Abs(lnY) + T.Of(1)));
        }

        return Exp(-Exp(lnY));
    }

    /// <summary>The integral over t in (0, 1) of a function of A(t) and ln(∂ℓ/∂x·∂ℓ/∂y), which is 0 under independence.</summary>
    private double Integral(Func<double, double, double> function)
    {
        return Math.Clamp(2 * Quadrature.Integrate(AtLogRatio, LogRatios, 1e-12, 1e-15), 0, 1);

        double AtLogRatio(double logRatio)
        {
            double t = 1 / (1 + Math.Exp(logRatio));
            PickandsTerms<Lanes1> terms = Terms(Point(1 - t, t));
            return t * (1 - t) * function(1 - Lanes1.Sum(terms.Excess), Lanes1.Sum(terms.ByXLn + terms.ByYLn));
        }
    }
}
