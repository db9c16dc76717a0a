using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Basel II's three income-based approaches. Each takes the last three years, in any one currency unit, and gives capital.
/// </summary>
public static class Basel2
{
    /// <summary>Risk-weighted assets for each unit of capital, in every approach.</summary>
    public const double RiskWeight = 12.5;

    private const int Years = 3;
    private const double LoanFactor = 0.035;

    /// <summary>The share of a business line's gross income that is held as capital.</summary>
    public static double Beta(BusinessLine line) => Guard.Defined(line) switch
    {
        BusinessLine.CorporateFinance or BusinessLine.TradingAndSales or BusinessLine.PaymentAndSettlement => 0.18,
        BusinessLine.CommercialBanking or BusinessLine.AgencyServices => 0.15,
        _ => 0.12,
    };

    /// <summary>The basic indicator approach: 15% of the mean gross income of the years in which it was positive.</summary>
    /// <exception cref="ArgumentException">
    /// There are not three finite values, or none is positive, which leaves the approach undefined.
    /// </exception>
    public static double BasicIndicator(ReadOnlySpan<double> grossIncome)
    {
        double[] positive = [.. ThreeYears(grossIncome, nameof(grossIncome)).Where(income => income > 0)];
        return positive.Length > 0
            ? positive.Sum(income => 0.15 * income / positive.Length)
            : throw new ArgumentException(
                "grossIncome has no positive year, so the basic indicator approach is undefined.", nameof(grossIncome));
    }

    /// <summary>
    /// The standardised approach: the mean over three years of Σ β × gross income, with each year's sum floored at 0.
    /// </summary>
    /// <param name="grossIncome">Three years of gross income for each business line that the bank has.</param>
    /// <exception cref="ArgumentException">A line does not have three finite values.</exception>
    public static double Standardised(IReadOnlyDictionary<BusinessLine, double[]> grossIncome)
    {
        double[] charges = new double[Years];
        foreach ((BusinessLine line, double[] income) in Guard.NotNull(grossIncome).OrderBy(entry => entry.Key))
        {
            ThreeYears(income, $"{nameof(grossIncome)}[{line}]");
            for (int year = 0; year < Years; year++) charges[year] += Beta(line) * income[year] / Years;
        }

        return charges.Sum(charge => Math.Max(charge, 0));
    }

    /// <summary>
    /// The alternative standardised approach: for retail and commercial banking, 3.5% of mean loans replaces gross income.
    /// </summary>
    /// <param name="grossIncome">As for <see cref="Standardised"/>; any income of those two lines is replaced.</param>
    /// <param name="retailLoans">Three years of retail loans and advances.</param>
    /// <param name="commercialLoans">Three years of commercial loans and advances.</param>
    /// <exception cref="ArgumentException">A series does not have three finite values, or loans are negative.</exception>
    public static double AlternativeStandardised(
        IReadOnlyDictionary<BusinessLine, double[]> grossIncome, ReadOnlySpan<double> retailLoans,
        ReadOnlySpan<double> commercialLoans) =>
        Standardised(new Dictionary<BusinessLine, double[]>(Guard.NotNull(grossIncome))
        {
            [BusinessLine.RetailBanking] = IncomeFromLoans(retailLoans, nameof(retailLoans)),
            [BusinessLine.CommercialBanking] = IncomeFromLoans(commercialLoans, nameof(commercialLoans)),
        });

    private static double[] IncomeFromLoans(ReadOnlySpan<double> loans, string name)
    {
        double mean = ThreeYears(loans, name).Sum(amount => LoanFactor * Guard.NonNegative(amount, name) / Years);
        return [.. Enumerable.Repeat(mean, Years)];
    }

    private static double[] ThreeYears(ReadOnlySpan<double> values, string name)
    {
        if (values.Length != Years)
            throw new ArgumentException(
                Invariant($"{name} must hold the last {Years} years, but has {values.Length} values."), name);
        Guard.Sample(values, Years, name);
        return values.ToArray();
    }
}
