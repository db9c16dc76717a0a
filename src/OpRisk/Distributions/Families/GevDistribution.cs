using System.Runtime.CompilerServices;
using MathNet.Numerics;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// The generalised extreme-value distribution of a block's maximum: P(X ≤ x) = exp(−(1 + ξ(x − μ)/σ)^(−1/ξ)). Positive ξ is a
/// heavy tail.
/// </summary>
/// <param name="location">μ, the quantile at 1/e.</param>
/// <param name="scale">σ, in the unit of the losses; positive.</param>
/// <param name="shape">
/// ξ; 0 gives the Gumbel distribution. The support ends at μ − σ/ξ: below for ξ &gt; 0, above for ξ &lt; 0.
/// </param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
public sealed class GevDistribution(double location, double scale, double shape) : IDistribution, ILogTails
{
    /// <summary>The location μ.</summary>
    public double Location { get; } = Guard.Finite(location);

    /// <summary>The scale σ.</summary>
    public double Scale { get; } = Guard.Positive(scale);

    /// <summary>The shape ξ.</summary>
    public double Shape { get; } = Guard.Finite(shape);

    /// <inheritdoc/>
    public double Mean => Shape < 1 ? Location + (Scale * StandardMean(Shape)) : double.PositiveInfinity;

    /// <inheritdoc/>
    public double Variance
    {
        get
        {
            if (Shape is >= 0.5 or < -1e4) return double.PositiveInfinity;
            // Γ(1 − 2ξ) − Γ(1 − ξ)² is Γ(1 − ξ)²·expm1(gap), and in the gap the terms of first order in ξ cancel exactly.
            double xi = AwayFromZero(Shape), gammaLn = GammaLn(xi);
            double gap = xi < 0.1 ? GammaFunctions.CentralBinomialLn(-xi) : GammaLn(2 * xi) - (2 * gammaLn);
            return Math.Exp((2 * (Math.Log(Scale) + gammaLn)) + Math.Log(Accurate.ExpM1(gap) / (xi * xi)));
        }
    }

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x)
    {
        double z = Scaled.Score(Guard.NotNaN(x), Location, Scale);
        if (Shape * z < -1) return double.NegativeInfinity;
        double w = Accurate.ShapeLog(Shape, z), rate = Math.Exp(-w);
        if (double.IsInfinity(rate)) return double.NegativeInfinity;
        // At ξ = −1 the density is positive at the upper end, where the general form is 0·∞.
        return -Math.Log(Scale) - rate - (Shape == -1 ? 0 : (1 + Shape) * w);
    }

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => Math.Exp(-ExceedanceRate(x));

    /// <inheritdoc/>
    public double Survival(double x) => Math.Abs(Accurate.ExpM1(-ExceedanceRate(x)));

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) => AtRate(Math.Abs(Math.Log(Guard.Probability(probability))));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => AtRate(Math.Abs(Accurate.Log1P(-Guard.Probability(probability))));

    /// <summary>The value that one block in <paramref name="period"/> exceeds on average: the quantile at 1 − 1/period.</summary>
    /// <param name="period">The return period, in blocks; above 1.</param>
    public double ReturnLevel(double period) => InverseSurvival(1 / ReturnPeriod(period));

    /// <summary>The mean of a block's maximum, given that it is above its quantile at this level; +∞ for ξ ≥ 1.</summary>
    public double ExpectedShortfall(double level)
    {
        double rate = -Math.Log(Guard.Level(level));
        if (Shape >= 1) return double.PositiveInfinity;
        // The series of the incomplete gamma function, as a mean under Poisson weights of terms that hold through ξ = 0.
        double weight = rate * level, variate = -Math.Log(rate), total = 0, sum = 0;
        for (int n = 1; n < rate + (10 * Math.Sqrt(rate)) + 25; weight *= rate / ++n)
        {
            variate += Accurate.ShapeLog(-Shape, 1.0 / n);
            sum += weight * Accurate.ShapeExp(Shape, variate);
            total += weight;
        }

        return Location + (Scale * (sum / total));
    }

    /// <summary>The mean number of losses above x in one block, −ln P(X ≤ x).</summary>
    public double ExceedanceRate(double x) => Math.Exp(-Accurate.ShapeLog(Shape, Scaled.Score(Guard.NotNaN(x), Location, Scale)));

    /// <summary>
    /// The distribution of single losses above a threshold that goes with these maxima: the same ξ, and scale σ + ξ(u − μ).
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The threshold is outside the support.</exception>
    public GpdDistribution ToGpd(double threshold)
    {
        double scaleAbove = Scale + (Shape * (Guard.Finite(threshold) - Location));
        return scaleAbove > 0 && double.IsFinite(scaleAbove)
            ? new(threshold, scaleAbove, Shape)
            : throw Guard.OutOfRange(nameof(threshold), threshold, $"lie inside the support of {this}");
    }

    /// <summary>
    /// The distribution of the largest of several independent blocks; 12 turns monthly maxima into yearly ones.
    /// </summary>
    /// <param name="blocks">The number of blocks; positive, and not necessarily whole.</param>
    public GevDistribution MaximumOf(double blocks) => Pooled(Location, Scale, Shape, Guard.Positive(blocks), nameof(blocks));

    /// <inheritdoc/>
    public double Sample(Random random) => AtRate(Draw.Exponential(Guard.NotNull(random)));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Draw.Exponential(Guard.NotNull(random), destination);
        Lanes.Map(destination, destination, new RateToValue(new(Location, Scale, Shape)));
    }

    /// <summary>The distribution and its parameters.</summary>
    public override string ToString() => Invariant($"GEV(location {Location:G6}, scale {Scale:G6}, shape {Shape:G6})");

    LogTails ILogTails.TailsLn(double x)
    {
        double w = Accurate.ShapeLog(Shape, Scaled.Score(x, Location, Scale));
        return w > 40 ? LogTails.FromUpper(-w) : LogTails.FromLower(-Math.Exp(-w));
    }

    /// <summary>(Γ(1 − ξ) − 1)/ξ for ξ &lt; 1, which is Euler's constant at 0.</summary>
    internal static double StandardMean(double shape) => Accurate.ExpM1(GammaLn(AwayFromZero(shape))) / AwayFromZero(shape);

    internal static double ReturnPeriod(double period) =>
        period > 1 && double.IsFinite(period) ? period : throw Guard.OutOfRange(nameof(period), period, "be finite and above 1");

    /// <summary>
    /// The maximum when the rate of exceedances of <paramref name="location"/> is <paramref name="rate"/> rather than 1.
    /// </summary>
    internal static GevDistribution Pooled(double location, double scale, double shape, double rate, string name)
    {
        double newLocation = location + (scale * Accurate.ShapeExp(shape, Math.Log(rate))),
            newScale = scale * Math.Pow(rate, shape);
        return double.IsFinite(newLocation) && double.IsFinite(newScale) && newScale > 0
            ? new(newLocation, newScale, shape)
            : throw Guard.OutOfRange(name, rate, "keep the location and scale within the range of a double");
    }

    /// <summary>ln Γ(1 − ξ), with its relative digits intact near 0.</summary>
    private static double GammaLn(double shape) =>
        shape < 0.2 ? GammaFunctions.FactorialLn(-shape) : SpecialFunctions.GammaLn(1 - shape);

    private static double AwayFromZero(double shape) => Math.Abs(shape) < 1e-100 ? 1e-100 : shape;

    private double AtRate(double rate) => Location + (Scale * Accurate.ShapeExp(Shape, -Math.Log(rate)));

    private readonly struct RateToValue(GpdDistribution.HazardToValue value) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => value.Apply(-LaneMath.Log(x));
    }
}
