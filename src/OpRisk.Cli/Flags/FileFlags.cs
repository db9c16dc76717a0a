using System.CommandLine;
using System.Globalization;
using System.Text;
using OpRisk.IO;

namespace OpRisk.Cli;

/// <summary>The flags that settle what a loss file leaves open.</summary>
internal sealed class FileFlags
{
    private readonly Option<string?> dateColumn = Flag.Text("--date-column", "HEADER", "The column of dates.");
    private readonly Option<string?> amountColumn = Flag.Text("--amount-column", "HEADER", "The column of amounts.");
    private readonly Option<string[]?> cellColumns =
        Flag.List("--cell-columns", "The columns that name a loss's cell; \"\" for one cell.");
    private readonly Option<string[]?> wideColumns = Flag.List("--wide-columns", "Amount columns that are each one cell.");
    private readonly Option<string[]?> ignoredColumns = Flag.List("--ignored-columns", "Columns to disregard.");
    private readonly Option<string?> dateOrder =
        Flag.Choice("--date-order", "The order of dates such as 01/02/24.", "dmy", "mdy", "ymd");
    private readonly Option<long?> twoDigitYearMax =
        Flag.Whole("--two-digit-year-max", "The last year that two digits stand for [2049].", 1999, 2099);
    private readonly Option<bool> from1904 =
        Flag.Switch("--serial-dates-from-1904", "Serial dates in a text file count from 1904.");
    private readonly Option<string?> decimalSeparator = Flag.Choice("--decimal", "The decimal mark.", "point", "comma");
    private readonly Option<char?> separator =
        Flag.Parsed<char?>(
            "--separator",
            "CHAR",
            "The character between fields, or 'tab'.",
            "one character or 'tab'",
            text => text == "tab" ? '\t' : text is [var c] ? c : null);
    private readonly Option<Encoding?> encoding =
        Flag.Parsed("--encoding", "NAME", "The text encoding.", "an encoding, such as windows-1250", ToEncoding);
    private readonly Option<string?> sheet = Flag.Text("--sheet", "NAME", "The sheet of a workbook.");
    private readonly Option<int[]?> skipRows =
        Flag.Parsed("--skip-rows", "N,M", "Rows to leave out, by number.", "row numbers separated by commas", ToRows);
    private readonly Option<bool> datedRows =
        Flag.Switch("--dated-rows-are-losses", "Take a dated row for a loss even if it looks like a total.");

    /// <summary>Each flag, by the name of the option that it sets.</summary>
    public Dictionary<string, Option> ByOption => new()
    {
        [nameof(LossFileOptions.DateColumn)] = dateColumn,
        [nameof(LossFileOptions.AmountColumn)] = amountColumn,
        [nameof(LossFileOptions.CellColumns)] = cellColumns,
        [nameof(LossFileOptions.WideColumns)] = wideColumns,
        [nameof(LossFileOptions.IgnoredColumns)] = ignoredColumns,
        [nameof(LossFileOptions.DateOrder)] = dateOrder,
        [nameof(LossFileOptions.TwoDigitYearMax)] = twoDigitYearMax,
        [nameof(LossFileOptions.SerialDatesFrom1904)] = from1904,
        [nameof(LossFileOptions.DecimalSeparator)] = decimalSeparator,
        [nameof(LossFileOptions.Separator)] = separator,
        [nameof(LossFileOptions.Encoding)] = encoding,
        [nameof(LossFileOptions.Sheet)] = sheet,
        [nameof(LossFileOptions.SkipRows)] = skipRows,
        [nameof(LossFileOptions.DatedRowsAreLosses)] = datedRows,
    };

    /// <summary>How a message names the flag of an option, with its values where they are few.</summary>
    public string? Hint(string option) => option switch
    {
        nameof(LossFileOptions.DecimalSeparator) => "--decimal point|comma",
        nameof(LossFileOptions.DateOrder) => "--date-order dmy|mdy|ymd",
        _ => ByOption.GetValueOrDefault(option)?.Name,
    };

    public LossFileOptions Options(ParseResult parsed) => new()
    {
        DateColumn = parsed.GetValue(dateColumn),
        AmountColumn = parsed.GetValue(amountColumn),
        // An absent list parses as an empty one, which here would mean one cell.
        CellColumns = parsed.GetResult(cellColumns) is null ? null : parsed.GetValue(cellColumns),
        WideColumns = parsed.GetValue(wideColumns) ?? [],
        IgnoredColumns = parsed.GetValue(ignoredColumns) ?? [],
        DateOrder = parsed.GetValue(dateOrder) switch
        {
            "dmy" => DateOrder.DayMonthYear,
            "mdy" => DateOrder.MonthDayYear,
            "ymd" => DateOrder.YearMonthDay,
            _ => null,
        },
        TwoDigitYearMax = (int?)parsed.GetValue(twoDigitYearMax) ?? new LossFileOptions().TwoDigitYearMax,
        SerialDatesFrom1904 = parsed.GetValue(from1904),
        DecimalSeparator = parsed.GetValue(decimalSeparator) switch { "point" => '.', "comma" => ',', _ => null },
        Separator = parsed.GetValue(separator),
        Encoding = parsed.GetValue(encoding),
        Sheet = parsed.GetValue(sheet),
        SkipRows = parsed.GetValue(skipRows) ?? [],
        DatedRowsAreLosses = parsed.GetValue(datedRows),
    };

    private static Encoding? ToEncoding(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Array.Find(Encoding.GetEncodings(), known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.GetEncoding();

    private static int[]? ToRows(string text)
    {
        int[] rows = [.. text.Split(',').Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int row) ? row : 0)];
        return rows.All(row => row > 0) ? rows : null;
    }
}
