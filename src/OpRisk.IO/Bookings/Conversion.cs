using OpRisk.Capital;
using OpRisk.IO.Text;

namespace OpRisk.IO.Bookings;

/// <summary>Converts each posting at the rate of its own date.</summary>
internal sealed class Conversion(IReadOnlyList<ExchangeRate> rates, Findings findings)
{
    private const string Option = nameof(LossFileOptions.Rates);

    // Typical losses differ between a bank's currencies, but hardly by this factor.
    private const double WidestRatio = 30;

    // Smaller ratios count if chance cannot explain them: the first if the inverse rate would, the second in any case.
    private const double InvertedRatio = 4;
    private const double DoubtfulRatio = 8;
    private const double LeastStandardErrors = 3;

    // A floor under the variance of the logarithms of losses, which a few rows may understate.
    private const double LeastVariance = 2;

    private readonly Dictionary<string, Series?> bySign = [];
    private readonly Dictionary<string, Series> byCurrency = rates
        .GroupBy(rate => Currencies.NameOf(rate.Currency))
        .ToDictionary(
            currency => currency.Key, currency => new Series(currency.Key, [.. currency.OrderBy(rate => rate.Date)]));

    /// <summary>The currency whose rate is 1, if there is just one.</summary>
    public string? Target =>
        byCurrency.Values.Where(series => series.IsOne).ToArray() is [var only] ? only.Currency : null;

    /// <summary>The rates that were applied, with each currency's total before and after.</summary>
    public string Describe() =>
        $"Conversion of {string.Join("; ", byCurrency.Values.Where(series => series is { IsOne: false, Rows: > 0 }))}";

    public void Apply(Posting[] postings)
    {
        var refused = new HashSet<string?>();
        foreach (ref Posting posting in postings.AsSpan())
        {
            Series? series = Find(posting.Currency ?? "");
            if (series?.Use(posting.Date) is not { } rate)
            {
                if (refused.Add(posting.Currency)) Refuse(posting, series);
                continue;
            }

            series.Observe(posting.Amount, rate);
            posting.Amount = Money.Times(posting.Amount, rate);
            posting.Recovery = Money.Times(posting.Recovery, rate);
            posting.Insurance = Money.Times(posting.Insurance, rate);
        }

        findings.ThrowIfAny();
        Review();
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

    private void Review()
    {
        Series[] used = [.. byCurrency.Values.Where(series => series.Losses > 0)];
        Series? anchor = used.MinBy(series => Math.Abs(series.MeanLogRate));
        foreach (Series series in used)
        {
            FactorStep? slip = FactorStep.MostDoubtful(series.Steps);
            if (slip is { } step)
            {
                string message = $"The rate of {Printable.Quote(series.Currency)} {step}. Check both values";
                findings.Advise(WarningCodes.DoubtfulRates, step.Weight, message, Option);
            }

            if (slip?.Weight != WarningWeight.Grave) CompareLosses(series, anchor!);
        }
    }

    // Ours: a rate that is inverted or mistyped throughout has no step, but leaves its currency's losses far from the rest.
    private void CompareLosses(Series series, Series anchor)
    {
        double gap = series.MeanLogAmount - anchor.MeanLogAmount;
        double ratio = Math.Exp(Math.Abs(gap));
        double variance = Math.Max(LeastVariance, (series.Scatter + anchor.Scatter) / (series.Losses + anchor.Losses));
        double standardError = Math.Sqrt((variance / series.Losses) + (variance / anchor.Losses));
        bool isBeyondChance = Math.Abs(gap) > LeastStandardErrors * standardError;
        bool inverseFits = Math.Abs(gap - (2 * series.MeanLogRate)) <= Math.Abs(gap) / 2;
        bool isInverted = inverseFits && ratio >= (isBeyondChance ? InvertedRatio : WidestRatio);
        if (!isInverted && !(isBeyondChance && ratio >= DoubtfulRatio)) return;
        findings.Advise(
            WarningCodes.DoubtfulRates,
            isInverted || ratio >= WidestRatio ? WarningWeight.Grave : WarningWeight.Caution,
            Invariant($"Losses in {Printable.Quote(series.Currency)} convert to about {ratio:N0} times ")
            + $"{(gap > 0 ? "more" : "less")} than those in {Printable.Quote(anchor.Currency)}. "
            + (isInverted ? "Amounts are multiplied by the rate, so its inverse may be meant" : "Check the rate"),
            Option);
    }

    private sealed class Series(string currency, ExchangeRate[] rates)
    {
        private const int Week = 7;
        private const int Year = 366;

        private readonly int[] days = [.. rates.Select(rate => rate.Date?.DayNumber ?? 0)];
        private readonly bool[] isUsed = new bool[rates.Length];
        private int? longestGap;
        private double written;
        private double converted;
        private double logAmounts;
        private double squaredLogAmounts;
        private double logRates;

        public string Currency => currency;

        public bool IsOne { get; } = rates.All(rate => rate.Rate == 1);

        public string Reach => Invariant($"run from {rates[0].Date:O} to {rates[^1].Date:O} and none is recent enough");

        public int Rows { get; private set; }

        /// <summary>The rows with a positive amount, which the means are of.</summary>
        public int Losses { get; private set; }

        public double MeanLogAmount => logAmounts / Losses;

        public double MeanLogRate => logRates / Losses;

        /// <summary>The sum of squares of the logarithms of its losses about their mean.</summary>
        public double Scatter => squaredLogAmounts - (logAmounts * MeanLogAmount);

        /// <summary>The steps to and from each rate that was used.</summary>
        public IEnumerable<FactorStep> Steps =>
            from to in Enumerable.Range(1, rates.Length - 1)
            where isUsed[to - 1] || isUsed[to]
            select new FactorStep(rates[to - 1].Date!.Value, rates[to - 1].Rate, rates[to].Date!.Value, rates[to].Rate);

        /// <summary>
        /// The latest rate, if under a year old. The last one holds no longer than any before it did.
        /// </summary>
        public double? Use(DateOnly date)
        {
            int at = 0;
            if (rates[0].Date is not null && !IsOne)
            {
                int found = Array.BinarySearch(days, date.DayNumber);
                at = found >= 0 ? found : ~found - 1;
                longestGap ??= days.Zip(days.Skip(1), (from, to) => to - from).DefaultIfEmpty(Year).Max();
                int life = at == days.Length - 1 ? Math.Clamp(longestGap.Value, Week, Year) : Year;
                if (at < 0 || date.DayNumber - days[at] >= life) return null;
            }

            isUsed[at] = true;
            return rates[at].Rate;
        }

        public void Observe(double amount, double rate)
        {
            Rows++;
            written += amount;
            converted += amount * rate;
            if (!(amount * rate > 0)) return;
            double logAmount = Math.Log(amount * rate);
            Losses++;
            logAmounts += logAmount;
            squaredLogAmounts += logAmount * logAmount;
            logRates += Math.Log(rate);
        }

        public override string ToString()
        {
            double[] used = [.. rates.Where((_, i) => isUsed[i]).Select(rate => rate.Rate).Distinct().Order()];
            string terms = used is [var only] ? Invariant($"{only}") : Invariant($"{used[0]} to {used[^1]}");
            return $"{Printable.Quote(currency)} at {terms} in {Printable.Rows(Rows)}, "
                + Invariant($"so that {written:#,0.##} becomes {converted:#,0.##}");
        }
    }
}
