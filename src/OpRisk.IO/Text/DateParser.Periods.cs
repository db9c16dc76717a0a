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

    /// <summary>Reads a period no longer than the given one, as its first day.</summary>
    public bool TryParsePeriod(ReadOnlySpan<char> text, DatePrecision longest, out DateReading date)
    {
        date = default;
        if (ParsePeriod(text) is not { } period || period.Precision > longest) return false;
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

    private Period? ParsePeriod(ReadOnlySpan<char> text)
    {
        if (text.Length > LongestDate) return null;
        if (periods.TryGetValue(text, out Period known)) return known;
        if (PeriodForms().Match(text.ToString()) is not { Success: true, Groups: var parts }) return null;
        (int month, DatePrecision precision) =
            parts["quarter"].Success ? ((3 * Number(parts["quarter"])) - 2, DatePrecision.Quarter)
            : parts["month"].Success ? (Number(parts["month"]), DatePrecision.Month)
            : parts["name"].Success ? (Words.Dictionary.GetValueOrDefault(parts["name"].Value), DatePrecision.Month)
            : (1, DatePrecision.Year);
        bool isShort = parts["year"].Length == 2;
        int year =
            isShort ? DateReading.FullYear(Number(parts["year"]), options.TwoDigitYearMax) : Number(parts["year"]);
        return DateReading.Make(year, month, 1) is { } start ? periods[text] = new(start, precision, isShort) : null;
    }

    private readonly record struct Period(DateOnly Start, DatePrecision Precision, bool HasShortYear);
}
