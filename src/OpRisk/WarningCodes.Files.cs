namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>Rows of a file were totals, and were left out.</summary>
    public const string TotalsLeftOut = "totals-left-out";

    /// <summary>Rows of a file were footnotes, comments, extra headers or unused rows of a template, and were left out.</summary>
    public const string NotesLeftOut = "notes-left-out";

    /// <summary>
    /// Empty amounts in the wide layout were read as no event, unknown recoveries as none, or days without a price were
    /// left out.
    /// </summary>
    public const string EmptyValues = "empty-values";

    /// <summary>Rows have fewer fields than the header. A field that is missing from the middle would shift the others.</summary>
    public const string ShortRows = "short-rows";

    /// <summary>Rows that are hidden or filtered out in the sheet were read like the others.</summary>
    public const string HiddenRows = "hidden-rows";

    /// <summary>The workbook has other sheets with content, which were not read.</summary>
    public const string OtherSheets = "other-sheets";

    /// <summary>Years have two digits, so their century was assumed.</summary>
    public const string TwoDigitYears = "two-digit-years";

    /// <summary>The decimal mark or the date order of many rows rests on a single one.</summary>
    public const string ThinFormatEvidence = "thin-format-evidence";

    /// <summary>
    /// A sheet mixes true dates and text in the pattern that Excel leaves when it swaps days and months on import.
    /// </summary>
    public const string SwappedDates = "swapped-dates";

    /// <summary>Five or more whole years have no row, which often means a mistyped date.</summary>
    public const string DateGap = "date-gap";

    /// <summary>The file is not Unicode, so the accents in its cell names were read as Windows-1252.</summary>
    public const string AssumedEncoding = "assumed-encoding";

    /// <summary>Several headers could name one column, and the only one with values of the right kind was used.</summary>
    public const string ColumnChosen = "column-chosen";

    /// <summary>No header names a cell, so all losses are in one, yet another column looks like a grouping.</summary>
    public const string NoCellColumn = "no-cell-column";

    /// <summary>Names of cells differ only in accents or punctuation, and were kept apart.</summary>
    public const string SimilarCells = "similar-cells";

    /// <summary>
    /// A column names other currencies than the amount's header does; the amounts were taken as already converted.
    /// </summary>
    public const string AssumedConverted = "assumed-converted";

    /// <summary>
    /// A column that was not used could change the answer: a status, a debit or credit flag, recoveries, or a second
    /// amount, date or grouping.
    /// </summary>
    public const string ColumnPassedOver = "column-passed-over";

    /// <summary>A column of ids repeats, yet each row was read as an event.</summary>
    public const string RepeatedIds = "repeated-ids";

    /// <summary>One event id has far more rows than any other, as the default for a missing id would.</summary>
    public const string DefaultId = "default-id";

    /// <summary>Rows seem to repeat one amount, which was counted each time.</summary>
    public const string RepeatedAmounts = "repeated-amounts";

    /// <summary>The bookings of an event name several cells or entities; it was put in that of the largest.</summary>
    public const string EventInSeveralCells = "event-in-several-cells";

    /// <summary>Rows whose amount is empty or a word were left out.</summary>
    public const string MissingAmounts = "missing-amounts";

    /// <summary>Amounts look like placeholders, have the sign of a gain, or seem to be in another unit.</summary>
    public const string DoubtfulAmounts = "doubtful-amounts";

    /// <summary>No row has a value that a filter names.</summary>
    public const string UnmatchedFilter = "unmatched-filter";

    /// <summary>
    /// Exchange rates or a price index take a doubtful step, a rate seems inverted, or the index seems not to hold levels.
    /// </summary>
    public const string DoubtfulRates = "doubtful-rates";

    /// <summary>A missing month or quarter of a price index was bridged, or its last value stood for later months.</summary>
    public const string IndexGap = "index-gap";

    /// <summary>Losses or a price index are, or may be, dated by fiscal years. The message says how they were taken.</summary>
    public const string FiscalYears = "fiscal-years";

    /// <summary>
    /// A column of recoveries was taken for insurance by its header, so the events are not net of it.
    /// </summary>
    public const string InsuranceKeptApart = "insurance-kept-apart";

    /// <summary>Recoveries were taken off amounts whose header says that they are net.</summary>
    public const string NettedTwice = "netted-twice";

    /// <summary>A file of accounts lacks items of the business indicator, which count as zero.</summary>
    public const string MissingItems = "missing-items";

    /// <summary>The accounts do not end in the last year of the losses.</summary>
    public const string AccountsYear = "accounts-year";
}
