using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>One point of a QQ or PP plot. Where the distribution fits, the two coordinates are close.</summary>
/// <param name="Model">The distribution's quantile, or its probability.</param>
/// <param name="Empirical">The sample's.</param>
public readonly record struct ProbabilityPlotPoint(double Model, double Empirical);

/// <summary>
/// The points of QQ and PP plots, in ascending order. The i-th smallest of n values stands at the probability (i − ½)/n.
/// </summary>
public static class ProbabilityPlot
{
    /// <summary>The QQ plot: the distribution's quantiles against the sorted sample.</summary>
    /// <param name="sample">At least one finite value.</param>
    /// <param name="law">The distribution.</param>
    /// <param name="maxPoints">At least 2. A larger sample is thinned in its middle, and keeps its extremes.</param>
    public static IReadOnlyList<ProbabilityPlotPoint> Quantiles(
        ReadOnlySpan<double> sample, IDistribution law, int maxPoints = int.MaxValue)
    {
        Guard.NotNull(law);
        double[] values = new SortedSample(sample, minimumCount: 1).Values;
        int n = values.Length;
        double Quantile(int i) =>
            i < n / 2 ? law.InverseCumulativeDistribution((i + 0.5) / n) : law.InverseSurvival((n - i - 0.5) / n);
        return [.. Ranks(n, maxPoints).Select(i => new ProbabilityPlotPoint(Quantile(i), values[i]))];
    }

    /// <summary>The PP plot: the distribution's CDF at the sorted sample against the plotting positions.</summary>
    /// <inheritdoc cref="Quantiles" path="/param"/>
    public static IReadOnlyList<ProbabilityPlotPoint> Probabilities(
        ReadOnlySpan<double> sample, IDistribution law, int maxPoints = int.MaxValue)
    {
        Guard.NotNull(law);
        double[] values = new SortedSample(sample, minimumCount: 1).Values;
        int n = values.Length;
        return
        [
            .. Ranks(n, maxPoints).Select(i => new ProbabilityPlotPoint(law.CumulativeDistribution(values[i]), (i + 0.5) / n)),
        ];
    }

    /// <summary>
    /// Every rank, or as many as are allowed: the spare ranks are spread by a smooth step, which is flat at both ends.
    /// </summary>
    private static IEnumerable<int> Ranks(int n, int maxPoints)
    {
        int count = Math.Min(n, Guard.InRange(maxPoints, 2, int.MaxValue));
        return Enumerable.Range(0, count).Select(j =>
        {
            double rising = Math.Pow(j, 4), falling = Math.Pow(count - 1 - j, 4);
            return j == 0 ? 0 : j + (int)Math.Round((n - count) * (rising / (rising + falling)));
        });
    }
}
