using System.Text.RegularExpressions;

namespace OpRisk.IO.Text;

/// <summary>
/// Reads dates as people and spreadsheets write them. A time of day is dropped, and its zone never moves the date.
/// </summary>
internal sealed partial class DateParser(TableFileOptions options, bool serialsFrom1904)
{
    private const int Filler = 0;
    private const int LongestDate = 80;

    private static readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Words = Vocabulary.Months
        .SelectMany((words, month) => words.Split(' ').Select(word => (word, month)))
        .ToDictionary(entry => entry.word, entry => entry.month, StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly DateOnly serialZero = SerialZero(serialsFrom1904);
    private readonly bool julian = options.JulianDates;

    // A file names few periods, many times over.
    private readonly Dictionary<string, Period>.AlternateLookup<ReadOnlySpan<char>> periods =
        new Dictionary<string, Period>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether a date with a month's name had a two-digit year. Open readings say so themselves.</summary>
    public bool SawShortYear { get; set; }

    /// <summary>The day that Excel's serial numbers count from.</summary>
    public static DateOnly SerialZero(bool from1904) => from1904 ? new(1904, 1, 1) : new(1899, 12, 30);

    public bool IsDate(ReadOnlySpan<char> text)
    {
        bool before = SawShortYear, isDate = TryParse(text, out _);
        SawShortYear = before;
        return isDate;
    }

    /// <summary>Fails unless the text is a real day under at least one order.</summary>
    public bool TryParse(ReadOnlySpan<char> text, out DateReading date)
    {
        if (text.Length == 10 && text[4] == '-' && text[7] == '-')
        {
            int century = TwoDigits(text, 0), year = TwoDigits(text, 2);
            if (century >= 0 && year >= 0) return Fixed((century * 100) + year, TwoDigits(text, 5), TwoDigits(text, 8), out date);
        }

        date = default;
        if (text.Length > LongestDate) return false;
        if (julian && AsJulian(text) is { } day) return Fixed(day.Year, day.Month, day.Day, out date);
        if (text is [>= '\uff10' and <= '\uff19', ..]) text = Spelling.Narrowed(text);
        int at = 0;
        if (!TryNextPart(text, ref at, out Part a)) return false;
        if (a.Digits > 4)
            return at == a.Digits && !(julian && a.Digits == 5) && TryParseOneNumber(a, text[at..], out date);
        if (!TryNextPart(text, ref at, out Part b) || !TryNextPart(text, ref at, out Part c)) return false;
        // SAS joins the time with a colon: 03JAN1980:10:30:00.
        if (text[at..].StartsWith(':') && c.Digits != 4) return false;
        if (at < text.Length && !TimeOfDay().IsMatch(text[at..])) return false;

        if (a.Digits == 4) return (b.IsShort || b.IsMonthName) && c.IsShort && Fixed(a.Value, b.Value, c.Value, out date);
        if (b.IsMonthName && a.Digits == 2 && c.IsShort && (a.Value > 31 || options.DateOrder == DateOrder.YearMonthDay))
            (a, c) = (c, a);
        if (c.Digits is not (2 or 4)) return false;
        if (a.IsShort && b.IsShort) return Open(a.Value, b.Value, c.Value, c.Digits == 2, out date);

        if (b.IsMonthName) (a, b) = (b, a);
        if (!a.IsMonthName || !b.IsShort) return false;
        if (!Fixed(c.Digits == 2 ? DateReading.FullYear(c.Value, options.TwoDigitYearMax) : c.Value, a.Value, b.Value, out date))
            return false;
        SawShortYear |= c.Digits == 2;
        return true;
    }

    private static int TwoDigits(ReadOnlySpan<char> text, int at) =>
        char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1]) ? ((text[at] - '0') * 10) + text[at + 1] - '0' : -1;

    private static bool Fixed(int year, int month, int day, out DateReading date)
    {
        DateOnly? made = DateReading.Make(year, month, day);
        date = DateReading.Of(made.GetValueOrDefault());
        return made.HasValue;
    }

    private static bool TryNextPart(ReadOnlySpan<char> text, ref int at, out Part part)
    {
        part = default;
        while (at < text.Length)
        {
            int start = at;
            if (char.IsAsciiDigit(text[at]))
            {
                int value = 0;
                for (; at < text.Length && char.IsAsciiDigit(text[at]); at++) value = unchecked((value * 10) + text[at] - '0');
                part = new(value, at - start);
                return true;
            }

            if (text[at] is '/' or '-' or '.' or ',' || Spelling.IsBlank(text[at]))
            {
                if (at++ == 0) return false;
                continue;
            }

            while (at < text.Length && char.IsLetter(text[at])) at++;
            if (!Words.TryGetValue(text[start..at], out int month)) return false;
            part = new(month, Digits: 0);
            if (month != Filler) return true;
        }

        return false;
    }

    [GeneratedRegex(
        @"^(?:(?:T|:|,?\s+(?:at\s|às\s)?)[0-9]{1,2}[:.h][0-9]{2}(?:[:.][0-9]{2}(?:[.,:][0-9]+)?)?|T[0-9]{6}"
        + @"|-[0-9]{2}\.[0-9]{2}\.[0-9]{2}(?:\.[0-9]+)?)\s*(?:[ap]\.?m\.?)?"
        + @"\s*(?:Z|UTC|GMT|BRT|BST|[CE]ES?T|[ECMP][SD]T)?\s*(?:[+-][0-9]{2}(?::?[0-9]{2})?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeOfDay();

    // An Excel serial from 1927 on (a smaller number is more likely a year or a count), or eight digits.
    private bool TryParseOneNumber(Part number, ReadOnlySpan<char> rest, out DateReading date)
    {
        date = default;
        int n = number.Value;
        if (number.Digits == 5)
        {
            date = DateReading.Of(serialZero.AddDays(n));
            return n >= 10_000 && (rest.IsEmpty || (rest[0] is '.' or ',' && !rest[1..].ContainsAnyExcept(Spelling.Digits)));
        }

        if (number.Digits != 8 || !(rest.IsEmpty || TimeOfDay().IsMatch(rest))) return false;
        // The two forms never collide: the century of ddmmyyyy stands where yyyymmdd has its month.
        return Fixed(n / 10_000, n / 100 % 100, n % 100, out date)
            || Open(n / 1_000_000, n / 10_000 % 100, n % 10_000, false, out date);
    }

    private bool Open(int first, int second, int third, bool shortYear, out DateReading date)
    {
        date = DateReading.Open(first, second, third, shortYear);
        int max = options.TwoDigitYearMax;
        return date.Under(DateOrder.DayMonthYear, max).HasValue
            || date.Under(DateOrder.MonthDayYear, max).HasValue
            || date.Under(DateOrder.YearMonthDay, max).HasValue;
    }

    private readonly record struct Part(int Value, int Digits)
    {
        public bool IsMonthName => Digits == 0;

        public bool IsShort => Digits is 1 or 2;
    }
}
