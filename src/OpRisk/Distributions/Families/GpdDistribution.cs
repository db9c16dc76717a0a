using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// The generalised Pareto distribution: P(X &gt; x) = (1 + ξ(x − u)/σ)^(−1/ξ) for x ≥ u. Positive ξ is a heavy tail.
/// </summary>
/// <param name="location">u, the lower end of the support; the threshold of a tail fit.</param>
/// <param name="scale">σ, in the unit of the losses; positive.</param>
/// <param name="shape">ξ; 0 gives the exponential distribution, and a negative value an upper end at u − σ/ξ.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
public sealed class GpdDistribution(double location, double scale, double shape) : IDistribution, ILogTails
{
    /// <summary>The location u.</summary>
    public double Location { get; } = Guard.Finite(location);

    /// <summary>The scale σ.</summary>
    public double Scale { get; } = Guard.Positive(scale);

    /// <summary>The shape ξ.</summary>
    public double Shape { get; } = Guard.Finite(shape);

    /// <inheritdoc/>
    public double Mean => Shape < 1 ? Location + (Scale / (1 - Shape)) : double.PositiveInfinity;

    /// <inheritdoc/>
    public double Variance =>
        Shape < 0.5 ? Math.Pow(Scale / (1 - Shape) / Math.Sqrt(0.5 - Shape), 2) / 2 : double.PositiveInfinity;

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x)
    {
        double z = Scaled.Score(Guard.NotNaN(x), Location, Scale);
        if (x < Location || Shape * z < -1) return double.NegativeInfinity;
        // The uniform distribution has a positive density at its upper end, where the general form is 0·∞.
        return Shape == -1 ? -Math.Log(Scale) : -Math.Log(Scale) - ((1 + Shape) * Accurate.ShapeLog(Shape, z));
    }

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => Math.Abs(Accurate.ExpM1(-Hazard(x)));

    /// <inheritdoc/>
    public double Survival(double x) => Math.Exp(-Hazard(x));

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) => AtHazard(-Accurate.Log1P(-Guard.Probability(probability)));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => AtHazard(-Math.Log(Guard.Probability(probability)));

    /// <summary>The mean, given that the value is above its quantile at this level; +∞ for ξ ≥ 1.</summary>
    public double ExpectedShortfall(double level) => MeanBeyondHazard(-Accurate.Log1P(-Guard.Level(level)));

    /// <summary>
    /// The distribution of a block's maximum, above the location, when the block holds a Poisson number of these losses.
    /// </summary>
    /// <param name="rate">The mean number of losses above the location in one block; positive.</param>
    public GevDistribution ToGev(double rate) =>
        GevDistribution.Pooled(Location, Scale, Shape, Guard.Positive(rate), nameof(rate));

    /// <inheritdoc/>
    public double Sample(Random random) => AtHazard(Draw.Exponential(Guard.NotNull(random)));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Draw.Exponential(Guard.NotNull(random), destination);
        Lanes.Map(destination, destination, new HazardToValue(Location, Scale, Shape));
    }

    /// <summary>The distribution and its parameters.</summary>
    public override string ToString() => Invariant($"GPD(location {Location:G6}, scale {Scale:G6}, shape {Shape:G6})");

    LogTails ILogTails.TailsLn(double x) => LogTails.FromUpper(-Hazard(x));

    /// <summary>The value whose cumulative hazard is given.</summary>
    internal double AtHazard(double hazard) => Location + (Scale * Accurate.ShapeExp(Shape, hazard));

    /// <summary>The mean of the values above <see cref="AtHazard"/>.</summary>
    internal double MeanBeyondHazard(double hazard) =>
        Shape < 1 ? Location + (Scale * ((1 + Accurate.ShapeExp(Shape, hazard)) / (1 - Shape))) : double.PositiveInfinity;

    /// <summary>The cumulative hazard, −ln P(X &gt; x).</summary>
    private double Hazard(double x) =>
        Guard.NotNaN(x) <= Location ? 0 : Accurate.ShapeLog(Shape, Scaled.Score(x, Location, Scale));

    internal readonly struct HazardToValue(double location, double scale, double shape) : ILaneFunction
    {
        // Below 1e-100 the shape changes no digit, and a fixed tiny one spares the kernel a case for 0.
        private readonly double shape = Math.Abs(shape) < 1e-100 ? 1e-100 : shape;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> =>
            T.MultiplyAdd(LaneMath.ExpM1(x * T.Of(shape)) / T.Of(shape), T.Of(scale), T.Of(location));
    }
}
