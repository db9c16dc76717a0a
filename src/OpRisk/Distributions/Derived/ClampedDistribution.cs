using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// The distribution of X moved into [lower, upper]: a cap on the single loss, or negative values set to zero.
/// Unlike <see cref="TruncatedDistribution"/>, it keeps the probability outside, as atoms at the ends.
/// </summary>
public sealed class ClampedDistribution : IDistribution, IPiecewiseDistribution
{
    private readonly Lazy<double> mean;

    /// <summary>Clamps a distribution; either end may be infinite.</summary>
    /// <exception cref="ArgumentException">The ends are NaN or out of order.</exception>
    public ClampedDistribution(
        IDistribution parent, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        Parent = Guard.NotNull(parent);
        Lower = Guard.NotNaN(lower);
        Upper = upper > lower ? upper : throw Guard.OutOfRange(nameof(upper), upper, Invariant($"exceed lower ({lower})"));
        mean = new(
            () => double.IsPositiveInfinity(upper) && double.IsPositiveInfinity(parent.Mean)
                ? parent.Mean
                : NumericalMoments.Mean(this));
    }

    /// <summary>The distribution before clamping.</summary>
    public IDistribution Parent { get; }

    /// <summary>The floor.</summary>
    public double Lower { get; }

    /// <summary>The cap.</summary>
    public double Upper { get; }

    /// <inheritdoc/>
    public double Mean => mean.Value;

    /// <inheritdoc/>
    public double Variance => NumericalMoments.Variance(this);

    IEnumerable<SurvivalPiece> IPiecewiseDistribution.Pieces =>
        SurvivalPiece.Covering(Parent, InverseCumulativeDistribution(0), InverseCumulativeDistribution(1));

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x) => x < Lower || x > Upper ? double.NegativeInfinity : Parent.DensityLn(x);

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => x < Lower ? 0 : x >= Upper ? 1 : Parent.CumulativeDistribution(x);

    /// <inheritdoc/>
    public double Survival(double x) => x < Lower ? 1 : x >= Upper ? 0 : Parent.Survival(x);

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) => Clamp(Parent.InverseCumulativeDistribution(probability));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => Clamp(Parent.InverseSurvival(probability));

    /// <inheritdoc/>
    public double Sample(Random random) => Clamp(Parent.Sample(random));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Parent.Samples(random, destination);
        System.Numerics.Tensors.TensorPrimitives.Clamp(destination, Lower, Upper, destination);
    }

    /// <summary>The parent distribution and the ends.</summary>
    public override string ToString() =>
        Parent + (double.IsFinite(Lower) ? Invariant($", at least {Lower:G6}") : "")
            + (double.IsFinite(Upper) ? Invariant($", capped at {Upper:G6}") : "");

    private double Clamp(double x) => Math.Clamp(x, Lower, Upper);
}
