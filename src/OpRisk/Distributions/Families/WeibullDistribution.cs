using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// The Weibull distribution: P(X &gt; x) = exp(−(x/λ)ᵏ) for x ≥ 0. A shape below 1 is heavier than the exponential distribution.
/// </summary>
/// <param name="shape">k; positive.</param>
/// <param name="scale">λ, in the unit of the losses; positive.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
public sealed class WeibullDistribution(double shape, double scale) : IDistribution, ILogTails
{
    /// <summary>The shape k.</summary>
    public double Shape { get; } = Guard.Positive(shape);

    /// <summary>The scale λ.</summary>
    public double Scale { get; } = Guard.Positive(scale);

    /// <inheritdoc/>
    public double Mean => Scaled.Exp(GammaFunctions.FactorialLn(1 / Shape), Scale);

    /// <inheritdoc/>
    public double Variance => double.IsInfinity(Mean)
        ? double.PositiveInfinity
        : Math.Pow(Mean * Math.Sqrt(Accurate.ExpM1(GammaFunctions.CentralBinomialLn(1 / Shape))), 2);

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x)
    {
        if (x == 0) return Shape == 1 ? -Math.Log(Scale) : (1 - Shape) * double.PositiveInfinity;
        double hazardLn = HazardLn(x);
        return double.IsInfinity(hazardLn) ? double.NegativeInfinity : hazardLn - Math.Exp(hazardLn) - Scaled.Log(x, Shape);
    }

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => Math.Abs(Accurate.ExpM1(-Math.Exp(HazardLn(x))));

    /// <inheritdoc/>
    public double Survival(double x) => Math.Exp(-Math.Exp(HazardLn(x)));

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
        Lanes.Map(destination, destination, new HazardToValue(Shape, Scale));
    }

    /// <summary>The distribution and its parameters.</summary>
    public override string ToString() => Invariant($"Weibull(shape {Shape:G6}, scale {Scale:G6})");

    LogTails ILogTails.TailsLn(double x)
    {
        double hazardLn = HazardLn(x);
        return hazardLn < -40 ? LogTails.FromLower(hazardLn) : LogTails.FromUpper(-Math.Exp(hazardLn));
    }

    private double HazardLn(double x) => Guard.NotNaN(x) <= 0 ? double.NegativeInfinity : Shape * Scaled.Log(x, Scale);

    private double AtHazard(double hazard) => Scaled.Exp(Math.Log(hazard) / Shape, Scale);

    private readonly struct HazardToValue(double shape, double scale) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => T.Of(scale) * LaneMath.Exp(LaneMath.Log(x) / T.Of(shape));
    }
}
