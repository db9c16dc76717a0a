using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// The distribution of one real quantity, such as a single loss. Distributions are immutable, so threads can share them. An
/// argument of NaN, or a probability outside [0, 1], throws. A distribution of your own needs only the members that have no
/// default.
/// </summary>
public interface IDistribution
{
    /// <summary>The mean: +∞ whenever the upper tail's share of it diverges, and −∞ when only the lower tail's does.</summary>
    double Mean { get; }

    /// <summary>The variance; +∞ where it diverges.</summary>
    double Variance { get; }

    /// <summary>The density at x; 0 outside the support. It leaves out any atoms.</summary>
    double Density(double x);

    /// <summary>The logarithm of the density; −∞ outside the support.</summary>
    double DensityLn(double x) => Math.Log(Density(x));

    /// <summary>P(X ≤ x).</summary>
    double CumulativeDistribution(double x);

    /// <summary>P(X &gt; x), with its digits intact where 1 − CDF would round to 0.</summary>
    double Survival(double x);

    /// <summary>The quantile: the smallest x with P(X ≤ x) ≥ probability. At 0 and 1, the ends of the support.</summary>
    double InverseCumulativeDistribution(double probability);

    /// <summary>The upper-tail quantile: the smallest x with P(X &gt; x) ≤ probability.</summary>
    double InverseSurvival(double probability) => InverseCumulativeDistribution(1 - Guard.Probability(probability));

    /// <summary>One random value.</summary>
    double Sample(Random random) => InverseCumulativeDistribution(Draw.Uniform(Guard.NotNull(random)));

    /// <summary>
    /// Fills a span with random values. They need not be the ones that repeated calls of <see cref="Sample"/> give.
    /// </summary>
    void Samples(Random random, Span<double> destination)
    {
        foreach (ref double value in destination) value = Sample(random);
    }
}
