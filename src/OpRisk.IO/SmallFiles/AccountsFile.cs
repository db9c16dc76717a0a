using System.Globalization;
using System.Text.RegularExpressions;
using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using Words = OpRisk.IO.Text.Vocabulary.Accounts;

namespace OpRisk.IO;

/// <summary>
/// Reads the items of <see cref="FinancialYear"/> from a CSV or xlsx file, with a row for each year or a row for each
/// item. The last three years count. The file may instead give the one item "business indicator".
/// </summary>
public static partial class AccountsFile
{
    private const int YearsNeeded = 3;

    private static readonly ColumnRole Indicator = ColumnRole.OfMoney("business indicator", Words.BusinessIndicator);
    private static readonly ColumnRole Year = ColumnRole.Of("year", Words.Year);
    private static readonly ColumnRole Value =
        ColumnRole.OfMoney("value", $"{Vocabulary.Value}|{Vocabulary.Amount}|{Vocabulary.OtherAmount}");

    // Accounts may show an expense with either sign.
    private static readonly Item[] Items =
    [
        new("interest income", Words.InterestIncome, (year, x) => year with { InterestIncome = x }),
        new(
            "interest expense",
            Words.InterestExpense,
            (year, x) => year with { InterestExpense = Math.Abs(x) },
            MayBeNegative: true),
        new(
            "interest-earning assets",
            Words.InterestEarningAssets,
            (year, x) => year with { InterestEarningAssets = x }),
        new("dividend income", Words.DividendIncome, (year, x) => year with { DividendIncome = x }),
        new("other operating income", Words.OtherIncome, (year, x) => year with { OtherOperatingIncome = x }),
        new(
            "other operating expense",
            Words.OtherExpense,
            (year, x) => year with { OtherOperatingExpense = Math.Abs(x) },
            MayBeNegative: true),
        new("fee income", Words.FeeIncome, (year, x) => year with { FeeIncome = x }),
        new("fee expense", Words.FeeExpense, (year, x) => year with { FeeExpense = Math.Abs(x) }, MayBeNegative: true),
        new(
            "trading book profit",
            Words.TradingBook,
            (year, x) => year with { TradingBookProfit = x },
            MayBeNegative: true),
        new(
            "banking book profit",
            Words.BankingBook,
            (year, x) => year with { BankingBookProfit = x },
            MayBeNegative: true),
    ];

    private static readonly ColumnRole[] Roles = [.. Items.Select(item => item.Role), Indicator];

    private static string Known => string.Join(", ", Roles.Select(role => role.Noun));

    /// <summary>Reads the file at a path.</summary>
    /// <exception cref="InputFileException">The file is ambiguous or has faults, such as an unknown item.</exception>
    /// <exception cref="IOException">The file is missing or cannot be opened.</exception>
    public static Accounts Read(string path, SmallFileOptions? options = null) =>
        TableFile.FromPath(path, stream => Read(stream, options));

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <exception cref="InputFileException">The file is ambiguous or has faults, such as an unknown item.</exception>
    public static Accounts Read(Stream stream, SmallFileOptions? options = null)
    {
        static bool IsItem(string header) => Roles.Any(role => role.IsNamedBy(header));
        static bool IsYear(string header) => YearIn(header) is not null || Value.IsNamedBy(header);
        var table = SmallTable.ReadUnder(stream, options, "account", header => IsItem(header) || IsYear(header), Year);
        Figure[] figures = [.. table.Headers.Any(IsItem) ? YearsAsRows(table) : ItemsAsRows(table, IsYear)];
        var alike = figures.GroupBy(figure => (figure.Role, figure.Year));
        foreach (Figure repeat in alike.SelectMany(same => same.Skip(1)))
            repeat.Refuse($"gives the {repeat.Role.Noun} a second time for one year");
        ColumnRole[] signed = [.. Items.Where(item => item.MayBeNegative).Select(item => item.Role)];
        foreach (Figure figure in figures.Where(figure => figure.Value < 0 && !signed.Contains(figure.Role)))
            figure.Refuse($"the {figure.Role.Noun} cannot be negative");
        table.ThrowIfFaulty();

        Accounts? accounts =
            figures.Any(figure => figure.Role == Indicator) ? FromIndicator(table, figures) : FromItems(table, figures);
        table.ThrowIfFaulty();
        return accounts! with { Unit = table.Unit };
    }

    private static int? YearIn(string text) =>
        text.Length <= 30 && FourDigitYear().Match(text) is { Success: true } year
            ? int.Parse(year.ValueSpan, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex("(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")]
    private static partial Regex FourDigitYear();

    private static IEnumerable<Figure> YearsAsRows(SmallTable table)
    {
        foreach (int column in table.Unused)
        {
            string header = table.Headers[column];
            ColumnRole? role = Array.Find(Roles, role => role.IsNamedBy(header));
            if (role is null && table.Rows.Any(row => NumberParser.TryParse(row.Text(column), out _)))
                table.Refuse(
                    InputFaultKind.NotFound, $"is none of {Known}", header, nameof(TableFileOptions.IgnoredColumns));
            if (role is null) continue;
            foreach ((int index, SmallTable.Row row) in table.Rows.Index())
            {
                if (row.Number(column) is null) continue;
                if (!table.Has(Year)) yield return new(role, table.Rows.Count <= YearsNeeded ? index : 0, row, column);
                else if (YearIn(row.Text(Year)) is { } year) yield return new(role, year, row, column);
                else row.Refuse(InputFaultKind.BadDate, Year, "holds no year");
            }
        }
    }

    private static IEnumerable<Figure> ItemsAsRows(SmallTable table, Func<string, bool> isYear)
    {
        int[] years = [.. Enumerable.Range(0, table.Headers.Length).Where(column => isYear(table.Headers[column]))];
        int[] others = [.. Enumerable.Range(0, table.Headers.Length).Except(years)];
        foreach (SmallTable.Row row in table.Rows)
        {
            string[] labels = [.. others.Select(row.Text)];
            ColumnRole? role = Array.Find(Roles, role => labels.Any(role.IsNamedBy));
            int[] filled = [.. years.Where(column => row.Number(column) is not null)];
            if (role is not null)
                foreach (int column in filled) yield return new(role, YearIn(table.Headers[column]) ?? 0, row, column);
            else if (filled.Length > 0)
                row.Refuse(
                    InputFaultKind.NotFound,
                    others.FirstOrDefault(column => row.Text(column).Length > 0),
                    $"is none of {Known}",
                    nameof(TableFileOptions.SkipRows));
        }
    }

    private static Accounts FromIndicator(SmallTable table, Figure[] figures)
    {
        if (figures.Any(figure => figure.Role != Indicator))
            table.Refuse(
                InputFaultKind.Ambiguous,
                "the file gives both the business indicator and its items: keep one or the other");
        return new() { BusinessIndicator = figures.MaxBy(figure => figure.Year)!.Value };
    }

    private static Accounts? FromItems(SmallTable table, Figure[] figures)
    {
        int[] years = [.. figures.Select(figure => figure.Year).Distinct().Order().TakeLast(YearsNeeded)];
        if (years.Length < YearsNeeded || years[^1] - years[0] != YearsNeeded - 1)
        {
            table.Refuse(InputFaultKind.NoData, "the items are needed for the last three years in a row");
            return null;
        }

        Figure? Find(Item item, int year) =>
            Array.Find(figures, figure => figure.Role == item.Role && figure.Year == year);
        FinancialYear[] financial = Array.ConvertAll(
            years, year =>
                Items.Aggregate(new FinancialYear(), (sum, item) => item.Set(sum, Find(item, year)?.Value ?? 0)));
        string lacking = string.Join(
            ", ", Items.Where(item => years.Any(year => Find(item, year) is null)).Select(item => item.Name));
        return new()
        {
            BusinessIndicator = new BusinessIndicator(financial).Value,
            Years = financial.AsReadOnly(),
            Warnings = lacking.Length == 0
                ? []
                : [new(WarningCodes.MissingItems, $"The accounts lack these in a year, which count as 0: {lacking}.")],
        };
    }

    private sealed record Item(
        string Name, string Words, Func<FinancialYear, double, FinancialYear> Set, bool MayBeNegative = false)
    {
        public ColumnRole Role { get; } = ColumnRole.OfMoney(Name, Words);
    }

    private sealed record Figure(ColumnRole Role, int Year, SmallTable.Row Row, int Column)
    {
        public double Value => Row.Number(Column)!.Value;

        public void Refuse(string cause) => Row.Refuse(InputFaultKind.BadNumber, Column, cause);
    }
}
