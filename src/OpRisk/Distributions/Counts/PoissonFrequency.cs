using System.Numerics;
using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>Poisson counts: losses arrive independently at a constant rate, and the variance equals the mean.</summary>
/// <param name="mean">λ, the mean number of losses a year, from 0 to 1e9.</param>
/// <exception cref="ArgumentOutOfRangeException">The mean is outside its range.</exception>
public sealed class PoissonFrequency(double mean) : IFrequency
{
    internal const double LargestMean = 1e9;

    /// <inheritdoc/>
    public double Mean { get; } = Guard.InRange(mean, 0, LargestMean);

    /// <inheritdoc/>
    public double Variance => Mean;

    /// <inheritdoc/>
    public double Probability(long count) => Math.Exp(ProbabilityLn(count, Mean));

    /// <inheritdoc/>
    public Complex GeneratingFunctionLn(Complex d) => -Mean * d;

    /// <inheritdoc/>
    public long Sample(Random random) => Sample(Guard.NotNull(random), Mean);

    /// <summary>The distribution and its parameter.</summary>
    public override string ToString() => Invariant($"Poisson(mean {Mean:G6})");

    internal static double ProbabilityLn(double count, double mean) =>
        count < 0 ? double.NegativeInfinity
        : count == 0 ? -mean
        : (count * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(count + 1);

    internal static long Sample(Random random, double mean)
    {
        if (mean < 10) return SampleByInversion(random, mean);
        // Only a negative binomial mixture gets this far. The skewness is below 1e-5, and the test below would be noise.
        if (mean > 1e10) return (long)Math.Round(mean + (Math.Sqrt(mean) * Draw.Normal(random)));

        // Hörmann's transformed rejection with squeeze (PTRS, 1993), whose cost does not grow with the mean.
        double b = 0.931 + (2.53 * Math.Sqrt(mean)), a = -0.059 + (0.02483 * b), squeeze = 0.9277 - (3.6224 / (b - 2));
        while (true)
        {
            double u = Draw.Uniform(random) - 0.5, v = Draw.Uniform(random), edge = 0.5 - Math.Abs(u);
            double count = Math.Floor((((2 * a / edge) + b) * u) + mean + 0.43);
            if (edge >= 0.07 && v <= squeeze) return (long)count;
            if (count < 0 || (edge < 0.013 && v > edge)) continue;
            double hat = (1.1239 + (1.1328 / (b - 3.4))) / ((a / (edge * edge)) + b);
            if (Math.Log(v * hat) <= ProbabilityLn(count, mean)) return (long)count;
        }
    }

    private static long SampleByInversion(Random random, double mean)
    {
        long count = 0;
        double mass = Math.Exp(-mean);
        for (double left = random.NextDouble() - mass; left > 0 && mass > 1e-18; left -= mass) mass *= mean / ++count;
        return count;
    }
}
