using System.Globalization;
using System.Text.RegularExpressions;

namespace Project.Tests.Manual;

/// <summary>What a page says that some code prints, beside what it printed.</summary>
internal sealed partial record Quotation(string Code, string Quoted, string Printed, bool IsFaithful)
{
    private const string Omission = "...";

    /// <summary>An output block. It is the whole output, but for spacing and for what a line of three dots leaves out.</summary>
    public static Quotation OfBlock(string code, string shown, string printed)
    {
        IEnumerable<string> patterns = Lines(shown).Select(line => line == Omission ? "(.*\n)*?" : $"{Regex.Escape(line)}\n");
        string actual = string.Concat(Lines(printed).Select(line => $"{line}\n"));
        bool isFaithful = shown.Length == 0 || Regex.IsMatch(actual, $@"\A{string.Concat(patterns)}\z");
        return new(code, shown, printed, isFaithful);
    }

    /// <summary>A comment after a statement. Its numbers were printed in that order, and may be rounded.</summary>
    public static Quotation OfComment(string code, string comment, string printed)
    {
        double[] actual = [.. PrintedNumber().Matches(printed).Select(number => Parse(number.Value))];
        int next = 0;
        foreach (Match quoted in QuotedNumber().Matches(comment))
        {
            double halfOfLastDigit = 0.5 * Math.Pow(10, -quoted.Groups["decimals"].Length);
            next = 1 + Array.FindIndex(actual, next, value => Math.Abs(value - Parse(quoted.Value)) <= halfOfLastDigit);
            if (next == 0) return new(code, comment, printed, IsFaithful: false);
        }

        return new(code, comment, printed, IsFaithful: true);
    }

    public override string ToString() =>
        $"{Code.Trim()}\n--- is quoted as\n{Quoted.Trim()}\n--- but prints\n{Printed.TrimEnd()}\n";

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static IEnumerable<string> Lines(string text) =>
        from line in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        select Spaces().Replace(line, " ");

    [GeneratedRegex(@"(?<![\w.])-?\d+(,\d{3})*(\.(?<decimals>\d+))?")]
    private static partial Regex QuotedNumber();

    [GeneratedRegex(@"(?<![\w.])-?\d+(,\d{3})*(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex PrintedNumber();

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();
}
