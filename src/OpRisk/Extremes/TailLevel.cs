using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>Places a level within a tail that holds k of n observations.</summary>
internal static class TailLevel
{
    /// <summary>
    /// Whether 1 − level ≤ k/n. The margin lets a level such as 0.99 meet 10/1000, which its rounding would prevent.
    /// </summary>
    public static bool IsInTail(double level, int exceedances, int observations) =>
        1 - level <= ((double)exceedances / observations) + 3e-16;

    /// <summary>ln(k/(n(1 − level))): the cumulative hazard, within the tail, of the quantile at this level.</summary>
    public static double Hazard(double level, int exceedances, int observations)
    {
        double share = (double)exceedances / observations;
        return IsInTail(Guard.Level(level), exceedances, observations)
            ? Math.Max(0, Math.Log(share / (1 - level)))
            : throw Guard.OutOfRange(
                nameof(level), level, Invariant($"be at least {1 - share:G6}, where the fitted tail begins"));
    }
}
