using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using OpRisk.IO;

namespace OpRisk.Cli;

/// <summary>The flags that settle what a loss file leaves open.</summary>
internal sealed partial class FileFlags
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
    private readonly Option<bool> julian = Flag.Switch("--julian-dates", "Dates are a year and a day of it: 24031.");
    private readonly Option<string?> eventId =
        Flag.Text("--event-id-column", "HEADER", "The ids that group booking rows into events.");
    private readonly Option<bool> dropRepeats =
        Flag.Switch("--drop-repeats", "Count an amount once where an event's rows, or copied rows, repeat it.");
    private readonly Option<string[]> recoveries = Headers("--recovery-column", "Recoveries to take off the amount.");
    private readonly Option<string[]> insurance =
        Headers("--insurance-recovery-column", "Insurance recoveries, which only the standardised approach nets.");
    private readonly Option<RowFilter[]> keep = Filters("--keep", "Keep only the rows with these values.");
    private readonly Option<RowFilter[]> drop = Filters("--drop", "Leave out the rows with these values.");
    private readonly Option<RowFilter[]> credits =
        Filters("--credits", "Count the rows with these values as negative.");
    private readonly Option<bool> negative = Flag.Switch("--losses-negative", "Losses are booked as negative amounts.");
    private readonly Option<bool> skipMissing =
        Flag.Switch("--skip-missing-amounts", "Leave out and count the rows whose amount is empty or a word.");
    private readonly Option<string?> rates =
        Flag.Text("--rates", "PATH", "A table of currency, rate and perhaps date. Amounts are multiplied by the rate.");
    private readonly Option<string?> currencyColumn =
        Flag.Text("--currency-column", "HEADER", "The currency of each amount.");
    private readonly Option<string?> entityColumn =
        Flag.Text("--entity-column", "HEADER", "The legal entity of each loss. No cell is split by it.");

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
        [nameof(LossFileOptions.JulianDates)] = julian,
        [nameof(LossFileOptions.EventIdColumn)] = eventId,
        [nameof(LossFileOptions.DropRepeats)] = dropRepeats,
        [nameof(LossFileOptions.RecoveryColumns)] = recoveries,
        [nameof(LossFileOptions.InsuranceRecoveryColumns)] = insurance,
        [nameof(LossFileOptions.Keep)] = keep,
        [nameof(LossFileOptions.Drop)] = drop,
        [nameof(LossFileOptions.Credits)] = credits,
        [nameof(LossFileOptions.LossesNegative)] = negative,
        [nameof(LossFileOptions.SkipMissingAmounts)] = skipMissing,
        [nameof(LossFileOptions.Rates)] = rates,
        [nameof(LossFileOptions.CurrencyColumn)] = currencyColumn,
        [nameof(LossFileOptions.EntityColumn)] = entityColumn,
    };

    /// <summary>How a message names the flag of an option, with its values where they are few.</summary>
    public string? Hint(string option) => option switch
    {
        nameof(LossFileOptions.DecimalSeparator) => "--decimal point|comma",
        nameof(LossFileOptions.DateOrder) => "--date-order dmy|mdy|ymd",
        _ => ByOption.GetValueOrDefault(option)?.Name,
    };

    /// <summary>A reader's warning, with flags in place of the options at its end.</summary>
    public ModelWarning WithFlags(ModelWarning warning) =>
        warning with { Message = OptionInAdvice().Replace(warning.Message, name => Hint(name.Value) ?? name.Value) };

    public LossFileOptions Options(ParseResult parsed) => new()
    {
        DateColumn = parsed.GetValue(dateColumn),
        AmountColumn = parsed.GetValue(amountColumn),
        // An absent list parses as an empty one, which here would mean one cell.
        CellColumns = parsed.GetResult(cellColumns) is null ? null : parsed.GetValue(cellColumns),
        WideColumns = parsed.GetValue(wideColumns) ?? [],
        IgnoredColumns = parsed.GetValue(ignoredColumns) ?? [],
        DateOrder = ToOrder(parsed.GetValue(dateOrder)),
        TwoDigitYearMax = (int?)parsed.GetValue(twoDigitYearMax) ?? new LossFileOptions().TwoDigitYearMax,
        SerialDatesFrom1904 = parsed.GetValue(from1904),
        DecimalSeparator = ToMark(parsed.GetValue(decimalSeparator)),
        Separator = parsed.GetValue(separator),
        Encoding = parsed.GetValue(encoding),
        Sheet = parsed.GetValue(sheet),
        SkipRows = parsed.GetValue(skipRows) ?? [],
        DatedRowsAreLosses = parsed.GetValue(datedRows),
        JulianDates = parsed.GetValue(julian),
        EventIdColumn = parsed.GetValue(eventId),
        DropRepeats = parsed.GetValue(dropRepeats),
        RecoveryColumns = parsed.GetValue(recoveries) ?? [],
        InsuranceRecoveryColumns = parsed.GetValue(insurance) ?? [],
        Keep = parsed.GetValue(keep) ?? [],
        Drop = parsed.GetValue(drop) ?? [],
        Credits = parsed.GetValue(credits) ?? [],
        LossesNegative = parsed.GetResult(negative) is { Implicit: false } ? parsed.GetValue(negative) : null,
        SkipMissingAmounts = parsed.GetValue(skipMissing),
        Rates = parsed.GetValue(rates) is { } path ? ReadSmall(parsed, path, RateFile.Read) : [],
        CurrencyColumn = parsed.GetValue(currencyColumn),
        EntityColumn = parsed.GetValue(entityColumn),
    };

    private static Option<string[]> Headers(string name, string help) =>
        Repeatable(name, "HEADER", help, "a header", text => text.Trim().Length > 0 ? text : null);

    private static Option<RowFilter[]> Filters(string name, string help) =>
        Repeatable(name, "HEADER=A,B", help, "a header and values, written like Status=Open,Closed", ToFilter);

    private static Option<T[]> Repeatable<T>(
        string name, string value, string help, string expected, Func<string, T?> parse)
        where T : class => new(name)
        {
            Description = $"{help} May be repeated.",
            HelpName = value,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result =>
            {
                string[] texts = [.. result.Tokens.Select(token => token.Value)];
                bool IsBad(string text) => text.StartsWith("--", StringComparison.Ordinal) || parse(text) is null;
                if (Array.Find(texts, IsBad) is { } bad) result.AddError($"{name} needs {expected}, not '{bad}'.");
                return [.. texts.Select(parse).OfType<T>()];
            },
        };

    private static RowFilter? ToFilter(string text)
    {
        static string Unquoted(string value) => value.Trim() is ['"', .. var quoted, '"'] ? quoted : value;
        return text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] header, var values]
            ? new(header, CommaOutsideQuotes().Split(values).Select(Unquoted))
            : null;
    }

    private static char? ToMark(string? name) => name switch { "point" => '.', "comma" => ',', _ => null };

    private static DateOrder? ToOrder(string? name) => name switch
    {
        "dmy" => DateOrder.DayMonthYear,
        "mdy" => DateOrder.MonthDayYear,
        "ymd" => DateOrder.YearMonthDay,
        _ => null,
    };

    [GeneratedRegex(""",(?=(?:[^"]*"[^"]*")*[^"]*$)""")]
    private static partial Regex CommaOutsideQuotes();

    [GeneratedRegex(@"(?<=\(set (?:\w+ or )*)[A-Z]\w+(?=(?: or \w+)*\)\.$)")]
    private static partial Regex OptionInAdvice();

    private static Encoding? ToEncoding(string name)
    {
        bool IsNamed(EncodingInfo known) => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
        return CodePagesEncodingProvider.Instance.GetEncoding(name)
            ?? Array.Find(Encoding.GetEncodings(), IsNamed)?.GetEncoding();
    }

    private static int[]? ToRows(string text)
    {
        int[] rows = [.. text.Split(',').Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int row) ? row : 0)];
        return rows.All(row => row > 0) ? rows : null;
    }
}
