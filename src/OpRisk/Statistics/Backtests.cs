using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>
/// Judges value-at-risk forecasts, from any source, against the losses that followed. A hit is a loss strictly above its
/// forecast.
/// </summary>
public static class Backtests
{
    private const double LeastExpectedHits = 5;

    /// <summary>The tests of Kupiec and Christoffersen, the quantile score and the traffic light.</summary>
    /// <param name="losses">The loss of each day, in time order.</param>
    /// <param name="forecasts">The value at risk that was forecast for each of those days.</param>
    /// <param name="level">The level of the forecasts, such as 0.99.</param>
    /// <exception cref="ArgumentException">
    /// The series are empty, differ in length, or hold a value that is not finite.
    /// </exception>
    public static BacktestScore Score(ReadOnlySpan<double> losses, ReadOnlySpan<double> forecasts, double level)
    {
        CheckSeries(losses, forecasts);
        double probability = 1 - Guard.Level(level);
        int days = losses.Length;
        List<int> hitDays = [];
        Span<int> pairs = stackalloc int[4];
        CompensatedSum halfScore = default;
        for (int day = 0, before = 0; day < days; day++)
        {
            int hit = losses[day] > forecasts[day] ? 1 : 0;
            if (hit == 1) hitDays.Add(day);
            if (day > 0) pairs[(2 * before) + hit]++;
            halfScore.Add((hit == 1 ? level : -probability) * HalfGap(losses[day], forecasts[day]) / days);
            before = hit;
        }

        int hits = hitDays.Count;
        double promised = ((days - hits) * Math.Log(level)) + (hits * Accurate.Log1P(-level));
        double coverage = Math.Max(0, 2 * (BestLogLikelihood(days - hits, hits) - promised));
        double withMemory = BestLogLikelihood(pairs[0], pairs[1]) + BestLogLikelihood(pairs[2], pairs[3]);
        double independence = Math.Max(0, 2 * (withMemory - BestLogLikelihood(pairs[0] + pairs[2], pairs[1] + pairs[3])));
        return new()
        {
            Level = level,
            Days = days,
            HitDays = hitDays,
            Transitions = new(pairs[0], pairs[1], pairs[2], pairs[3]),
            Kupiec = ChiSquared(coverage, 1),
            Independence = ChiSquared(independence, 1),
            ConditionalCoverage = ChiSquared(coverage + independence, 2),
            QuantileScore = 2 * halfScore.Value,
            TrafficLight = TrafficLight(hits, days, level),
            Warnings = days * probability >= LeastExpectedHits - 1e-9 ? [] : [FewHits(days * probability, days)],
        };
    }

    /// <summary>
    /// The Basel traffic light. With 250 days at 0.99, it is green for 0 to 4 hits, yellow for 5 to 9, and red from 10.
    /// </summary>
    public static TrafficLight TrafficLight(int hits, int days, double level)
    {
        Guard.InRange(hits, 0, Guard.InRange(days, 1, int.MaxValue));
        Guard.Level(level);
        return new(AtMost(hits - 1), AtMost(hits));

        double AtMost(int count) =>
            count < 0 ? 0
            : count == days ? 1
            : Math.Clamp(SpecialFunctions.BetaRegularized(days - count, count + 1.0, level), 0, 1);
    }

    /// <summary>
    /// The comparison of Morita, Bueno and Pires (2008): how near the forecasts came on the days of largest loss. It is no test
    /// of a value at risk, since it rewards any forecast for being higher; show it beside <see cref="Score"/>.
    /// </summary>
    /// <param name="losses">The loss of each day.</param>
    /// <param name="forecasts">The value at risk that was forecast for each of those days.</param>
    /// <param name="count">How many days to take. Among equal losses, the earlier days come first.</param>
    public static WorstDaysScore WorstDays(ReadOnlySpan<double> losses, ReadOnlySpan<double> forecasts, int count = 9)
    {
        CheckSeries(losses, forecasts);
        double[] values = losses.ToArray();
        Guard.InRange(count, 1, values.Length);
        int[] days = [.. Enumerable.Range(0, values.Length).OrderByDescending(day => values[day]).Take(count)];
        double norm = 0;
        foreach (int day in days) norm = double.Hypot(norm, HalfGap(losses[day], forecasts[day]) / Math.Sqrt(count));
        return new() { Days = days, RootMeanSquaredError = 2 * norm };
    }

    private static void CheckSeries(ReadOnlySpan<double> losses, ReadOnlySpan<double> forecasts)
    {
        Guard.SameLength(losses.Length, forecasts.Length, nameof(losses), nameof(forecasts));
        Guard.Sample(losses, 1);
        Guard.Sample(forecasts, 1);
    }

    private static ModelWarning FewHits(double expected, int days) => new(
        WarningCodes.FewExpectedHits,
        Invariant($"Only {expected:G3} hits are due in {days} days, so the chi-squared p-values are rough."));

    // The whole gap between two finite values can overflow.
    private static double HalfGap(double loss, double forecast) => (0.5 * loss) - (0.5 * forecast);

    /// <summary>The log-likelihood of two counts at their own frequencies.</summary>
    private static double BestLogLikelihood(double a, double b) =>
        a == 0 || b == 0 ? 0 : (-a * Accurate.Log1P(b / a)) - (b * Accurate.Log1P(a / b));

    private static CoverageTest ChiSquared(double statistic, int degreesOfFreedom) => new()
    {
        Statistic = statistic,
        DegreesOfFreedom = degreesOfFreedom,
        PValue = degreesOfFreedom == 1 ? 2 * StandardNormal.Cdf(-Math.Sqrt(statistic)) : Math.Exp(-statistic / 2),
    };
}
