using System.Globalization;
using System.Text.RegularExpressions;
using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using Words = OpRisk.IO.Text.Vocabulary.Accounts;

namespace OpRisk.IO;

/// <summary>
/// Reads the items of <see cref="FinancialYear"/> from a CSV or xlsx file, with a row for each year or a row for each
/// item. The last three years count, unless <see cref="Accounts.Matching"/> picks others. The file may instead give the one
/// item "business indicator".
/// </summary>
public static partial class AccountsFile
{
    private const int YearsNeeded = 3;

    // Figures without a year are numbered from 0.
    private const int EarliestYear = 1900;

    private static readonly ColumnRole Indicator = ColumnRole.OfMoney("business indicator", Words.BusinessIndicator);
    private static readonly ColumnRole Year = ColumnRole.Of("year", Words.Year);
    private static readonly ColumnRole Value =
        ColumnRole.OfMoney("value", $"{Vocabulary.Value}|{Vocabulary.Amount}|{Vocabulary.OtherAmount}");

    private static readonly ColumnRole InterestIncome = ColumnRole.OfMoney("interest income", Words.InterestIncome);
    private static readonly ColumnRole InterestExpense = ColumnRole.OfMoney("interest expense", Words.InterestExpense);
    private static readonly ColumnRole Assets = ColumnRole.OfMoney("interest-earning assets", Words.InterestEarningAssets);
    private static readonly ColumnRole Dividends = ColumnRole.OfMoney("dividend income", Words.DividendIncome);
    private static readonly ColumnRole OtherIncome = ColumnRole.OfMoney("other operating income", Words.OtherIncome);
    private static readonly ColumnRole OtherExpense = ColumnRole.OfMoney("other operating expense", Words.OtherExpense);
    private static readonly ColumnRole FeeIncome = ColumnRole.OfMoney("fee income", Words.FeeIncome);
    private static readonly ColumnRole FeeExpense = ColumnRole.OfMoney("fee expense", Words.FeeExpense);
    private static readonly ColumnRole TradingBook = ColumnRole.OfMoney("trading book profit", Words.TradingBook);
    private static readonly ColumnRole BankingBook = ColumnRole.OfMoney("banking book profit", Words.BankingBook);

    private static readonly ColumnRole[] Items =
    [
        InterestIncome, InterestExpense, Assets, Dividends, OtherIncome, OtherExpense, FeeIncome, FeeExpense, TradingBook,
        BankingBook,
    ];

    // Accounts may show an expense with either sign.
    private static readonly ColumnRole[] Signed = [InterestExpense, OtherExpense, FeeExpense, TradingBook, BankingBook];
    private static readonly ColumnRole[] Roles = [.. Items, Indicator];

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
        foreach (Figure figure in figures.Where(figure => figure.Value < 0 && !Signed.Contains(figure.Role)))
            figure.Refuse($"the {figure.Role.Noun} cannot be negative");
        table.ThrowIfFaulty();

        bool isStated = figures.Any(figure => figure.Role == Indicator);
        if (isStated && figures.Any(figure => figure.Role != Indicator))
            table.Refuse(
                InputFaultKind.Ambiguous,
                "the file gives both the business indicator and its items: keep one or the other");
        table.ThrowIfFaulty();

        var values = figures.ToDictionary(figure => (figure.Role, figure.Year), figure => figure.Value);
        Accounts?[] byYear =
        [
            .. from year in figures.Select(figure => figure.Year).Distinct().Order()
               let accounts = isStated ? new() { BusinessIndicator = values[(Indicator, year)] } : FromItems(values, year)
               select year < EarliestYear || accounts is null ? accounts : accounts with { LastYear = year },
        ];
        if (byYear is not [.., not null])
            table.Refuse(InputFaultKind.NoData, "the items are needed for the last three years in a row");
        table.ThrowIfFaulty();
        Accounts[] dated = [.. byYear.OfType<Accounts>().Where(accounts => accounts.LastYear is not null)];
        return byYear[^1]! with { Unit = table.Unit, ByYear = dated };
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

    /// <summary>Null unless the file has the two years before this one.</summary>
    private static Accounts? FromItems(Dictionary<(ColumnRole, int), double> values, int lastYear)
    {
        int[] years = [.. Enumerable.Range(lastYear - YearsNeeded + 1, YearsNeeded)];
        if (!years.All(year => Items.Any(item => values.ContainsKey((item, year))))) return null;

        FinancialYear[] financial = Array.ConvertAll(years, year => YearOf(item => values.GetValueOrDefault((item, year))));
        bool IsLacking(ColumnRole item) => years.Any(year => !values.ContainsKey((item, year)));
        string lacking = string.Join(", ", Items.Where(IsLacking).Select(item => item.Noun));
        return new()
        {
            BusinessIndicator = new BusinessIndicator(financial).Value,
            Years = financial.AsReadOnly(),
            Warnings = lacking.Length == 0
                ? []
                : [new(WarningCodes.MissingItems, $"The accounts lack these in a year, which count as 0: {lacking}.")],
        };
    }

    private static FinancialYear YearOf(Func<ColumnRole, double> value) => new()
    {
        InterestIncome = value(InterestIncome),
        InterestExpense = Math.Abs(value(InterestExpense)),
        InterestEarningAssets = value(Assets),
        DividendIncome = value(Dividends),
        OtherOperatingIncome = value(OtherIncome),
        OtherOperatingExpense = Math.Abs(value(OtherExpense)),
        FeeIncome = value(FeeIncome),
        FeeExpense = Math.Abs(value(FeeExpense)),
        TradingBookProfit = value(TradingBook),
        BankingBookProfit = value(BankingBook),
    };

    private sealed record Figure(ColumnRole Role, int Year, SmallTable.Row Row, int Column)
    {
        public double Value => Row.Number(Column)!.Value;

        public void Refuse(string cause) => Row.Refuse(InputFaultKind.BadNumber, Column, cause);
    }
}
