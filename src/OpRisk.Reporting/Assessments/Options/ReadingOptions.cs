using System.Reflection;
using OpRisk.IO;
using static OpRisk.Reporting.Assessments.Kinds;
using Losses = OpRisk.IO.LossFileOptions;

namespace OpRisk.Reporting.Assessments;

/// <summary>
/// The part of <see cref="OptionTable"/> that says how to read a file. Each row sets one property of a reader's options.
/// </summary>
internal static class ReadingOptions
{
    private static readonly ValueKind<DateOrder?> Orders = Choice<DateOrder?>(
        ("dmy", DateOrder.DayMonthYear), ("mdy", DateOrder.MonthDayYear), ("ymd", DateOrder.YearMonthDay));

    /// <summary>Those of every file.</summary>
    public static readonly ValueOption[] OfTables =
    [
        Row("--date-column", nameof(Losses.DateColumn), Header, "The column of dates."),
        Row("--ignored-columns", nameof(Losses.IgnoredColumns), Names, "Columns to disregard."),
        Row("--date-order", nameof(Losses.DateOrder), Orders, "The order of dates such as 01/02/24."),
        Row("--two-digit-year-max", nameof(Losses.TwoDigitYearMax), Whole(2004, 2099),
            "The last year that two digits stand for [2049]."),
        Row("--serial-dates-from-1904", nameof(Losses.SerialDatesFrom1904), Switch,
            "Serial dates in a text file count from 1904."),
        Row("--julian-dates", nameof(Losses.JulianDates), Switch, "Dates are a year and a day of it: 24031."),
        Row("--decimal", nameof(Losses.DecimalSeparator), Choice<char?>(("point", '.'), ("comma", ',')), "The decimal mark."),
        Row("--separator", nameof(Losses.Separator), Separator, "The character between fields, or 'tab'."),
        Row("--encoding", nameof(Losses.Encoding), TextEncoding, "The text encoding."),
        Row("--sheet", nameof(Losses.Sheet), Text("NAME"), "The sheet of a workbook."),
        Row("--skip-rows", nameof(Losses.SkipRows), Rows, "Rows to leave out, by number."),
    ];

    /// <summary>Those of a file of losses.</summary>
    public static readonly ValueOption[] OfLosses =
    [
        Row("--amount-column", nameof(Losses.AmountColumn), Header, "The column of amounts."),
        Row("--cell-columns", nameof(Losses.CellColumns), Names,
            "The columns that name a loss's cell; none (\"\") for one cell."),
        Row("--wide-columns", nameof(Losses.WideColumns), Names, "Amount columns that are each one cell."),
        .. OfTables,
        Row("--dated-rows-are-losses", nameof(Losses.DatedRowsAreLosses), Switch,
            "Take a dated row for a loss even if it looks like a total."),
        Row("--event-id-column", nameof(Losses.EventIdColumn), Header, "The ids that group booking rows into events."),
        Row("--drop-repeats", nameof(Losses.DropRepeats), Switch,
            "Count an amount once where an event's rows, or copied rows, repeat it."),
        Row("--recovery-column", nameof(Losses.RecoveryColumns), Headers, "Recoveries to take off the amount."),
        Row("--insurance-recovery-column", nameof(Losses.InsuranceRecoveryColumns), Headers,
            "Insurance recoveries, which only the standardised approach nets."),
        Row("--keep", nameof(Losses.Keep), Filters, "Keep only the rows with these values."),
        Row("--drop", nameof(Losses.Drop), Filters, "Leave out the rows with these values."),
        Row("--credits", nameof(Losses.Credits), Filters, "Count the rows with these values as negative."),
        Row("--losses-negative", nameof(Losses.LossesNegative), Switch, "Losses are booked as negative amounts."),
        Row("--skip-missing-amounts", nameof(Losses.SkipMissingAmounts), Switch,
            "Leave out and count the rows whose amount is empty or a word."),
        Row("--currency-column", nameof(Losses.CurrencyColumn), Header, "The currency of each amount."),
        Row("--entity-column", nameof(Losses.EntityColumn), Header, "The legal entity of each loss, for capital by entity.") with
        {
            Example = "\"Entity\"",
        },
    ];

    /// <summary>A reader's options, from the first of some sections that states each.</summary>
    public static T From<T>(params IEnumerable<(OptionValues Section, ValueOption Option)> stated)
        where T : TableFileOptions, new()
    {
        var options = new T();
        foreach ((OptionValues section, ValueOption option) in stated.Where(each => each.Section.Has(each.Option)).Reverse())
        {
            try
            {
                PropertyOf(option).SetValue(options, section.ValueOf(option), BindingFlags.DoNotWrapExceptions, null, null, null);
            }
            catch (ArgumentException refusal) when (!section.IsTyped(option))
            {
                throw section.Refusal(option, Advice.WithoutParameter(refusal).Replace(option.Property!, "It"));
            }
        }

        return options;
    }

    /// <summary>The keys that would give a reader's options, each with its value as JSON.</summary>
    public static Dictionary<string, string> KeysOf(TableFileOptions options)
    {
        var plain = new Losses();
        IEnumerable<(string Key, string Json)> keys =
            from option in options is Losses ? OfLosses : OfTables
            let value = PropertyOf(option).GetValue(options)
            where !Structure.Equal(value, PropertyOf(option).GetValue(plain))
            select (option.Key, ModelText.OnOneLine(option.Kind.Write(value)));
        return keys.ToDictionary();
    }

    /// <summary>The keys that state what the reader found for itself.</summary>
    public static Dictionary<string, string> Decided(LossTable events) => KeysOf(new Losses
    {
        Sheet = events.Layout.Sheet,
        DateColumn = events.Layout.DateColumn,
        AmountColumn = events.Layout.ValueColumns is [var amount] && events.Options.WideColumns.Count == 0 ? amount : null,
        CellColumns = events.Layout.CellColumns.Count > 0 ? events.Layout.CellColumns : null,
        DateOrder = events.Layout.DateOrder,
        DecimalSeparator = events.Layout.DecimalSeparator,
    });

    private static PropertyInfo PropertyOf(ValueOption option) => typeof(Losses).GetProperty(option.Property!)!;

    private static ValueOption Row(string flag, string property, ValueKind kind, string help) =>
        new(flag, kind, help) { Property = property };
}
