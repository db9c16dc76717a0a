using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>The data of the two plots by which a threshold is chosen by eye.</summary>
public static class ThresholdDiagnostics
{
    private const int MostPoints = 100_000;

    /// <summary>
    /// The mean excess at rising thresholds. Above a valid threshold it is a line of slope ξ/(1 − ξ), if ξ &lt; 1.
    /// </summary>
    /// <param name="sample">The whole sample; at least 6 values.</param>
    /// <param name="points">
    /// The most thresholds. They are observations, evenly spaced in the logarithm of their rank, from the 6th largest down.
    /// </param>
    public static IReadOnlyList<MeanExcessPoint> MeanExcess(ReadOnlySpan<double> sample, int points = 200)
    {
        double[] descending = Sorted(sample, 6);
        return MeanExcessOf(descending, SpacedThresholds(descending, 5, descending.Length - 1, points, leastExceedances: 2));
    }

    /// <summary>The mean excess at the given thresholds, in their order. Each needs at least 2 exceedances.</summary>
    public static IReadOnlyList<MeanExcessPoint> MeanExcessAt(ReadOnlySpan<double> sample, ReadOnlySpan<double> thresholds)
    {
        double[] descending = Sorted(sample, 2);
        return MeanExcessOf(descending, Checked(descending, thresholds, leastExceedances: 2));
    }

    /// <summary>GPD fits at rising thresholds. Above a valid threshold, the shape and the modified scale are constant.</summary>
    /// <param name="sample">The whole sample; at least 50 values.</param>
    /// <param name="points">
    /// The most thresholds. They are observations, evenly spaced in the logarithm of their rank, from the 26th largest to the
    /// median.
    /// </param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static IReadOnlyList<StabilityPoint> ParameterStability(
        ReadOnlySpan<double> sample, int points = 30, Execution? execution = null)
    {
        double[] descending = Sorted(sample, 2 * TrustedSize.Severity);
        double[] thresholds =
            SpacedThresholds(descending, TrustedSize.Severity, descending.Length / 2, points, leastExceedances: 3);
        return FitsOf(descending, thresholds, execution);
    }

    /// <summary>GPD fits at the given thresholds, in their order. Each needs at least 3 exceedances, not all equal.</summary>
    public static IReadOnlyList<StabilityPoint> ParameterStabilityAt(
        ReadOnlySpan<double> sample, ReadOnlySpan<double> thresholds, Execution? execution = null)
    {
        double[] descending = Sorted(sample, 3);
        return FitsOf(descending, Checked(descending, thresholds, leastExceedances: 3), execution);
    }

    private static double[] Sorted(ReadOnlySpan<double> sample, int leastCount)
    {
        Guard.Sample(sample, leastCount);
        Guard.NotConstant(sample);
        return Ranked.Largest(sample, sample.Length);
    }

    private static bool Leaves(double[] descending, double threshold, int leastExceedances) =>
        Ranked.CountAbove(descending, threshold) is var k && k >= leastExceedances && descending[0] > descending[k - 1];

    private static double[] SpacedThresholds(double[] descending, int leastRank, int mostRank, int points, int leastExceedances)
    {
        Guard.InRange(points, 2, MostPoints);
        double[] thresholds =
        [
            .. Enumerable.Range(0, points)
                .Select(i => descending[(int)Math.Round(mostRank * Math.Pow((double)leastRank / mostRank, i / (points - 1.0)))])
                .Distinct().Where(threshold => Leaves(descending, threshold, leastExceedances)),
        ];
        return thresholds.Length > 0
            ? thresholds
            : throw new ArgumentException(
                Invariant($"The sample is so tied that no threshold leaves {leastExceedances} exceedances that differ."));
    }

    private static double[] Checked(double[] descending, ReadOnlySpan<double> thresholds, int leastExceedances)
    {
        Guard.Sample(thresholds, 1);
        for (int i = 0; i < thresholds.Length; i++)
        {
            if (!Leaves(descending, thresholds[i], leastExceedances))
                throw Guard.BadElement(
                    nameof(thresholds), i, thresholds[i],
                    Invariant($"leave at least {leastExceedances} exceedances, not all equal"));
        }

        return thresholds.ToArray();
    }

    private static MeanExcessPoint[] MeanExcessOf(double[] descending, double[] thresholds)
    {
        var points = new MeanExcessPoint[thresholds.Length];
        // One walk down the data by Welford's update, on halves and roots so that nothing overflows.
        (int k, double halfGap, double halfNorm) = (1, 0, 0);
        foreach (int index in Enumerable.Range(0, thresholds.Length).OrderByDescending(i => thresholds[i]))
        {
            for (; k < descending.Length && descending[k] > thresholds[index]; k++)
            {
                // The gap is how far the mean lies above the last value taken.
                halfGap += (0.5 * descending[k - 1]) - (0.5 * descending[k]);
                halfNorm = double.Hypot(halfNorm, halfGap * Math.Sqrt(k / (k + 1.0)));
                halfGap *= k / (k + 1.0);
            }

            points[index] = new()
            {
                Threshold = thresholds[index],
                Exceedances = k,
                MeanExcess = (2 * halfGap) + (descending[k - 1] - thresholds[index]),
                StandardError = 2 * (halfNorm / Math.Sqrt(k * (k - 1.0))),
            };
        }

        return points;
    }

    private static StabilityPoint[] FitsOf(double[] descending, double[] thresholds, Execution? execution) =>
        ChunkedLoop.Map(thresholds.Length, execution ?? Execution.Default, i =>
        {
            Memory<double> tail = descending.AsMemory(0, Ranked.CountAbove(descending, thresholds[i]));
            return new StabilityPoint(GpdMaximumLikelihood.TryFit(tail, thresholds[i], descending.Length).OrThrow());
        });
}
