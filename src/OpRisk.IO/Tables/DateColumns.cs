using OpRisk.Capital;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>The columns that date a row as closely as the table allows.</summary>
/// <param name="Main">The column of dates or periods.</param>
/// <param name="Part">The month or quarter beside a main column of years; or −1.</param>
/// <param name="Coarser">A column of longer periods that gave way to the main one, and must agree with it; or −1.</param>
internal sealed record DateColumns(int Main, int Part = -1, int Coarser = -1)
{
    private static readonly Pattern MonthHeader = new(Vocabulary.Month);
    private static readonly Pattern QuarterHeader = new(Vocabulary.Quarter);
    private static readonly Pattern PeriodHeader = new($"{Vocabulary.Month}|{Vocabulary.Quarter}|{Vocabulary.AnyPeriod}");

    private string partPrefix = "";

    /// <summary>Of the columns that their headers call dates, those that do not just refine another.</summary>
    public static int[] Rivals(FoundTable table, int[] columns) =>
        columns.Length < 2
            ? columns
            : [.. columns.Except(columns.SelectMany(column => Refinements(table, column).Select(finer => finer.Column)))];

    /// <summary>The closest dates that agree with a column, which may be that column's own.</summary>
    public static DateColumns Finest(FoundTable table, int column) =>
        Refinements(table, column).OrderBy(finer => finer.Precision).FirstOrDefault().Dates ?? new(column);

    public ReadOnlySpan<char> TextOf(RowSource rows) => Part < 0 ? rows[Main] : Joined(rows[Main], rows[Part]);

    public string TextOf(HeadRow row) => Part < 0 ? row[Main] : Joined(row[Main], row[Part]);

    private static IEnumerable<(int Column, DatePrecision Precision, DateColumns Dates)> Refinements(FoundTable table, int column)
    {
        DateParser parser = table.Dates;
        HeadRow[] dated = [.. table.Search.Sample.Where(row => parser.PrecisionOf(row[column]) is not null)];
        DatePrecision? coarse = dated.Min(row => parser.PrecisionOf(row[column]));
        if (coarse is null or DatePrecision.Day) yield break;
        foreach ((int other, string header) in table.Search.Headers.Index().Where(header => header.Item.Length > 0))
        {
            DateColumns dates = new(other, Coarser: column);
            bool isPart = coarse == DatePrecision.Year && PeriodHeader.Matches(header)
                && dated.All(row => parser.PrecisionOf(row[other]) is null);
            if (isPart) dates = new(column, other) { partPrefix = PrefixOfNumbers(header) };
            HeadRow[] finer = [.. dated.Where(row => parser.PrecisionOf(dates.TextOf(row)) < coarse)];
            if (2 * finer.Length <= dated.Length) continue;

            // A date that all rows of a period share, such as its end or the day of the export, adds nothing.
            int periods = finer.DistinctBy(row => row[column]).Count();
            bool varies = periods == finer.Length || finer.DistinctBy(row => row[other]).Count() > periods;
            if (isPart || (varies && finer.All(row => parser.IsWithin(row[other], row[column]))))
                yield return (other, finer.Max(row => parser.PrecisionOf(dates.TextOf(row)))!.Value, dates);
        }
    }

    // Under "period", a bare 3 may be a month or a quarter, and of a fiscal year, so it is made unreadable.
    private static string PrefixOfNumbers(string header) =>
        MonthHeader.Matches(header) ? "M" : QuarterHeader.Matches(header) ? "Q" : "P";

    // Some programs write every number with a decimal.
    private static ReadOnlySpan<char> Whole(ReadOnlySpan<char> text) => text is [.. var digits, '.' or ',', '0'] ? digits : text;

    private string Joined(ReadOnlySpan<char> year, ReadOnlySpan<char> part) =>
        part.IsEmpty ? year.ToString() : $"{Whole(year)}-{(char.IsAsciiDigit(part[0]) ? partPrefix : "")}{Whole(part)}";
}
