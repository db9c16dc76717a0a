using System.Globalization;
using System.Text.RegularExpressions;
using OpRisk.Capital;

namespace OpRisk.IO.Text;

// Months, quarters and years, and days that are counted from the start of their year.
internal sealed partial class DateParser
{
    private const string Year = "(?<year>(?:1[6-9]|2[01])[0-9]{2})";
    private const string AnyYear = $"(?:{Year}|'?(?<year>[0-9]{{2}}))";
    private const string Gap = "[-/. ]";

    /// <summary>How closely a text tells a date; null when it tells none.</summary>
    public DatePrecision? PrecisionOf(ReadOnlySpan<char> text) =>
        IsDate(text) ? DatePrecision.Day : ParsePeriod(text)?.Precision;

    /// <summary>Whether a text has the form of a fiscal year. "2009/10" has, though it may be a month.</summary>
    public bool MayBeFiscalYear(ReadOnlySpan<char> text) => ParsePeriod(text) is { MayBeFiscal: true };

    /// <summary>Whether a date, under some order of day and month, or a shorter period lies in a period.</summary>
    public bool IsWithin(ReadOnlySpan<char> text, ReadOnlySpan<char> periodText)
    {
        if (ParsePeriod(periodText) is not { } period) return false;
        bool before = SawShortYear;
        bool isRead = TryParse(text, out DateReading date) || TryParsePeriod(text, period.Precision, out date);
        SawShortYear = before;
        return isRead && Enum.GetValues<DateOrder>().Any(order => period.Holds(date.Under(order, options.TwoDigitYearMax)));
    }

    /// <summary>
    /// Reads a period no longer than the given one, as its first day; or a fiscal year, as a day of the year in which it starts.
    /// </summary>
    public bool TryParsePeriod(ReadOnlySpan<char> text, DatePrecision longest, out DateReading date)
    {
        date = default;
        if (ParsePeriod(text) is not { } period || (period.Precision > longest && !period.MayBeFiscal)) return false;
        date = DateReading.Of(period.Start);
        SawShortYear |= period.HasShortYear;
        return true;
    }

    /// <summary>The day that yyddd or yyyyddd stands for; a number may have lost its leading zeros.</summary>
    public DateOnly? AsJulian(ReadOnlySpan<char> text)
    {
        if (text.Length is 6 or > 7) return null;
        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)) return null;
        (int year, int day) = Math.DivRem(number, 1000);
        if (text.Length < 6) year = DateReading.FullYear(year, options.TwoDigitYearMax);
        return DateReading.Make(year, 12, 31) is { } last && day >= 1 && day <= last.DayOfYear
            ? last.AddDays(day - last.DayOfYear)
            : null;
    }

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        $@"^(?:{Year}(?:[.,]0)?|{Year}(?:[-/ ]|-?M)(?<month>[0-9]{{1,2}})|{Year}\.?(?<month>[0-9]{{2}})"
        + $@"|(?<month>[0-9]{{1,2}}){Gap}{Year}"
        + $@"|{Year}{Gap}?[QT](?<quarter>[1-4])|(?:[QT](?<quarter>[1-4])|(?<quarter>[1-4])[QT]){Gap}?{AnyYear}"
        + $@"|(?<name>\p{{L}}+)\.?(?: de |{Gap})?{AnyYear}|{Year}{Gap}(?<name>\p{{L}}+)\.?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PeriodForms();

    [GeneratedRegex(
        "^(?:(?:FY[- ]?(?<first>[0-9]{2})|(?:FY[- ]?)?(?<first>[0-9]{4}))[-/–]|FY[- ]?'?)(?<last>[0-9]{4}|[0-9]{2})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FiscalForms();

    private Period? ParsePeriod(ReadOnlySpan<char> text)
    {
        if (text.Length > LongestDate) return null;
        if (periods.TryGetValue(text, out Period known)) return known;
        string written = text.ToString();
        Period? calendar = ParseCalendarPeriod(written), fiscal = ParseFiscalYear(written);
        return (calendar ?? fiscal) is { } period ? periods[text] = period with { MayBeFiscal = fiscal is not null } : null;
    }

    // FY2010 is the year that ends in 2010, like FY2009/10.
    private Period? ParseFiscalYear(string text)
    {
        if (FiscalForms().Match(text) is not { Success: true, Groups: var parts }) return null;
        (Group first, Group last) = (parts["first"], parts["last"]);
        int start = first.Success ? FullYear(first) : FullYear(last) - 1;
        bool endsNextYear = Number(last) == (last.Length == 2 ? (start + 1) % 100 : start + 1);
        return endsNextYear && start is >= 1900 and < 2099 ? new(new(start, 1, 1), DatePrecision.Year, false) : null;
    }

    private int FullYear(Group year) =>
        year.Length == 2 ? DateReading.FullYear(Number(year), options.TwoDigitYearMax) : Number(year);

    private Period? ParseCalendarPeriod(string text)
    {
        if (PeriodForms().Match(text) is not { Success: true, Groups: var parts }) return null;
        (int month, DatePrecision precision) =
            parts["quarter"].Success ? ((3 * Number(parts["quarter"])) - 2, DatePrecision.Quarter)
            : parts["month"].Success ? (Number(parts["month"]), DatePrecision.Month)
            : parts["name"].Success ? (Words.Dictionary.GetValueOrDefault(parts["name"].Value), DatePrecision.Month)
            : (1, DatePrecision.Year);
        bool isShort = parts["year"].Length == 2;
        return DateReading.Make(FullYear(parts["year"]), month, 1) is { } start ? new(start, precision, isShort) : null;
    }

    private readonly record struct Period(DateOnly Start, DatePrecision Precision, bool HasShortYear)
    {
        public bool MayBeFiscal { get; init; }

        private int Months => Precision switch { DatePrecision.Month => 1, DatePrecision.Quarter => 3, _ => 12 };

        // A fiscal year may start in any month, so it lies somewhere in two calendar years.
        public bool Holds(DateOnly? day) => day >= Start && day < Start.AddMonths(MayBeFiscal ? 24 : Months);
    }
}
