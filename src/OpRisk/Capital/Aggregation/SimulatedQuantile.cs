using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A quantile of simulated years, with the interval between two order statistics that holds the true one.</summary>
internal static class SimulatedQuantile
{
    /// <summary>
    /// The 1-based ranks of the interval's ends, from binomial quantiles. They may be 0 and count + 1: an open end.
    /// </summary>
    public static (int Lower, int Upper) IntervalRanks(int count, double level, double confidence) =>
        (BinomialQuantile(count, level, (1 - confidence) / 2), BinomialQuantile(count, level, (1 + confidence) / 2) + 1);

    /// <summary>VaR and its interval, with the expected shortfall left at VaR for the caller to complete.</summary>
    public static RiskMeasures Measure(int count, Func<int, double> atRank, double level, double confidence, double expectedLoss)
    {
        (int lower, int upper) = IntervalRanks(count, level, confidence);
        double valueAtRisk = atRank(OrderStatistic.Rank(count, level)), beyond = count * (1 - level);
        return new()
        {
            Level = level,
            ValueAtRisk = valueAtRisk,
            ExpectedShortfall = valueAtRisk,
            ExpectedLoss = expectedLoss,
            SimulationInterval = new(
                lower < 1 ? 0 : atRank(lower), upper > count ? double.PositiveInfinity : atRank(upper), confidence),
            Warnings = WarnOfFew(beyond, count),
        };
    }

    /// <summary>A warning if too few of the years lie beyond VaR. Weighted years count by their effective number.</summary>
    public static ModelWarning[] WarnOfFew(double beyond, int count) => beyond < 49.5
        ? [new(WarningCodes.FewTailYears,
            Invariant($"Only {beyond:0.#} of the {count:N0} simulated years lie beyond VaR. Simulate more."))]
        : [];

    /// <summary>Sums the masses within 12 standard deviations of the mode.</summary>
    private static int BinomialQuantile(int count, double p, double probability)
    {
        double reach = (12 * Math.Sqrt(count * p * (1 - p))) + 30;
        int k = (int)Math.Max(0, (count * p) - reach), last = (int)Math.Min(count, (count * p) + reach);
        for (double sum = 0; k < last; k++)
        {
            sum += Math.Exp(SpecialFunctions.BinomialLn(count, k) + (k * Math.Log(p)) + ((count - k) * Accurate.Log1P(-p)));
            if (sum >= probability) break;
        }

        return k;
    }
}
