using OpRisk.IO.Text;

namespace OpRisk.IO.Bookings;

/// <summary>Converts each posting at the rate of its own date.</summary>
internal sealed class Conversion(IReadOnlyList<ExchangeRate> rates, Findings findings)
{
    private const string Option = nameof(LossFileOptions.Rates);

    // Typical losses differ between a bank's currencies, but hardly by this factor.
    private const double WidestRatio = 30;

    private readonly Dictionary<string, Series?> bySign = [];
    private readonly Dictionary<string, Series> byCurrency = rates
        .GroupBy(rate => Currencies.NameOf(rate.Currency))
        .ToDictionary(
            currency => currency.Key, currency => new Series(currency.Key, [.. currency.OrderBy(rate => rate.Date)]));

    /// <summary>The currency whose rate is 1, if there is just one.</summary>
    public string? Target =>
        byCurrency.Values.Where(series => series.IsOne).ToArray() is [var only] ? only.Currency : null;

    public string Describe(Posting[] postings)
    {
        IEnumerable<string> parts =
            from currency in postings.CountBy(posting => posting.Currency ?? "")
            let series = Find(currency.Key)
            where series is { IsOne: false }
            select $"{Printable.Quote(series.Currency)} {series.Terms} in {Printable.Rows(currency.Value)}";
        return $"Conversion of {string.Join(", ", parts)}";
    }

    public void Apply(Posting[] postings)
    {
        var refused = new HashSet<string?>();
        foreach (ref Posting posting in postings.AsSpan())
        {
            Series? series = Find(posting.Currency ?? "");
            if (series?.On(posting.Date) is not { } rate)
            {
                if (refused.Add(posting.Currency)) Refuse(posting, series);
                continue;
            }

            posting.Amount = Money.Times(posting.Amount, rate);
            posting.Recovery = Money.Times(posting.Recovery, rate);
            posting.Insurance = Money.Times(posting.Insurance, rate);
            if (posting.Amount > 0) series.Observe(posting.Amount, rate);
        }

        findings.ThrowIfAny();
        WarnOfInverses();
    }

    // A sign such as "$" stands for the one currency among the rates that uses it.
    private Series? Find(string currency)
    {
        if (!byCurrency.TryGetValue(currency, out Series? found) && !bySign.TryGetValue(currency, out found))
        {
            string[] codes = [.. byCurrency.Keys.Where(code => Currencies.Common(code, currency) is not null)];
            bySign[currency] = found = codes is [var only] ? byCurrency[only] : null;
        }

        return found;
    }

    private void Refuse(Posting posting, Series? series)
    {
        (string cause, string option) = (posting.Currency, series) switch
        {
            (null, _) => ("the amount has no currency to convert from", nameof(LossFileOptions.CurrencyColumn)),
            (_, null) =>
                ($"has no rate among {Printable.List(byCurrency.Keys)}; the target currency needs the rate 1", Option),
            _ => (Invariant($"has no rate for {posting.Date:O}, as its rates {series.Reach}"), Option),
        };
        findings.Add(InputFaultKind.MissingRate, new(posting.Row, null, posting.Currency), cause, option);
    }

    // Ours: a rate that is quoted the other way round leaves a currency's losses far from the rest, and its inverse
    // would not.
    private void WarnOfInverses()
    {
        Series[] used = [.. byCurrency.Values.Where(series => series.Rows > 0)];
        if (used.MinBy(series => Math.Abs(series.MeanLogRate)) is not { } anchor) return;
        foreach (Series series in used)
        {
            double gap = series.MeanLogAmount - anchor.MeanLogAmount;
            if (Math.Abs(gap) < Math.Log(WidestRatio) || Math.Abs(gap - (2 * series.MeanLogRate)) > Math.Abs(gap) / 2)
                continue;
            findings.Advise(
                WarningCodes.DoubtfulRates,
                Invariant($"Losses in {Printable.Quote(series.Currency)} convert to about {Math.Exp(gap):G2} times ")
                + $"those in {Printable.Quote(anchor.Currency)}. "
                + "Amounts are multiplied by the rate, so its inverse may be meant",
                Option);
        }
    }

    private sealed class Series(string currency, ExchangeRate[] rates)
    {
        private const int Week = 7;
        private const int Year = 366;

        private readonly int[] days = [.. rates.Select(rate => rate.Date?.DayNumber ?? 0)];
        private int? longestGap;
        private double logAmounts;
        private double logRates;

        public string Currency => currency;

        public bool IsOne { get; } = rates.All(rate => rate.Rate == 1);

        public string Terms => rates is [var only] ? Invariant($"at {only.Rate}") : "at dated rates";

        public string Reach => Invariant($"run from {rates[0].Date:O} to {rates[^1].Date:O} and none is recent enough");

        public int Rows { get; private set; }

        public double MeanLogAmount => logAmounts / Rows;

        public double MeanLogRate => logRates / Rows;

        /// <summary>
        /// The latest rate, if under a year old. The last one holds no longer than any before it did.
        /// </summary>
        public double? On(DateOnly date)
        {
            if (rates[0].Date is null || IsOne) return rates[0].Rate;
            int found = Array.BinarySearch(days, date.DayNumber);
            int at = found >= 0 ? found : ~found - 1;
            longestGap ??= days.Zip(days.Skip(1), (from, to) => to - from).DefaultIfEmpty(Year).Max();
            int life = at == days.Length - 1 ? Math.Clamp(longestGap.Value, Week, Year) : Year;
            return at >= 0 && date.DayNumber - days[at] < life ? rates[at].Rate : null;
        }

        public void Observe(double amount, double rate)
        {
            Rows++;
            logAmounts += Math.Log(amount);
            logRates += Math.Log(rate);
        }
    }
}
