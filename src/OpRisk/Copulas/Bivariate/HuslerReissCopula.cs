using System.Runtime.CompilerServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas;

/// <summary>
/// The Hüsler-Reiss copula: A(t) = (1 − t)Φ(1/θ + ½θ ln((1 − t)/t)) + tΦ(1/θ − ½θ ln((1 − t)/t)), with λu = 2Φ(−1/θ).
/// </summary>
/// <param name="theta">θ, from 0 (independence) to 1e6. It is dep of the model "hr" in R's evd.</param>
/// <exception cref="ArgumentOutOfRangeException">θ is outside its range.</exception>
public sealed class HuslerReissCopula(double theta)
    : ExtremeValueCopula(Guard.InRange(theta, 0, UnitCube.LargestTheta), new Formulas(theta))
{
    /// <summary>The family and its parameter.</summary>
    public override string ToString() => Invariant($"Husler-Reiss(theta {Theta:G6})");

    private sealed class Formulas(double given) : ExtremeValueKernel
    {
        private readonly double theta = Math.Max(given, NearlyZero);
        private readonly double constantLn = Math.Log(0.5 * given) + StandardNormal.DensityLn(0);

        protected override bool IsIndependent => theta == NearlyZero;

        [MethodImpl(Lanes.KernelOptions)]
        protected override PickandsTerms<T> Terms<T>(in LanePoint<T> point)
        {
            T shift = T.Of(0.5 * theta) * (point.LnX - point.LnY), a = T.Of(1 / theta) + shift, b = T.Of(1 / theta) - shift;
            T byX = NormalLanes.CdfLn(a, out T beyondA, out _), byY = NormalLanes.CdfLn(b, out T beyondB, out _);
            return new((point.X * beyondA) + (point.Y * beyondB), byX, byY, T.Of(constantLn) - point.LnY - (T.Of(0.5) * a * a));
        }
    }
}
