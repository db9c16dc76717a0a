using System.Runtime.CompilerServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;
using static OpRisk.Copulas.Kernels.LaneCalls;

namespace OpRisk.Copulas;

/// <summary>The Frank copula, C = −ln(1 + (e^−θu − 1)(e^−θv − 1)/(e^−θ − 1))/θ. It has no tail dependence.</summary>
/// <param name="theta">θ, from −1e6 to 1e6. Its sign is that of the dependence, and 0 is independence.</param>
/// <exception cref="ArgumentOutOfRangeException">θ is outside its range.</exception>
public sealed class FrankCopula(double theta) : BivariateCopula(new Formulas(theta))
{
    // Below this size the Debye forms cancel, and their series are exact to rounding.
    private const double SeriesLimit = 0.1;

    /// <summary>θ.</summary>
    public double Theta { get; } = Guard.InRange(theta, -UnitCube.LargestTheta, UnitCube.LargestTheta);

    /// <inheritdoc/>
    public override double KendallTau =>
        Math.Abs(Theta) < SeriesLimit ? Series(9, 900, 52_920, 2_721_600) : Math.Sign(Theta) - (4 * (1 - Debye(1)) / Theta);

    /// <inheritdoc/>
    public override double SpearmanRho =>
        Math.Abs(Theta) < SeriesLimit
            ? Series(6, 450, 23_520, 1_134_000)
            : Math.Sign(Theta) - (12 * (Debye(1) - Debye(2)) / Theta);

    /// <summary>The family and its parameter.</summary>
    public override string ToString() => Invariant($"Frank(theta {Theta:G6})");

    private double Series(params ReadOnlySpan<double> divisors)
    {
        double sum = 0;
        for (int k = divisors.Length - 1; k >= 0; k--) sum = (1 / divisors[k]) - (Theta * Theta * sum);
        return Theta * sum;
    }

    private double Debye(int order) =>
        order * Quadrature.Integrate(z => Math.Pow(z, order) / Accurate.ExpM1(z), 0, Math.Min(Math.Abs(Theta), 50), 1e-14)
            / Math.Pow(Math.Abs(Theta), order);

    /// <summary>Written for |θ| with g(z) = (1 − e^−|θ|z)/|θ|. Given U, a negative θ is the same as |θ| at 1 − u.</summary>
    private sealed class Formulas(double given) : LaneKernel
    {
        private readonly double theta = Math.Max(Math.Abs(given), NearlyZero);
        private readonly double whole = Accurate.ShapeExp(-Math.Abs(given), 1);
        private readonly double wholeLn = Math.Log(Accurate.ShapeExp(-Math.Abs(given), 1));

        public override double Cdf(Coordinate u, Coordinate v)
        {
            double second = Accurate.ShapeExp(-theta, v.Value), ratio = Accurate.ShapeExp(-theta, u.Value) / whole * second;
            if (given >= 0)
                return theta * ratio < 0.5
                    ? Accurate.ShapeLog(-theta, ratio)
                    : u.Value + ((Math.Log(whole / second) + ConditionalLn(u, v)) / theta);
            double exponent = theta * (u.Value - v.Complement);
            return exponent < 500
                ? Accurate.ShapeLog(theta, ratio * Math.Exp(exponent))
                : (exponent + Math.Log(theta * ratio)) / theta;
        }

        [MethodImpl(Lanes.KernelOptions)]
        protected override T DensityLn<T>(in LanePoint<T> point)
        {
            T odds = SurvivalOddsLn(point, out T gap, out T riseLn);
            return T.Of(wholeLn) + gap - (T.Of(2) * (riseLn + SoftPlus(odds)));
        }

        [MethodImpl(Lanes.KernelOptions)]
        protected override T ConditionalLn<T>(in LanePoint<T> point) => -SoftPlus(SurvivalOddsLn(point, out _, out _));

        [MethodImpl(Lanes.KernelOptions)]
        protected override T InverseConditional<T>(in LanePoint<T> point)
        {
            // e^θv = (1 + o)/(e^−θ + o), with the odds o = e^−θu(1 − p)/p. That is 1 + θ·g(1)/(e^−θ + o).
            T oddsLn = point.Y + Log(-ExpM1(-point.Y)) - (T.Of(theta) * First(point));
            return SoftPlus(T.Of(Math.Log(theta) + wholeLn) - LogSumExp(T.Of(-theta), oddsLn)) * T.Of(1 / theta);
        }

        /// <summary>ln((1 − h)/h) for h = P(V ≤ v | U = u), with its parts θ(u − v) and ln g(v).</summary>
        [MethodImpl(Lanes.KernelOptions)]
        private T SurvivalOddsLn<T>(in LanePoint<T> point, out T gap, out T riseLn)
            where T : struct, ILanes<T>
        {
            T v = Exp(-point.Y);
            gap = T.Of(theta) * (First(point) - v);
            riseLn = RiseLn(v);
            return gap + RiseLn(-ExpM1(-point.Y)) - riseLn;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T First<T>(in LanePoint<T> point)
            where T : struct, ILanes<T> => given < 0 ? -ExpM1(-point.X) : Exp(-point.X);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T RiseLn<T>(T z)
            where T : struct, ILanes<T> =>
            Log(T.Select(T.LessThan(z, T.Of(1e-17 / theta)), z, ExpM1(T.Of(-theta) * z) * T.Of(-1 / theta)));
    }
}
