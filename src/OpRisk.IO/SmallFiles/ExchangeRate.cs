namespace OpRisk.IO;

/// <summary>What one unit of a currency is worth in the currency of the result.</summary>
/// <param name="Currency">A code, sign or name, such as "JPY".</param>
/// <param name="Rate">
/// The positive number that amounts are multiplied by: 0.00625 to take yen to euros, and 1 for euros.
/// </param>
/// <param name="Date">
/// The day from which it holds, until the next rate and for a year at most; null for a constant rate.
/// </param>
public sealed record ExchangeRate(string Currency, double Rate, DateOnly? Date = null)
{
    /// <summary>What is wrong with each faulty rate of a list, by its position.</summary>
    internal static IEnumerable<(int Index, string Cause)> Faults(IReadOnlyList<ExchangeRate> rates)
    {
        var isDated = new Dictionary<string, bool>();
        var seen = new HashSet<(string, DateOnly?)>();
        foreach ((int index, ExchangeRate rate) in rates.Index())
        {
            string currency = Text.Currencies.NameOf(rate.Currency ?? "");
            isDated.TryAdd(currency, rate.Date.HasValue);
            if (currency.Length == 0) yield return (index, "has no currency");
            else if (!(rate.Rate > 0 && double.IsFinite(rate.Rate)))
                yield return (index, "has a rate that is not a positive number");
            else if (!seen.Add((currency, rate.Date)))
                yield return (index, "repeats the currency and date of an earlier rate");
            else if (isDated[currency] != rate.Date.HasValue)
                yield return (index, "gives a currency both constant and dated rates");
        }
    }
}
