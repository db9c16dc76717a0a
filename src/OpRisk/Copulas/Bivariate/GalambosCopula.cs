using System.Runtime.CompilerServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;
using static OpRisk.Copulas.Kernels.LaneCalls;

namespace OpRisk.Copulas;

/// <summary>The Galambos (negative logistic) copula: A(t) = 1 − (t^−θ + (1 − t)^−θ)^(−1/θ), with λu = 2^(−1/θ).</summary>
/// <param name="theta">θ, from 0 (independence) to 1e6. It is dep of the model "neglog" in R's evd.</param>
/// <exception cref="ArgumentOutOfRangeException">θ is outside its range.</exception>
public sealed class GalambosCopula(double theta)
    : ExtremeValueCopula(Guard.InRange(theta, 0, UnitCube.LargestTheta), new Formulas(theta))
{
    /// <summary>The family and its parameter.</summary>
    public override string ToString() => Invariant($"Galambos(theta {Theta:G6})");

    private sealed class Formulas(double given) : ExtremeValueKernel
    {
        private readonly double theta = Math.Max(given, NearlyZero);
        private readonly double onePlusLn = Accurate.Log1P(given);
        private readonly double powerLn = Accurate.Log1P(1 / Math.Max(given, NearlyZero));

        protected override bool IsIndependent => theta == NearlyZero;

        [MethodImpl(Lanes.KernelOptions)]
        protected override PickandsTerms<T> Terms<T>(in LanePoint<T> point)
        {
            T power = T.Of(1 + (1 / theta)), logRatio = point.LnX - point.LnY, distance = T.Of(theta) * T.Abs(logRatio);
            T soft = SoftPlus(-distance), near = power * soft, far = power * (soft + distance), shareLn = -soft * T.Of(1 / theta);
            // The larger coordinate has the far exponent. The near one underflows, where its logarithm is known.
            T bySmaller = T.Select(T.LessThan(distance, T.Of(37 + powerLn)), LogOneMinusDecay(near), T.Of(powerLn) - distance);
            T byLarger = LogOneMinusDecay(far), xSmaller = T.LessThan(logRatio, T.Of(0));
            T mixedLn = T.Of(onePlusLn) - near - far - shareLn - T.Min(point.LnX, point.LnY);
            return new(T.Min(point.X, point.Y) * Exp(shareLn), T.Select(xSmaller, bySmaller, byLarger),
                T.Select(xSmaller, byLarger, bySmaller), mixedLn);
        }
    }
}
