using System.Runtime.CompilerServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;
using static OpRisk.Copulas.Kernels.LaneCalls;

namespace OpRisk.Copulas;

/// <summary>The Clayton copula, C = (u^−θ + v^−θ − 1)^(−1/θ). Small values cluster; large ones do not.</summary>
/// <param name="theta">θ, from 0 (independence) to 1e6.</param>
/// <exception cref="ArgumentOutOfRangeException">θ is outside its range.</exception>
public sealed class ClaytonCopula(double theta) : BivariateCopula(new Formulas(theta))
{
    /// <summary>θ.</summary>
    public double Theta { get; } = Guard.InRange(theta, 0, UnitCube.LargestTheta);

    /// <inheritdoc/>
    public override double KendallTau => Theta / (Theta + 2);

    /// <summary>Spearman's ρ, by quadrature at each call.</summary>
    public override double SpearmanRho => Theta == 0 ? 0 : Kernel.SpearmanByQuadrature();

    /// <summary>λl = 2^(−1/θ).</summary>
    public override double LowerTailDependence => double.Exp2(-1 / Math.Abs(Theta));

    /// <summary>The family and its parameter.</summary>
    public override string ToString() => Invariant($"Clayton(theta {Theta:G6})");

    private sealed class Formulas(double given) : LaneKernel
    {
        private readonly double theta = Math.Max(given, NearlyZero);
        private readonly double onePlusLn = Accurate.Log1P(given);

        public override double Cdf(Coordinate u, Coordinate v) => Math.Min(u.Value, v.Value) * Math.Exp(-Shortfall(u, v));

        public override double? ChanceOfZeroAt(double edge) => edge == 0 && theta > NearlyZero ? 1 : null;

        public override double Survival(Coordinate u, Coordinate v)
        {
            double product = Accurate.ExpM1(-theta * u.Exponent) * Accurate.ExpM1(-theta * v.Exponent);
            return SurvivalFromExcess(
                u, v, product < 0.5 ? -Accurate.Log1P(-product) / theta : Math.Min(u.Exponent, v.Exponent) - Shortfall(u, v));
        }

        [MethodImpl(Lanes.KernelOptions)]
        protected override T DensityLn<T>(in LanePoint<T> point) =>
            T.Of(onePlusLn) + T.Min(point.X, point.Y) - (T.Of(theta) * T.Abs(point.X - point.Y))
                - (T.Of(1 + (2 * theta)) * Shortfall(point));

        [MethodImpl(Lanes.KernelOptions)]
        protected override T ConditionalLn<T>(in LanePoint<T> point) =>
            T.Of(-1 - theta) * (T.Max(point.Y - point.X, T.Of(0)) + Shortfall(point));

        [MethodImpl(Lanes.KernelOptions)]
        protected override T InverseConditional<T>(in LanePoint<T> point)
        {
            // v^−θ = 1 + u^−θ(p^(−θ/(1 + θ)) − 1), in logarithms.
            T power = T.Of(theta / (1 + theta)) * point.Y;
            return Exp(SoftPlus((T.Of(theta) * point.X) + power + Log(-ExpM1(-power))) * T.Of(-1 / theta));
        }

        private double Shortfall(Coordinate u, Coordinate v) => Lanes1.Sum(Shortfall(Point(u.Exponent, v.Exponent)));

        /// <summary>ln(min(u, v)/C).</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T Shortfall<T>(in LanePoint<T> point)
            where T : struct, ILanes<T> =>
            Log1P(-Exp(T.Of(-theta) * T.Abs(point.X - point.Y)) * ExpM1(T.Of(-theta) * T.Min(point.X, point.Y)))
                * T.Of(1 / theta);
    }
}
