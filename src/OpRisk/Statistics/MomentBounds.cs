using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>
/// Bounds that hold for every distribution with a given mean μ and standard deviation σ. They need a finite variance: a
/// heavy-tailed sample always shows one, but if its distribution has none, the bounds mean nothing.
/// </summary>
public static class MomentBounds
{
    /// <summary>Chebyshev's ceiling on the quantile at a level p: μ + σ/√(1 − p).</summary>
    public static double Chebyshev(double mean, double standardDeviation, double level) =>
        Guard.Finite(mean) + (Guard.NonNegative(standardDeviation) / Math.Sqrt(1 - Guard.Level(level)));

    /// <summary>
    /// Cantelli's ceiling on the quantile at a level p: μ + σ√(p/(1 − p)). No lower one holds for every distribution.
    /// </summary>
    public static double Cantelli(double mean, double standardDeviation, double level) =>
        Guard.Finite(mean) + (Guard.NonNegative(standardDeviation) * Math.Sqrt(Guard.Level(level) / (1 - level)));

    /// <summary>The interval μ ± σ/√(1 − confidence), which holds at least that share of the distribution.</summary>
    public static ConfidenceInterval ChebyshevInterval(double mean, double standardDeviation, double confidence)
    {
        double reach = Chebyshev(0, standardDeviation, Guard.Level(confidence));
        return new(Guard.Finite(mean) - reach, mean + reach, confidence);
    }
}
