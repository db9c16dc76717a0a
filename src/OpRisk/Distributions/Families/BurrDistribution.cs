using System.Runtime.CompilerServices;
using MathNet.Numerics;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// The Burr distribution of type XII: P(X &gt; x) = (1 + (x/λ)ᶜ)⁻ᵏ for x ≥ 0. Its tail falls as x^(−ck), so ξ = 1/(ck).
/// </summary>
/// <param name="innerShape">c, the power of x; positive. At 1 the distribution is Lomax's.</param>
/// <param name="outerShape">k, the power of the bracket; positive. At 1 the distribution is log-logistic.</param>
/// <param name="scale">λ, in the unit of the losses; positive.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
public sealed class BurrDistribution(double innerShape, double outerShape, double scale) : IDistribution, ILogTails
{
    /// <summary>c, the power of x.</summary>
    public double InnerShape { get; } = Guard.Positive(innerShape);

    /// <summary>k, the power of the bracket.</summary>
    public double OuterShape { get; } = Guard.Positive(outerShape);

    /// <summary>The scale λ.</summary>
    public double Scale { get; } = Guard.Positive(scale);

    /// <inheritdoc/>
    public double Mean => Scaled.Exp(MomentLn(1), Scale);

    /// <inheritdoc/>
    public double Variance
    {
        get
        {
            double secondLn = MomentLn(2);
            if (double.IsInfinity(secondLn)) return Math.Exp(secondLn);
            double varianceLn = secondLn + Accurate.LogOneMinusExp(Math.Min(0, (2 * MomentLn(1)) - secondLn));
            return Math.Pow(Scaled.Exp(0.5 * varianceLn, Scale), 2);
        }
    }

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x)
    {
        if (x == 0) return InnerShape == 1 ? Scaled.Log(OuterShape, Scale) : (1 - InnerShape) * double.PositiveInfinity;
        double powerLn = PowerLn(x);
        if (x < 0) return double.NegativeInfinity;
        return Math.Log(OuterShape) - Scaled.Log(x, InnerShape) - Accurate.SoftPlus(-powerLn) - Hazard(powerLn);
    }

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => Math.Abs(Accurate.ExpM1(-Hazard(PowerLn(x))));

    /// <inheritdoc/>
    public double Survival(double x) => Math.Exp(-Hazard(PowerLn(x)));

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) => AtHazard(-Accurate.Log1P(-Guard.Probability(probability)));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => AtHazard(-Math.Log(Guard.Probability(probability)));

    /// <inheritdoc/>
    public double Sample(Random random) => AtHazard(Draw.Exponential(Guard.NotNull(random)));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Draw.Exponential(Guard.NotNull(random), destination);
        Lanes.Map(destination, destination, new HazardToValue(InnerShape, OuterShape, Scale));
    }

    /// <summary>The distribution and its parameters.</summary>
    public override string ToString() =>
        Invariant($"Burr(inner shape {InnerShape:G6}, outer shape {OuterShape:G6}, scale {Scale:G6})");

    LogTails ILogTails.TailsLn(double x) => LogTails.FromUpper(-Hazard(PowerLn(x)));

    private double PowerLn(double x) => Guard.NotNaN(x) <= 0 ? double.NegativeInfinity : InnerShape * Scaled.Log(x, Scale);

    private double Hazard(double powerLn) => OuterShape * Accurate.SoftPlus(powerLn);

    private double AtHazard(double hazard)
    {
        double bracketLn = hazard / OuterShape;
        return Scaled.Exp((bracketLn + Accurate.LogOneMinusExp(-bracketLn)) / InnerShape, Scale);
    }

    /// <summary>ln E[(X/λ)ⁿ] = ln(Γ(1 + a)·Γ(k − a)/Γ(k)), with a = n/c.</summary>
    private double MomentLn(int order)
    {
        double a = order / InnerShape, k = OuterShape;
        if (!(a < k)) return double.PositiveInfinity;
        if (a > 1e300) return double.NegativeInfinity;
        // Stirling's series, differenced term by term, where two large log-Gammas would cancel.
        double ratioLn = k - a < 1e3
            ? SpecialFunctions.GammaLn(k - a) - SpecialFunctions.GammaLn(k)
            : ((k - a - 0.5) * Accurate.Log1P(-a / k)) + a - (a * Math.Log(k)) + (a / k / (12 * (k - a)));
        return GammaFunctions.FactorialLn(a) + ratioLn;
    }

    private readonly struct HazardToValue(double innerShape, double outerShape, double scale) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            T bracketLn = T.Max(x / T.Of(outerShape), T.Of(1e-307));
            return T.Of(scale) * LaneMath.Exp((bracketLn + LaneMath.Log(-LaneMath.ExpM1(-bracketLn))) / T.Of(innerShape));
        }
    }
}
