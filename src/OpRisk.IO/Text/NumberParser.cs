using System.Globalization;

namespace OpRisk.IO.Text;

/// <summary>What one number says about its column's decimal mark.</summary>
internal enum DecimalHint : byte
{
    /// <summary>Nothing: 1234.</summary>
    None,

    /// <summary>It is the point: 1.5 or 1,234,567.</summary>
    Point,

    /// <summary>It is the comma: 1,5 or 1.234.567.</summary>
    Comma,

    /// <summary>1.234, which the rest of the column must settle.</summary>
    OpenPoint,

    /// <summary>1,234, which the rest of the column must settle.</summary>
    OpenComma,
}

/// <summary>A number, read without knowing the locale.</summary>
/// <param name="Value">For an open hint, the value if the mark groups thousands; otherwise the only possible value.</param>
/// <param name="Hint">What it says about the decimal mark.</param>
/// <param name="Decimals">The digits after a mark that can only be decimal.</param>
/// <param name="Currency">The currency written beside it.</param>
internal readonly record struct NumberReading(
    double Value, DecimalHint Hint = DecimalHint.None, int Decimals = 0, string? Currency = null);

/// <summary>Reads amounts as people and spreadsheets write them. Every value is the double nearest to the text.</summary>
internal static class NumberParser
{
    private const int MaxLength = 400;

    private static ReadOnlySpan<double> ExactPowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
        1e21, 1e22,
    ];

    public static bool TryParse(ReadOnlySpan<char> text, out NumberReading number)
    {
        number = default;
        if (text.IsEmpty || text.Length > MaxLength) return false;
        return char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])
            ? TryParseDigits(text, out number)
            : TryParseDecorated(text, out number);
    }

    /// <summary>The value of a reading once the column's decimal mark is known.</summary>
    public static double Settle(double value, DecimalHint hint, char mark) =>
        hint == (mark == '.' ? DecimalHint.OpenPoint : DecimalHint.OpenComma) ? value / 1000 : value;

    /// <summary>Whether the text is the dash that accounting formats show for zero, with or without a currency.</summary>
    public static bool IsDash(ReadOnlySpan<char> text)
    {
        var signs = default(Signs);
        ReadOnlySpan<char> rest = signs.Peel(text);
        return signs is { Minus: 1, Count: 1, Closed: 0 } && (rest.IsEmpty || Currencies.Find(rest) is not null);
    }

    private static bool TryParseDecorated(ReadOnlySpan<char> text, out NumberReading number)
    {
        number = default;
        int start = text.IndexOfAny(Spelling.Digits), end = text.LastIndexOfAny(Spelling.Digits) + 1;
        if (start < 0) return Spelling.Narrowed(text) is { } narrowed && TryParse(narrowed, out number);
        // The point of "kr.500" belongs to the currency.
        if (start > 0 && IsMark(text[start - 1]) && (start == 1 || !char.IsLetter(text[start - 2]))) start--;
        if (end < text.Length && IsMark(text[end])) end++;
        ReadOnlySpan<char> suffix = text[end..];
        // In "1.234,-" the dash stands for no cents, not for a sign.
        if (IsMark(text[end - 1])) suffix = suffix.TrimStart("-\u2013");

        var signs = default(Signs);
        ReadOnlySpan<char> before = signs.Peel(text[..start]);
        (int opened, int closed) = (signs.Opened, signs.Closed);
        ReadOnlySpan<char> after = signs.Peel(suffix);
        if (signs.Count > 1 || closed > 0 || signs.Opened != opened || signs.Closed != opened) return false;

        string? first = before.IsEmpty ? null : Currencies.Find(before), second = after.IsEmpty ? null : Currencies.Find(after);
        string? currency = first is not null && second is not null ? Currencies.Common(first, second) : first ?? second;
        if ((first is null && !before.IsEmpty) || (second is null && !after.IsEmpty) || (currency is null && first is not null))
            return false;
        if (!TryParseDigits(text[start..end], out number)) return false;
        number = number with { Value = signs.Minus + opened > 0 ? 0 - number.Value : number.Value, Currency = currency };
        return true;
    }

    private static bool TryParseDigits(ReadOnlySpan<char> text, out NumberReading number)
    {
        number = default;
        ulong mantissa = 0;
        int end, separators = 0, lastAt = -1;
        for (end = 0; end < text.Length; end++)
        {
            uint digit = (uint)(text[end] - '0');
            if (digit <= 9) mantissa = unchecked((mantissa * 10) + digit);
            else if (text[end] is 'e' or 'E') break;
            else (separators, lastAt) = (separators + 1, end);
        }

        int exponent = 0, digits = end - separators;
        bool scientific = end < text.Length;
        if (digits == 0 || (scientific && !TryParseExponent(text[(end + 1)..], out exponent))) return false;

        DecimalHint hint = DecimalHint.None;
        int decimals = 0;
        if (separators > 0)
        {
            char last = text[lastAt];
            int tail = end - lastAt - 1;
            if (separators == 1 && IsMark(last))
            {
                bool open = tail == 3 && lastAt is >= 1 and <= 3 && text[0] != '0' && !scientific;
                hint = open ? (last == '.' ? DecimalHint.OpenPoint : DecimalHint.OpenComma) : Decimal(last);
                decimals = open ? 0 : tail;
            }
            else if (scientific)
            {
                return false;
            }
            else if (IsGrouped(text, out char group))
            {
                hint = IsMark(group) ? Decimal(group == '.' ? ',' : '.') : DecimalHint.None;
            }
            else if (IsMark(last) && IsGrouped(text[..lastAt], out group) && group != last)
            {
                (hint, decimals) = (Decimal(last), tail);
            }
            else
            {
                return false;
            }
        }

        // An exact integer and an exact power of ten meet in one correctly rounded operation.
        int power = exponent - decimals;
        double value = digits > 19 || mantissa > 1UL << 53 || Math.Abs(power) > 22 ? ParseLong(text[..end], power)
            : power < 0 ? (long)mantissa / ExactPowersOfTen[-power]
            : (long)mantissa * ExactPowersOfTen[power];
        number = new(value, hint, decimals);
        return double.IsFinite(value);
    }

    private static bool TryParseExponent(ReadOnlySpan<char> text, out int exponent)
    {
        exponent = 0;
        return text.Length is >= 1 and <= 4 && char.IsAsciiDigit(text[^1])
            && int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent);
    }

    // Groups of three, or the Indian 12,34,567.
    private static bool IsGrouped(ReadOnlySpan<char> text, out char group)
    {
        int first = text.IndexOfAnyExcept(Spelling.Digits);
        group = first < 0 ? '\0' : text[first];
        if (first is < 1 or > 3 || text[0] == '0') return false;
        if (!IsMark(group) && group is not (' ' or '\u00a0' or '\u202f' or '\u2009' or '\'' or '\u2019')) return false;
        int width = group == ',' && first < 3 && text.Length > first + 4 && text[first + 3] == ',' ? 3 : 4;
        int lastAt = text.Length - 4;
        if (lastAt < first || (lastAt - first) % width != 0) return false;
        for (int i = first; i < text.Length; i++)
        {
            if (i <= lastAt && (i - first) % width == 0 ? text[i] != group : !char.IsAsciiDigit(text[i])) return false;
        }

        return true;
    }

    private static double ParseLong(ReadOnlySpan<char> text, int power)
    {
        Span<char> plain = stackalloc char[text.Length + 8];
        int length = 0;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c)) plain[length++] = c;
        }

        plain[length++] = 'e';
        power.TryFormat(plain[length..], out int written, provider: CultureInfo.InvariantCulture);
        return double.Parse(plain[..(length + written)], NumberStyles.AllowExponent, CultureInfo.InvariantCulture);
    }

    private static bool IsMark(char c) => c is '.' or ',';

    private static DecimalHint Decimal(char mark) => mark == '.' ? DecimalHint.Point : DecimalHint.Comma;

    /// <summary>Counts the signs and brackets, which may stand on either side of a currency.</summary>
    private struct Signs
    {
        public int Minus, Plus, Opened, Closed;

        public readonly int Count => Minus + Plus + Opened;

        public ReadOnlySpan<char> Peel(ReadOnlySpan<char> text)
        {
            while (!text.IsEmpty && Take(text[0])) text = text[1..];
            while (!text.IsEmpty && Take(text[^1])) text = text[..^1];
            return text;
        }

        private bool Take(char c)
        {
            if (c is '-' or '\u2212' or '\u2013' or '\u2014') Minus++;
            else if (c == '+') Plus++;
            else if (c == '(') Opened++;
            else if (c == ')') Closed++;
            else return Spelling.IsBlank(c);
            return true;
        }
    }
}
