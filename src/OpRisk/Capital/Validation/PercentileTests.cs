using MathNet.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Capital;

/// <summary>
/// Tests of whether the percentiles of a backtest are uniform. A small p-value means that the model is too light, or for
/// <see cref="LowerTailPValue"/> that outcomes were too low for it. The tests are approximate.
/// </summary>
public sealed record PercentileTests
{
    private const double Tail = 0.1;

    // With fewer periods the test has next to no power.
    private const int LeastForKolmogorovSmirnov = 20;

    internal PercentileTests() { }

    /// <summary>The number of percentiles above 0.9; a tenth of the periods are due.</summary>
    public required int Above90 { get; init; }

    /// <summary>The binomial probability of at least that many.</summary>
    public required double Above90PValue { get; init; }

    /// <summary>Fisher's statistic, −2 Σ ln(1 − percentile); +∞ after an outcome that the model ruled out.</summary>
    public required double TailStatistic { get; init; }

    /// <summary>Its p-value, from χ² with twice as many degrees of freedom as periods.</summary>
    public required double TailPValue { get; init; }

    /// <summary>The p-value of the same test at the other end, from −2 Σ ln(percentile).</summary>
    public double LowerTailPValue { get; init; }

    /// <summary>The p-value of the two-sided Kolmogorov-Smirnov test; null for under 20 periods.</summary>
    public double? KolmogorovSmirnovPValue { get; init; }

    /// <summary>From each period's 1 − percentile, which keeps its digits in the tail.</summary>
    internal static PercentileTests Of(double[] survivals)
    {
        int periods = survivals.Length;
        int above = survivals.Count(survival => survival < Tail);
        double halfStatistic = Math.Abs(survivals.Sum(Math.Log));
        double Fisher(double half) => double.IsFinite(half) ? SpecialFunctions.GammaUpperRegularized(periods, half) : 0;
        return new()
        {
            Above90 = above,
            Above90PValue = above == 0 ? 1 : SpecialFunctions.BetaRegularized(above, periods - above + 1, Tail),
            TailStatistic = 2 * halfStatistic,
            TailPValue = Fisher(halfStatistic),
            LowerTailPValue = Fisher(Math.Abs(survivals.Sum(survival => Math.Log(1 - survival)))),
            KolmogorovSmirnovPValue = periods < LeastForKolmogorovSmirnov ? null : KolmogorovSmirnov(survivals),
        };
    }

    /// <summary>The limiting distribution, with Vrbik's correction for a small sample.</summary>
    private static double KolmogorovSmirnov(double[] values)
    {
        double count = values.Length;
        double fromMiddle = values.Order().Select((value, i) => Math.Abs(value - ((i + 0.5) / count))).Max();
        double distance = fromMiddle + (0.5 / count);
        double scaled = Math.Sqrt(count) * distance;
        return EdfLimitLaws.KolmogorovSmirnov(scaled + (1 / (6 * Math.Sqrt(count))) + ((scaled - 1) / (4 * count)));
    }
}
