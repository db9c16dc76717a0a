using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Estimators of the shape ξ from the largest values that, unlike Hill's, hold for either sign. Standard errors ignore the bias.
/// </summary>
public static class TailShape
{
    /// <summary>The moment estimator of Dekkers, Einmahl and de Haan, from the first two moments of the log-excesses.</summary>
    /// <param name="sample">The whole sample.</param>
    /// <param name="k">The number of log-excesses over the (k + 1)-th largest value, which must be positive; at least 2.</param>
    /// <exception cref="ArgumentException">A value is not finite, too few are positive, or the k largest are tied.</exception>
    public static ParameterEstimate Moment(ReadOnlySpan<double> sample, int k)
    {
        double[] logs = LogExcesses.Logs(Hill.PositiveTop(sample, k, leastK: 2));
        double mean = LogExcesses.Mean(logs, k);
        if (logs[0] == logs[k - 1])
            throw new ArgumentException(
                Invariant($"The {k} largest values of sample are tied, so the moment estimator is undefined."), nameof(sample));
        // M₂ is the variance plus M₁², which turns 1 − ½/(1 − M₁²/M₂) into a form that does not cancel.
        double variance = logs.Take(k).Average(log => Math.Pow(log - logs[k] - mean, 2));
        double shape = mean + 0.5 - (0.5 * mean * mean / variance);
        double spread = shape >= 0
            ? 1 + (shape * shape)
            : Math.Pow(1 - shape, 2) * (1 - (2 * shape)) * (1 - shape + (6 * shape * shape))
                / ((1 - (3 * shape)) * (1 - (4 * shape)));
        return new("Shape", shape, Math.Sqrt(spread / k));
    }

    /// <summary>
    /// Pickands' estimator, log₂[(X(k) − X(2k))/(X(2k) − X(4k))]. It depends on neither unit nor origin, but is noisy.
    /// </summary>
    /// <param name="sample">The whole sample, of any sign.</param>
    /// <param name="k">From 1 to a quarter of the sample's size.</param>
    /// <exception cref="ArgumentException">A value is not finite, or two of the three order statistics are tied.</exception>
    public static ParameterEstimate Pickands(ReadOnlySpan<double> sample, int k)
    {
        Guard.Sample(sample, 4);
        double[] top = Ranked.Largest(sample, 4 * Guard.InRange(k, 1, sample.Length / 4));
        double shape = GapLog2(top[k - 1], top[(2 * k) - 1]) - GapLog2(top[(2 * k) - 1], top[^1]);
        if (!double.IsFinite(shape))
        {
            throw new ArgumentException(
                Invariant($"sample has tied values among ranks {k}, {2 * k} and {4 * k}, so Pickands' estimator is undefined."),
                nameof(sample));
        }

        // ξ√(2^(2ξ+1) + 1)/(2(2^ξ − 1) ln 2), arranged to hold at ξ = 0 and not to overflow.
        double ln2 = Math.Log(2), small = Math.Pow(4, -Math.Abs(shape));
        double spread = Math.Sqrt(shape > 0 ? 2 + small : 1 + (2 * small)) / (2 * ln2 * Accurate.ShapeExp(-Math.Abs(shape), ln2));
        return new("Shape", shape, spread / Math.Sqrt(k));
    }

    private static double GapLog2(double upper, double lower) =>
        double.IsFinite(upper - lower) ? Math.Log2(upper - lower) : 1 + Math.Log2((upper / 2) - (lower / 2));
}
