using System.Numerics;
using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Negative binomial counts: Poisson with a rate that varies from year to year, so that the variance is λ + λ²/r.
/// The number of failures before r successes of probability p has λ = r(1 − p)/p.
/// </summary>
/// <param name="mean">λ, the mean number of losses a year, from 0 to 1e9.</param>
/// <param name="size">r, from 1e-6 to 1e15. A large size is nearly Poisson.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is outside its range.</exception>
public sealed class NegativeBinomialFrequency(double mean, double size) : IFrequency
{
    internal const double SmallestSize = 1e-6;
    internal const double LargestSize = 1e15;

    /// <inheritdoc/>
    public double Mean { get; } = Guard.InRange(mean, 0, PoissonFrequency.LargestMean);

    /// <summary>The size r.</summary>
    public double Size { get; } = Guard.InRange(size, SmallestSize, LargestSize);

    /// <inheritdoc/>
    public double Variance => Mean + (Mean * Mean / Size);

    /// <inheritdoc/>
    public double Probability(long count) => Math.Exp(ProbabilityLn(count, Mean, Size));

    /// <inheritdoc/>
    public Complex GeneratingFunctionLn(Complex d)
    {
        (double x, double y) = (Mean / Size * d.Real, Mean / Size * d.Imaginary);
        return -Size * new Complex(0.5 * Accurate.Log1P((x * (2 + x)) + (y * y)), Math.Atan2(y, 1 + x));
    }

    /// <inheritdoc/>
    public long Sample(Random random) =>
        PoissonFrequency.Sample(random, Mean / Size * Math.Exp(Draw.GammaLn(Guard.NotNull(random), Size)));

    /// <summary>The distribution and its parameters.</summary>
    public override string ToString() => Invariant($"NegativeBinomial(mean {Mean:G6}, size {Size:G6})");

    /// <summary>The Poisson term and a correction, which stays accurate as the size grows.</summary>
    internal static double ProbabilityLn(double count, double mean, double size) =>
        count < 0
            ? double.NegativeInfinity
            : PoissonFrequency.ProbabilityLn(count, mean) + mean - ((size + count) * Accurate.Log1P(mean / size))
                + RisingLn(count, size);

    /// <summary>ln[Γ(r + k)/(Γ(r)·r^k)].</summary>
    private static double RisingLn(double count, double size)
    {
        if (size < 100) return SpecialFunctions.GammaLn(size + count) - SpecialFunctions.GammaLn(size) - (count * Math.Log(size));
        return ((size + count - 0.5) * Accurate.Log1P(count / size)) - count + Stirling(size + count) - Stirling(size);

        static double Stirling(double x) => (1 - ((1 - (2 / (7 * x * x))) / (30 * x * x))) / (12 * x);
    }
}
