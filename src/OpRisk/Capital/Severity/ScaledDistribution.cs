using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;

namespace OpRisk.Capital;

/// <summary>The distribution of a loss times a positive factor.</summary>
internal sealed class ScaledDistribution(IDistribution parent, double factor) : IDistribution, IPiecewiseDistribution
{
    public double Mean => factor * parent.Mean;

    public double Variance => factor * factor * parent.Variance;

    public IEnumerable<SurvivalPiece> Pieces => SurvivalPiece.Of(parent).Select(piece => piece.Moved(0, factor));

    public double Density(double x) => parent.Density(x / factor) / factor;

    public double CumulativeDistribution(double x) => parent.CumulativeDistribution(Unscaled(x));

    public double Survival(double x) => parent.Survival(Unscaled(x));

    public double InverseCumulativeDistribution(double probability) => factor * parent.InverseCumulativeDistribution(probability);

    public double InverseSurvival(double probability) => factor * parent.InverseSurvival(probability);

    public double Sample(Random random) => factor * parent.Sample(random);

    public void Samples(Random random, Span<double> destination)
    {
        parent.Samples(random, destination);
        TensorPrimitives.Multiply(destination, factor, destination);
    }

    public override string ToString() => Invariant($"{factor:G6} x {parent}");

    /// <summary>The largest value whose product is at most x. Rounding must not move x to the wrong side of an atom.</summary>
    private double Unscaled(double x)
    {
        double quotient = x / factor;
        if (factor * quotient > x) return Math.BitDecrement(quotient);
        return factor * Math.BitIncrement(quotient) <= x ? Math.BitIncrement(quotient) : quotient;
    }
}
