using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>The distribution of X given that lower ≤ X ≤ upper, such as the losses that reach a collection threshold.</summary>
public sealed class TruncatedDistribution : IDistribution, IPiecewiseDistribution
{
    private readonly Lazy<double> mean;
    private readonly double cdfBelow;
    private readonly double survivalAbove;
    private readonly double justBelow;

    /// <summary>Conditions a distribution on an interval; either end may be infinite.</summary>
    /// <exception cref="ArgumentException">
    /// The ends are NaN or out of order, or the distribution has no probability between them.
    /// </exception>
    public TruncatedDistribution(IDistribution parent, double lower, double upper = double.PositiveInfinity)
    {
        Parent = Guard.NotNull(parent);
        Lower = Guard.NotNaN(lower);
        Upper = upper > lower ? upper : throw Guard.OutOfRange(nameof(upper), upper, Invariant($"exceed lower ({lower})"));
        justBelow = Math.BitDecrement(lower);
        ParentProbability = Between(parent, justBelow, upper);
        if (!(ParentProbability > 1e-300))
            throw new ArgumentException(Invariant($"{parent} has no probability in [{lower}, {upper}]."), nameof(parent));
        (cdfBelow, survivalAbove) = (parent.CumulativeDistribution(justBelow), parent.Survival(upper));
        mean = new(
            () => double.IsPositiveInfinity(upper) && double.IsPositiveInfinity(parent.Mean)
                ? parent.Mean
                : NumericalMoments.Mean(this));
    }

    /// <summary>The distribution before truncation.</summary>
    public IDistribution Parent { get; }

    /// <summary>The lower end, which is included.</summary>
    public double Lower { get; }

    /// <summary>The upper end, which is included.</summary>
    public double Upper { get; }

    /// <summary>The probability that the parent distribution gives to the interval.</summary>
    public double ParentProbability { get; }

    /// <inheritdoc/>
    public double Mean => mean.Value;

    /// <inheritdoc/>
    public double Variance => NumericalMoments.Variance(this);

    IEnumerable<SurvivalPiece> IPiecewiseDistribution.Pieces =>
        SurvivalPiece.Covering(Parent, InverseCumulativeDistribution(0), InverseCumulativeDistribution(1))
            .Select(piece => piece.Reweighted(-survivalAbove / ParentProbability, 1 / ParentProbability));

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x) =>
        x < Lower || x > Upper ? double.NegativeInfinity : Parent.DensityLn(x) - Math.Log(ParentProbability);

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => x < Lower ? 0 : x >= Upper ? 1 : Share(Between(Parent, justBelow, x));

    /// <inheritdoc/>
    public double Survival(double x) => x < Lower ? 1 : x >= Upper ? 0 : Share(Between(Parent, x, Upper));

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) => Quantile(Guard.Probability(probability), 1 - probability);

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => Quantile(1 - Guard.Probability(probability), probability);

    /// <inheritdoc/>
    public double Sample(Random random)
    {
        Guard.NotNull(random);
        if (ParentProbability < 0.1) return InverseSurvival(Draw.Uniform(random));
        while (true)
        {
            if (Parent.Sample(random) is var x && x >= Lower && x <= Upper) return x;
        }
    }

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Guard.NotNull(random);
        // Rejection from the parent's vectorised sampler beats inversion until most draws are wasted.
        while (ParentProbability >= 0.1 && destination.Length > 32)
        {
            Parent.Samples(random, destination);
            int kept = 0;
            foreach (double x in destination)
            {
                destination[kept] = x;
                kept += x >= Lower & x <= Upper ? 1 : 0;
            }

            destination = destination[kept..];
        }

        foreach (ref double value in destination) value = Sample(random);
    }

    /// <summary>The parent distribution and the interval.</summary>
    public override string ToString() =>
        double.IsPositiveInfinity(Upper)
            ? Invariant($"{Parent} from {Lower:G6}")
            : Invariant($"{Parent} on [{Lower:G6}, {Upper:G6}]");

    /// <summary>P(from &lt; X ≤ to), from whichever tail keeps more digits.</summary>
    internal static double Between(IDistribution law, double from, double to) =>
        law.Survival(from) is var beyond && beyond < 0.5
            ? beyond - law.Survival(to)
            : law.CumulativeDistribution(to) - law.CumulativeDistribution(from);

    private double Share(double probability) => Math.Clamp(probability / ParentProbability, 0, 1);

    private double Quantile(double below, double above)
    {
        double cdf = cdfBelow + (below * ParentProbability), survival = survivalAbove + (above * ParentProbability);
        return Math.Clamp(
            cdf < survival ? Parent.InverseCumulativeDistribution(cdf) : Parent.InverseSurvival(survival), Lower, Upper);
    }
}
