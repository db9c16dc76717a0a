using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Basel III's measure of a bank's size. Absolute values are taken year by year, then three-year means, then minima and maxima.
/// </summary>
public sealed class BusinessIndicator
{
    /// <summary>Computes the indicator.</summary>
    /// <param name="years">The last three financial years.</param>
    /// <exception cref="ArgumentException">There are not exactly three years.</exception>
    public BusinessIndicator(IReadOnlyList<FinancialYear> years)
    {
        if (Guard.NotNull(years).Count != 3 || years.Contains(null))
            throw new ArgumentException(
                Invariant($"years must hold the last 3 years and no null, but has {years.Count} entries."), nameof(years));

        double netInterest = Mean(y => Math.Abs(y.InterestIncome - y.InterestExpense));
        InterestComponent = Math.Min(netInterest, 0.0225 * Mean(y => y.InterestEarningAssets))
            + Mean(y => y.DividendIncome);
        ServicesComponent = Math.Max(Mean(y => y.OtherOperatingIncome), Mean(y => y.OtherOperatingExpense))
            + Math.Max(Mean(y => y.FeeIncome), Mean(y => y.FeeExpense));
        FinancialComponent = Mean(y => Math.Abs(y.TradingBookProfit)) + Mean(y => Math.Abs(y.BankingBookProfit));

        double Mean(Func<FinancialYear, double> item) => years.Sum(year => item(year) / 3);
    }

    /// <summary>The interest, leases and dividend component (ILDC).</summary>
    public double InterestComponent { get; }

    /// <summary>The services component (SC).</summary>
    public double ServicesComponent { get; }

    /// <summary>The financial component (FC).</summary>
    public double FinancialComponent { get; }

    /// <summary>The indicator (BI): the sum of the three components.</summary>
    public double Value => InterestComponent + ServicesComponent + FinancialComponent;
}
