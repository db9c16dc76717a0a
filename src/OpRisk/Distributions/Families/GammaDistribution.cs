using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>The Gamma distribution, with density proportional to x^(k−1)·exp(−x/θ) for x &gt; 0.</summary>
/// <param name="shape">k; positive. At 1 the distribution is exponential.</param>
/// <param name="scale">θ, in the unit of the losses; positive. Math.NET and R take its reciprocal, the rate, by default.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
public sealed class GammaDistribution(double shape, double scale) : IDistribution, ICharacteristicFunction, ILogTails
{
    /// <summary>The shape k.</summary>
    public double Shape { get; } = Guard.Positive(shape);

    /// <summary>The scale θ.</summary>
    public double Scale { get; } = Guard.Positive(scale);

    /// <inheritdoc/>
    public double Mean => Shape * Scale;

    /// <inheritdoc/>
    public double Variance => Shape * Scale * Scale;

    /// <summary>The Gamma distribution with this mean and standard deviation, both positive.</summary>
    public static GammaDistribution FromMoments(double mean, double standardDeviation)
    {
        double ratio = Guard.Positive(mean) / Guard.Positive(standardDeviation);
        return new(ratio * ratio, standardDeviation / ratio);
    }

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x)
    {
        if (Guard.NotNaN(x) < 0 || double.IsInfinity(x / Scale)) return double.NegativeInfinity;
        if (x == 0) return Shape == 1 ? -Math.Log(Scale) : (1 - Shape) * double.PositiveInfinity;
        return GammaFunctions.KernelLn(Shape, x / Scale, Scaled.Log(x, Scale)) - Scaled.Log(x, Shape);
    }

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => Math.Exp(TailsLn(x).Lower);

    /// <inheritdoc/>
    public double Survival(double x) => Math.Exp(TailsLn(x).Upper);

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) =>
        Quantile(LogTails.FromLower(Math.Log(Guard.Probability(probability))));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => Quantile(LogTails.FromUpper(Math.Log(Guard.Probability(probability))));

    /// <inheritdoc/>
    public Complex CharacteristicFunction(double t)
    {
        double u = Scale * Guard.Finite(t);
        double radiusLn = Math.Abs(u) < 1e100 ? 0.5 * Accurate.Log1P(u * u) : Math.Log(Scale) + Math.Log(Math.Abs(t));
        return Scaled.Wave(-Shape * radiusLn, Shape * Math.Atan(u), t);
    }

    /// <inheritdoc/>
    public double Sample(Random random) => Scaled.Exp(Draw.GammaLn(Guard.NotNull(random), Shape), Scale);

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        double raised = Shape < 1 ? Shape + 1 : Shape;
        Draw.Normal(Guard.NotNull(random), destination);
        PairedDraws.Update(random, destination, new Proposal(raised - (1.0 / 3)));
        // Under 5% of the proposals are refused; those are drawn again singly.
        foreach (ref double value in destination)
        {
            if (value < 0) value = Math.Exp(Draw.GammaLn(random, raised));
        }

        if (Shape < 1) PairedDraws.Update(random, destination, new Lowering(Shape, Math.Log(Scale)));
        else TensorPrimitives.Multiply(destination, Scale, destination);
    }

    /// <summary>The distribution and its parameters.</summary>
    public override string ToString() => Invariant($"Gamma(shape {Shape:G6}, scale {Scale:G6})");

    LogTails ILogTails.TailsLn(double x) => TailsLn(x);

    private LogTails TailsLn(double x) =>
        Guard.NotNaN(x) <= 0 ? LogTails.BelowSupport : GammaFunctions.TailsLn(Shape, x / Scale, Scaled.Log(x, Scale));

    private double Quantile(LogTails tails)
    {
        if (tails == LogTails.BelowSupport) return 0;
        if (tails == LogTails.AboveSupport) return double.PositiveInfinity;
        // Measuring from the mean keeps the digits of a huge shape, whose distribution is narrow.
        double centre = Math.Max(Shape, 1), centreLn = Math.Log(centre), step = Math.Max(1 / Math.Sqrt(centre), 1e-15);
        double t = tails.Locate(t => GammaFunctions.TailsLn(Shape, Scaled.Exp(t, centre), t + centreLn), step, limit: 1500);
        return t < -700 ? Scaled.Exp(t + centreLn, Scale) : Scale * (centre * Math.Exp(t));
    }

    /// <summary>Marsaglia and Tsang's cube of a normal, for a shape of d + ⅓; −1 where it is refused.</summary>
    private readonly struct Proposal(double d) : IPairedDraw
    {
        private readonly double spread = 1 / (3 * Math.Sqrt(d));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T value, T uniform)
            where T : struct, ILanes<T>
        {
            T step = T.Max(value * T.Of(spread), T.Of(-1 + 1e-15)), square = value * value;
            T cubeExcess = step * T.MultiplyAdd(step, step + T.Of(3), T.Of(3)), root = step + T.Of(1);
            // At a huge shape the exact exponent cancels to noise; its series starts at the fourth power.
            T acceptLn = d > 1e10
                ? square * step * step * T.Of(-1.0 / 12)
                : T.MultiplyAdd(T.Of(d), (T.Of(3) * LaneMath.Log1P(step)) - cubeExcess, T.Of(0.5) * square);
            T accepted = T.LessThan(LaneMath.Log(uniform), acceptLn) & T.LessThan(T.Of(-1 + 1e-15), step);
            return T.Select(accepted, T.Of(d) * (root * root * root), T.Of(-1));
        }
    }

    /// <summary>A Gamma(k + 1) variate times U^(1/k) is a Gamma(k) variate.</summary>
    private readonly struct Lowering(double shape, double scaleLn) : IPairedDraw
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T value, T uniform)
            where T : struct, ILanes<T> => value * LaneMath.Exp((LaneMath.Log(uniform) / T.Of(shape)) + T.Of(scaleLn));
    }
}
