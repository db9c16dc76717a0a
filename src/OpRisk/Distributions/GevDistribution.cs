using System.Runtime.CompilerServices;
using MathNet.Numerics;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// The generalised extreme-value law of a block's maximum: P(X ≤ x) = exp(−(1 + ξ(x − μ)/σ)^(−1/ξ)). Positive ξ is a heavy tail.
/// </summary>
/// <param name="location">μ, the quantile at 1/e.</param>
/// <param name="scale">σ, in the unit of the losses; positive.</param>
/// <param name="shape">ξ; 0 gives the Gumbel law. The support ends at μ − σ/ξ: below for ξ &gt; 0, above for ξ &lt; 0.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
public sealed class GevDistribution(double location, double scale, double shape) : IDistribution
{
    private const double SeriesLimit = 0.05;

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
            // Γ(1 − 2ξ) − Γ(1 − ξ)² = Γ(1 − ξ)²·expm1(ξ²·gap), where the terms of first order in ξ have cancelled exactly.
            double gap = (4 * GammaCurvature(2 * Shape)) - (2 * GammaCurvature(Shape));
            double outerLn = 2 * (Math.Log(Scale) + (Shape * GammaSlope(Shape)));
            return Math.Exp(outerLn + Math.Log(Accurate.ShapeExp(Shape * Shape, gap)));
        }
    }

    // ζ(2), ζ(3), ...: ln Γ(1 − ξ) = γξ + Σ ζ(k)ξᵏ/k.
    private static ReadOnlySpan<double> Zeta =>
    [
        1.6449340668482264, 1.2020569031595942, 1.0823232337111381, 1.03692775514337, 1.0173430619844492, 1.008349277381923,
        1.0040773561979444, 1.0020083928260821, 1.000994575127818, 1.0004941886041194, 1.000246086553308, 1.0001227133475785,
    ];

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x)
    {
        double z = (Guard.NotNaN(x) - Location) / Scale;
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
        if (rate > 2 && Shape > -2)
        {
            double below = Quadrature.Integrate(t => Accurate.ShapeExp(Shape, -Math.Log(t)) * Math.Exp(-t), rate, rate + 60, 1e-13);
            return Location + (Scale * (StandardMean(Shape) - below) / (1 - level));
        }

        // In the standard law the mean is −∫ expm1(−ξ ln t)/ξ d(e^−t) over t up to the rate; by parts, that leaves this integral.
        double excess = rate > 2
            ? Quadrature.Integrate(s => -Accurate.ExpM1(-rate * Math.Pow(s, -1 / Shape)), 0, 1, 1e-13) / -Shape
            : ShortfallSeries(rate);
        double weight = excess / (1 - level);
        // The quantile and its excess share the factor rate^−ξ; with one factor, they cannot overflow in opposite directions.
        return Location + (Scale * ((Accurate.ShapeExp(Shape, -Math.Log(rate)) * Math.Max(1 + (Shape * weight), double.Epsilon)) + weight));
    }

    /// <summary>The mean number of losses above x in one block, −ln P(X ≤ x).</summary>
    public double ExceedanceRate(double x) => Math.Exp(-Accurate.ShapeLog(Shape, (Guard.NotNaN(x) - Location) / Scale));

    /// <summary>The law of single losses above a threshold that goes with these maxima: the same ξ, and scale σ + ξ(u − μ).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The threshold is outside the support.</exception>
    public GpdDistribution ToGpd(double threshold)
    {
        double scaleAbove = Scale + (Shape * (Guard.Finite(threshold) - Location));
        return scaleAbove > 0 && double.IsFinite(scaleAbove)
            ? new(threshold, scaleAbove, Shape)
            : throw Guard.OutOfRange(nameof(threshold), threshold, $"lie inside the support of {this}");
    }

    /// <summary>The law of the largest of several independent blocks; 12 turns monthly maxima into yearly ones.</summary>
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

    /// <summary>The law and its parameters.</summary>
    public override string ToString() => Invariant($"GEV(location {Location:G6}, scale {Scale:G6}, shape {Shape:G6})");

    /// <summary>(Γ(1 − ξ) − 1)/ξ for ξ &lt; 1, which is Euler's constant at 0.</summary>
    internal static double StandardMean(double shape) =>
        shape < -200 ? double.NegativeInfinity : Accurate.ShapeExp(shape, GammaSlope(shape));

    internal static double ReturnPeriod(double period) =>
        period > 1 && double.IsFinite(period) ? period : throw Guard.OutOfRange(nameof(period), period, "be finite and above 1");

    /// <summary>The maximum when the rate of exceedances of <paramref name="location"/> is <paramref name="rate"/> rather than 1.</summary>
    internal static GevDistribution Pooled(double location, double scale, double shape, double rate, string name)
    {
        double newLocation = location + (scale * Accurate.ShapeExp(shape, Math.Log(rate))), newScale = scale * Math.Pow(rate, shape);
        return double.IsFinite(newLocation) && double.IsFinite(newScale) && newScale > 0
            ? new(newLocation, newScale, shape)
            : throw Guard.OutOfRange(name, rate, "keep the location and scale within the range of a double");
    }

    /// <summary>ln Γ(1 − ξ)/ξ.</summary>
    private static double GammaSlope(double shape) => Constants.EulerMascheroni + (shape * GammaCurvature(shape));

    /// <summary>(ln Γ(1 − ξ) − γξ)/ξ².</summary>
    private static double GammaCurvature(double shape)
    {
        if (Math.Abs(shape) > SeriesLimit) return ((SpecialFunctions.GammaLn(1 - shape) / shape) - Constants.EulerMascheroni) / shape;
        double sum = 0;
        for (int i = Zeta.Length - 1; i >= 0; i--) sum = (sum * shape) + (Zeta[i] / (i + 2));
        return sum;
    }

    /// <summary>The integral of (t/rate)^−ξ·(1 − e^−t)/t from 0 to a rate of at most 2.</summary>
    private double ShortfallSeries(double rate)
    {
        double sum = 0, term = -1;
        for (int n = 1; n <= 26; n++) sum += (term *= -rate / n) / (n - Shape);
        return sum;
    }

    private double AtRate(double rate) => Location + (Scale * Accurate.ShapeExp(Shape, -Math.Log(rate)));

    private readonly struct RateToValue(GpdDistribution.HazardToValue value) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => value.Apply(-LaneMath.Log(x));
    }
}
