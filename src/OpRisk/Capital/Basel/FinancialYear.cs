using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>One year's items for the <see cref="BusinessIndicator"/>. An item that is not set is zero.</summary>
public sealed record FinancialYear
{
    /// <summary>Interest income, leases included.</summary>
    public double InterestIncome { get; init => field = Guard.NonNegative(value, nameof(InterestIncome)); }

    /// <summary>Interest expense, leases included, as a positive amount.</summary>
    public double InterestExpense { get; init => field = Guard.NonNegative(value, nameof(InterestExpense)); }

    /// <summary>Interest-earning assets at the end of the year.</summary>
    public double InterestEarningAssets { get; init => field = Guard.NonNegative(value, nameof(InterestEarningAssets)); }

    /// <summary>Dividend income.</summary>
    public double DividendIncome { get; init => field = Guard.NonNegative(value, nameof(DividendIncome)); }

    /// <summary>Other operating income.</summary>
    public double OtherOperatingIncome { get; init => field = Guard.NonNegative(value, nameof(OtherOperatingIncome)); }

    /// <summary>Other operating expense, as a positive amount.</summary>
    public double OtherOperatingExpense { get; init => field = Guard.NonNegative(value, nameof(OtherOperatingExpense)); }

    /// <summary>Fee and commission income.</summary>
    public double FeeIncome { get; init => field = Guard.NonNegative(value, nameof(FeeIncome)); }

    /// <summary>Fee and commission expense, as a positive amount.</summary>
    public double FeeExpense { get; init => field = Guard.NonNegative(value, nameof(FeeExpense)); }

    /// <summary>Net profit on the trading book; negative for a loss.</summary>
    public double TradingBookProfit { get; init => field = Guard.Finite(value, nameof(TradingBookProfit)); }

    /// <summary>Net profit on the banking book; negative for a loss.</summary>
    public double BankingBookProfit { get; init => field = Guard.Finite(value, nameof(BankingBookProfit)); }
}
