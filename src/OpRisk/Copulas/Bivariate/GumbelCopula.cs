using System.Runtime.CompilerServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;
using static OpRisk.Copulas.Kernels.LaneCalls;

namespace OpRisk.Copulas;

/// <summary>The Gumbel (logistic) copula: A(t) = (t^θ + (1 − t)^θ)^(1/θ), with τ = 1 − 1/θ and λu = 2 − 2^(1/θ).</summary>
/// <param name="theta">θ, from 1 (independence) to 1e6. It is 1/dep of the model "log" in R's evd.</param>
/// <exception cref="ArgumentOutOfRangeException">θ is outside its range.</exception>
public sealed class GumbelCopula(double theta)
    : ExtremeValueCopula(Guard.InRange(theta, 1, UnitCube.LargestTheta), new Formulas(theta))
{
    /// <inheritdoc/>
    public override double KendallTau => (Theta - 1) / Theta;

    /// <summary>The family and its parameter.</summary>
    public override string ToString() => Invariant($"Gumbel(theta {Theta:G6})");

    private sealed class Formulas(double theta) : ExtremeValueKernel
    {
        private readonly double surplusLn = Math.Log(theta - 1);

        protected override bool IsIndependent => theta == 1;

        public override void Samples(Random random, Span<double> destination) =>
            new GumbelLaw(theta, 2).Samples(random, destination);

        [MethodImpl(Lanes.KernelOptions)]
        protected override PickandsTerms<T> Terms<T>(in LanePoint<T> point)
        {
            // With z = min/max, ln(1 + z^θ) is split into ln(1 + z) and a change, so that nothing cancels as θ nears 1.
            T zero = T.Of(0), surplus = T.Of(theta - 1), inverse = T.Of(1 / theta), sum = point.X + point.Y;
            T logRatio = point.LnX - point.LnY, smaller = T.Min(point.X, point.Y);
            T plain = Log1P(smaller / T.Max(point.X, point.Y)), change = Log1P(smaller / sum * ExpM1(-surplus * T.Abs(logRatio)));
            T normLn = T.Max(plain + change, zero) * inverse;
            T byX = -surplus * (normLn + T.Max(-logRatio, zero)), byY = -surplus * (normLn + T.Max(logRatio, zero));
            T excess = -sum * ExpM1((change - (surplus * plain)) * inverse);
            return new(excess, byX, byY, T.Of(surplusLn) + byX + byY - T.Max(point.LnX, point.LnY) - normLn);
        }
    }
}
