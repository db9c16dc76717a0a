using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>One distribution up to a threshold, and a generalised Pareto tail above it.</summary>
public sealed class SplicedDistribution : IDistribution, IPiecewiseDistribution
{
    /// <summary>Joins a body to a tail.</summary>
    /// <param name="body">
    /// The distribution of the losses up to the threshold. If it reaches further, it is truncated there.
    /// </param>
    /// <param name="tail">The distribution of the losses above the threshold, which is its location.</param>
    /// <param name="tailProbability">The probability of exceeding the threshold, strictly between 0 and 1.</param>
    /// <exception cref="ArgumentException">
    /// The probability is out of range, or the body lies wholly above the threshold.
    /// </exception>
    public SplicedDistribution(IDistribution body, GpdDistribution tail, double tailProbability)
    {
        Tail = Guard.NotNull(tail);
        TailProbability = Guard.Level(tailProbability);
        Body = Guard.NotNull(body).Survival(Threshold) > 0
            ? new TruncatedDistribution(body, double.NegativeInfinity, Threshold)
            : body;
    }

    /// <summary>The distribution of a loss given that it is at most the threshold.</summary>
    public IDistribution Body { get; }

    /// <summary>The distribution of a loss given that it exceeds the threshold.</summary>
    public GpdDistribution Tail { get; }

    /// <summary>The probability of exceeding the threshold.</summary>
    public double TailProbability { get; }

    /// <summary>Where the tail starts.</summary>
    public double Threshold => Tail.Location;

    /// <inheritdoc/>
    public double Mean =>
        double.IsInfinity(Tail.Mean) ? Tail.Mean : (BodyProbability * Body.Mean) + (TailProbability * Tail.Mean);

    /// <inheritdoc/>
    public double Variance =>
        double.IsInfinity(Tail.Variance)
            ? Tail.Variance
            : (BodyProbability * Body.Variance) + (TailProbability * Tail.Variance)
                + (BodyProbability * TailProbability * Math.Pow(Tail.Mean - Body.Mean, 2));

    IEnumerable<SurvivalPiece> IPiecewiseDistribution.Pieces =>
        SurvivalPiece.Covering(Body, Math.Min(Body.InverseCumulativeDistribution(0), Threshold), Threshold)
            .Select(piece => piece.Reweighted(TailProbability, BodyProbability))
            .Concat(SurvivalPiece.Of(Tail));

    private double BodyProbability => 1 - TailProbability;

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x) =>
        x > Threshold ? Math.Log(TailProbability) + Tail.DensityLn(x) : Math.Log(BodyProbability) + Body.DensityLn(x);

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) =>
        x > Threshold ? 1 - Survival(x) : BodyProbability * Body.CumulativeDistribution(x);

    /// <inheritdoc/>
    public double Survival(double x) =>
        x > Threshold ? TailProbability * Tail.Survival(x) : TailProbability + (BodyProbability * Body.Survival(x));

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) =>
        Guard.Probability(probability) <= BodyProbability
            ? Body.InverseCumulativeDistribution(probability / BodyProbability)
            : Tail.InverseSurvival(Math.Min(1, (1 - probability) / TailProbability));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) =>
        Guard.Probability(probability) < TailProbability
            ? Tail.InverseSurvival(probability / TailProbability)
            : Body.InverseSurvival((probability - TailProbability) / BodyProbability);

    /// <inheritdoc/>
    public double Sample(Random random) =>
        Guard.NotNull(random).NextDouble() < TailProbability ? Tail.Sample(random) : Body.Sample(random);

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        // Fill from the body, then put tail draws at geometrically spaced places, so that both samplers work in bulk.
        Body.Samples(random, destination);
        Span<double> gaps = stackalloc double[32], tails = stackalloc double[32];
        double meanGap = -1 / Accurate.Log1P(-TailProbability);
        for (double place = -1; place < destination.Length;)
        {
            Draw.Exponential(random, gaps);
            Tail.Samples(random, tails);
            for (int i = 0; i < gaps.Length && (place += Math.Floor(gaps[i] * meanGap) + 1) < destination.Length; i++)
                destination[(int)place] = tails[i];
        }
    }

    /// <summary>The two distributions and the tail's probability.</summary>
    public override string ToString() => Invariant($"{Body}, then {Tail} with probability {TailProbability:G4}");
}
