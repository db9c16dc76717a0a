using OpRisk.Capital;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>Reads the date column, and decides the order of its days and months from all of it.</summary>
internal sealed class DateVote(FoundTable table, DateColumns columns, TableFileOptions options, int firstYear)
{
    private const int LastPlausibleYear = 2099;
    private const int GapYears = 5;

    // Read as serials, the Julian dates of 2010 to 2035 fall in 1927 to 1995. Scattered serials pass for them one time
    // in three.
    private const int LastJulianYear = 2035;
    private const int FewestCertainlyJulian = 8;

    private static readonly string[] OrderNames = ["day/month/year", "month/day/year", "year/month/day"];

    private readonly int column = columns.Main;
    private readonly string[] headers = table.Search.Row.Fields;
    private readonly DateParser parser = table.Dates;
    private readonly Findings findings = table.Findings;
    private readonly int yearMax = options.TwoDigitYearMax;
    private readonly int firstDay = new DateOnly(firstYear, 1, 1).DayNumber;
    private readonly int lastDay = new DateOnly(LastPlausibleYear, 12, 31).DayNumber;

    // For each order, the dates that do not exist under it.
    private readonly RowTally[] misfits = [new(), new(), new()];
    private Place? firstOpen, firstSwappable;
    private int open, stored, storedPastTwelve, openWithinTwelve;
    private bool shortYears;
    private readonly RowTally julian = new();
    private bool mayBeJulian = !options.JulianDates;
    private readonly bool mayBeWrongColumn = options.DateColumn is null
        && (columns is not { Part: < 0, Coarser: < 0 }
            || table.Search.Sampled(columns.Main).All(text => table.Dates.PrecisionOf(text) is null));
    private readonly FiscalYears fiscalYears = new(table);
    private (int Min, int Max) asFirstYear = (int.MaxValue, 0), asLastYear = (int.MaxValue, 0);

    /// <summary>What most of the first dates tell. A later date may tell more, but not less.</summary>
    public DatePrecision Precision { get; private set; } = table.Search.Sample
        .Select(row => table.Dates.PrecisionOf(columns.TextOf(row))).OfType<DatePrecision>().Order()
        .CountBy(precision => precision).DefaultIfEmpty().MaxBy(count => count.Value).Key;

    /// <summary>Ask once the dates are settled.</summary>
    public bool AreFiscalYears { get; private set; }

    public bool TryRead(RowSource rows, out DateReading date)
    {
        if (rows.StoredDate(column) is not { } day)
        {
            ReadOnlySpan<char> text = columns.TextOf(rows);
            return parser.TryParse(text, out date)
                || (Precision != DatePrecision.Day && parser.TryParsePeriod(text, Precision, out date));
        }

        date = DateReading.Of(day);
        stored++;
        if (day.Day > 12) storedPastTwelve++;
        return true;
    }

    public void Add(DateReading date, RowSource rows)
    {
        bool plausible = date.IsOpen
            ? date.HasShortYear || (date.Third >= firstYear && date.Third <= LastPlausibleYear)
            : date.Day.DayNumber >= firstDay && date.Day.DayNumber <= lastDay;
        if (!plausible) RefuseYear(rows);
        if (date.IsOpen) AddOpen(date, rows);
        if (mayBeJulian) AddJulian(rows);
        if (Precision != DatePrecision.Day && columns.Part < 0) fiscalYears.Add(rows, column);
        if (columns.Coarser >= 0) HoldToCoarser(rows);
    }

    /// <summary>Why the row's date could not be read.</summary>
    public InputFault Fault(RowSource rows)
    {
        string cause = rows[column].IsEmpty ? "the date is empty"
            : rows.IsUncalculated(column) ? Findings.Uncalculated
            : parser.PrecisionOf(columns.TextOf(rows)) is { } period ? $"is only a {period}, unlike the rest".ToLowerInvariant()
            : "is not a date";
        string[] remedies = JulianHint(rows) is [] && mayBeWrongColumn ? ColumnRole.Date.Options : JulianHint(rows);
        return Findings.Fault(InputFaultKind.BadDate, Here(rows), cause, remedies);
    }

    /// <summary>Gives every date its day, and returns the order if any depended on it.</summary>
    public DateOrder? Settle(EntryList entries)
    {
        if (mayBeJulian && julian.Count > 0) DoubtSerials();
        AreFiscalYears = fiscalYears.Settle(entries);
        if (AreFiscalYears) Precision = DatePrecision.Year;
        if (open == 0) return null;
        DateOrder order = options.DateOrder ?? Decide();
        RowTally wrong = Misfits(order);
        string source = options.DateOrder is null ? "the order of the other rows" : "the order that was asked for";
        foreach (Place place in wrong.First)
            findings.Add(InputFaultKind.BadDate, place, $"is not a date in {OrderNames[(int)order]}, {source}");
        findings.CountUnlisted(wrong);
        for (int i = 0; i < entries.Count; i++)
            entries[i].Date = DateReading.Of(entries[i].Date.Under(order, yearMax).GetValueOrDefault());
        return order;
    }

    /// <summary>Warns about the settled dates of a file without faults.</summary>
    public void Review(EntryList entries)
    {
        int[] rowOfDay = new int[lastDay - firstDay + 1];
        for (int i = entries.Count - 1; i >= 0; i--) rowOfDay[entries[i].Date.Day.DayNumber - firstDay] = entries[i].Row;
        int first = rowOfDay.AsSpan().IndexOfAnyExcept(0), previous = first;
        for (int day = first + 1; day < rowOfDay.Length; day++)
        {
            if (rowOfDay[day] == 0) continue;
            if (Day(day).Year - Day(previous).Year > GapYears)
            {
                string Dated(int offset) => Invariant($"{Day(offset):O} (row {rowOfDay[offset]})");
                findings.Warn(
                    WarningCodes.DateGap, $"Nothing is dated between {Dated(previous)} and {Dated(day)}. Check both dates.");
            }

            previous = day;
        }

        if (AreFiscalYears)
            findings.Warn(WarningCodes.FiscalYears, "Each fiscal year was read as the calendar year in which it ends.");
        if (shortYears || parser.SawShortYear)
            findings.Warn(
                WarningCodes.TwoDigitYears,
                Invariant($"Years have two digits. The dates were read as {Day(first):O} to {Day(previous):O}."));
        if (stored >= 3 && storedPastTwelve == 0 && open > 0 && openWithinTwelve == 0)
        {
            findings.Warn(
                WarningCodes.SwappedDates,
                $"Dates are text, as in {firstOpen}, exactly where the day is over 12. "
                + "Excel may have swapped the day and month of the others.");
        }
    }

    private DateOnly Day(int offset) => DateOnly.FromDayNumber(firstDay + offset);

    private RowTally Misfits(DateOrder order) => misfits[(int)order];

    private Place Here(RowSource rows) => new(rows.Number, headers[column], columns.TextOf(rows).ToString());

    private void HoldToCoarser(RowSource rows)
    {
        ReadOnlySpan<char> period = rows[columns.Coarser];
        if (parser.PrecisionOf(period) is null || parser.IsWithin(rows[column], period)) return;
        string cause = $"is not in {Printable.Quote(period)}, which column {Printable.Quote(headers[columns.Coarser])} gives";
        findings.Add(InputFaultKind.Ambiguous, Here(rows), cause, ColumnRole.Date.Options);
    }

    private void RefuseYear(RowSource rows) =>
        findings.Add(
            InputFaultKind.BadDate,
            Here(rows),
            Invariant($"is outside the years {firstYear} to {LastPlausibleYear}"),
            JulianHint(rows));

    private string[] JulianHint(RowSource rows) =>
        rows[column].Length >= 5 && parser.AsJulian(rows[column]) is not null
            ? [nameof(TableFileOptions.JulianDates)]
            : [];

    private void AddJulian(RowSource rows)
    {
        mayBeJulian = rows[column].Length == 5 && parser.AsJulian(rows[column])?.Year is >= 2010 and <= LastJulianYear;
        if (mayBeJulian) julian.Add(rows.Number, julian.IsFull ? default : rows[column], headers[column]);
    }

    // The serials of one year can all pass for Julian dates, so only those of several years are certain.
    private void DoubtSerials()
    {
        const string Option = nameof(TableFileOptions.JulianDates);
        const string Cause = "is, like every other date, a year and a day of it (yyddd)";
        bool severalYears =
            table.Search.Sampled(column).Select(text => parser.AsJulian(text)?.Year).Distinct().Count() > 1;
        if (severalYears && julian.Count >= FewestCertainlyJulian)
            findings.Add(InputFaultKind.Ambiguous, julian.First[0], $"{Cause}, and hardly an Excel serial", Option);
        else
            findings.Advise(
                WarningCodes.ThinFormatEvidence,
                $"Dates were read as Excel serials, but {julian.First[0]} {Cause}",
                Option);
    }

    private void AddOpen(DateReading date, RowSource rows)
    {
        open++;
        firstOpen ??= Here(rows);
        if (date.First <= 12 && date.Second <= 12)
        {
            openWithinTwelve++;
            if (date.First != date.Second) firstSwappable ??= Here(rows);
        }

        for (int order = 0; order < misfits.Length; order++)
        {
            if (date.Under((DateOrder)order, yearMax) is not null) continue;
            misfits[order].Add(rows.Number, misfits[order].IsFull ? default : rows[column], headers[column]);
        }

        if (!date.HasShortYear) return;
        shortYears = true;
        Widen(ref asFirstYear, date.First);
        Widen(ref asLastYear, date.Third);
    }

    private void Widen(ref (int Min, int Max) range, int shortYear)
    {
        int year = DateReading.FullYear(shortYear, yearMax);
        range = (Math.Min(range.Min, year), Math.Max(range.Max, year));
    }

    private DateOrder Decide()
    {
        int fewest = Math.Min(Misfits(DateOrder.DayMonthYear).Count, Misfits(DateOrder.MonthDayYear).Count);
        List<DateOrder> best = [DateOrder.DayMonthYear, DateOrder.MonthDayYear];
        best.RemoveAll(order => Misfits(order).Count > fewest);

        // Almost every dd/mm/yy is a valid yy/mm/dd too, even a mistyped 31/02/20. So that rare order wins only if most dates
        // need it, and is a rival only if it packs them into fewer years.
        int yearFirstMisfits = Misfits(DateOrder.YearMonthDay).Count;
        if (2 * fewest > open && yearFirstMisfits < fewest) return DateOrder.YearMonthDay;
        bool yearMayLead = yearFirstMisfits == 0 && asFirstYear.Max - asFirstYear.Min < asLastYear.Max - asLastYear.Min;
        if (yearMayLead) best.Add(DateOrder.YearMonthDay);
        if (best.Count > 1 && StatedInHeader() is { } stated && best.Contains(stated)) return stated;

        bool sameDays = firstSwappable is null && !yearMayLead;
        if (yearMayLead || (best.Count > 1 && fewest == 0 && !sameDays))
        {
            string readings = string.Join(" or ", best.Select(order => OrderNames[(int)order]));
            findings.Add(
                InputFaultKind.Ambiguous,
                firstSwappable ?? firstOpen!.Value,
                $"may be {readings}, and no other date decides it",
                nameof(TableFileOptions.DateOrder));
            // The order with no misfits, so that no row is blamed.
            return best[^1];
        }

        RowTally support = Misfits(best[0] == DateOrder.DayMonthYear ? DateOrder.MonthDayYear : DateOrder.DayMonthYear);
        if (support.Count == 1 && openWithinTwelve >= 20 && !sameDays)
            findings.Warn(
                WarningCodes.ThinFormatEvidence, $"Only {support.First[0]} shows that the dates are {OrderNames[(int)best[0]]}.");
        return best[0];
    }

    private DateOrder? StatedInHeader()
    {
        string key = Spelling.Key(headers[column]).Replace("aa", "yy", StringComparison.Ordinal);
        string[] patterns = ["ddmmyy", "mmddyy", "yymmdd"];
        return Array.FindIndex(patterns, pattern => key.Contains(pattern, StringComparison.Ordinal)) is >= 0 and int order
            ? (DateOrder)order
            : null;
    }
}
