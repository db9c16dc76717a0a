using System.Numerics;
using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>The normal distribution: the light-tailed yardstick that loss data are compared with.</summary>
/// <param name="mean">μ.</param>
/// <param name="standardDeviation">σ; positive.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
public sealed class NormalDistribution(double mean, double standardDeviation) : IDistribution, ICharacteristicFunction, ILogTails
{
    /// <summary>The mean μ.</summary>
    public double Mean { get; } = Guard.Finite(mean);

    /// <summary>The standard deviation σ.</summary>
    public double StandardDeviation { get; } = Guard.Positive(standardDeviation);

    /// <inheritdoc/>
    public double Variance => StandardDeviation * StandardDeviation;

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x) => StandardNormal.DensityLn(Score(x)) - Math.Log(StandardDeviation);

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => StandardNormal.Cdf(Score(x));

    /// <inheritdoc/>
    public double Survival(double x) => StandardNormal.Cdf(-Score(x));

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) =>
        AtScore(StandardNormal.Quantile(Guard.Probability(probability)));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => AtScore(-StandardNormal.Quantile(Guard.Probability(probability)));

    /// <inheritdoc/>
    public Complex CharacteristicFunction(double t) =>
        Scaled.Wave(-0.5 * Math.Pow(StandardDeviation * Guard.Finite(t), 2), Mean * t, t);

    /// <inheritdoc/>
    public double Sample(Random random) => AtScore(Draw.Normal(Guard.NotNull(random)));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Draw.Normal(Guard.NotNull(random), destination);
        TensorPrimitives.Multiply(destination, StandardDeviation, destination);
        TensorPrimitives.Add(destination, Mean, destination);
    }

    /// <summary>The distribution and its parameters.</summary>
    public override string ToString() => Invariant($"Normal(mean {Mean:G6}, standard deviation {StandardDeviation:G6})");

    LogTails ILogTails.TailsLn(double x) => LogTails.OfNormal(Score(x));

    private double Score(double x) => Scaled.Score(Guard.NotNaN(x), Mean, StandardDeviation);

    private double AtScore(double z) => Math.FusedMultiplyAdd(StandardDeviation, z, Mean);
}
