using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>
/// Reads a <see cref="PriceIndex"/> from a CSV or xlsx file with a column of dates, months, quarters or years, and one
/// of the index's levels. Dates at month ends are the ends of their periods, which may be fiscal.
/// </summary>
public static class PriceIndexFile
{
    private static readonly ColumnRole Level = new(
        "index",
        null,
        new(Vocabulary.Index),
        new($"(?:obs)?(?:{Vocabulary.Value})|{Vocabulary.Price}"),
        new(Vocabulary.IndexSeries))
    {
        MayBeUnknown = true,
    };

    /// <summary>Reads the file at a path.</summary>
    /// <exception cref="InputFileException">
    /// The file is ambiguous or has faults, such as two levels for one month.
    /// </exception>
    /// <exception cref="IOException">The file is missing or cannot be opened.</exception>
    public static PriceIndex Read(string path, SmallFileOptions? options = null) =>
        TableFile.FromPath(path, stream => Read(stream, options));

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <exception cref="InputFileException">
    /// The file is ambiguous or has faults, such as two levels for one month.
    /// </exception>
    public static PriceIndex Read(Stream stream, SmallFileOptions? options = null)
    {
        var table = SmallTable.Read(stream, options, needed: [ColumnRole.Date, Level], numbers: [Level], others: []);
        var rowOfMonth = new Dictionary<(int Year, int Month), int>();
        foreach (SmallTable.Row row in table.Rows)
        {
            if (row.Number(Level) <= 0 || row.Text(Level).EndsWith('%'))
                row.Refuse(InputFaultKind.BadNumber, Level, "the index must be a positive level, not a rate of change");
            if (row.Date is not { } date)
                row.Refuse(InputFaultKind.BadDate, ColumnRole.Date, "the date is empty");
            else if (!rowOfMonth.TryAdd((date.Year, date.Month), row.Line))
                row.Refuse(
                    InputFaultKind.BadDate,
                    ColumnRole.Date,
                    Invariant($"repeats the period of row {rowOfMonth[(date.Year, date.Month)]}"));
        }

        table.ThrowIfFaulty();
        int months = MonthsBetween(table.Rows);
        SmallTable.Row[] known = [.. table.Rows.Where(row => row.Has(Level))];
        // The index bridges a month or a quarter that was not published, and warns of it.
        foreach (SmallTable.Row row in months > 3 || known.Length == 0 ? table.Rows.Except(known) : [])
            row.Refuse(InputFaultKind.BadNumber, Level, "the index has no level");
        int? fiscalYearEnd = FiscalYearEnd(table.Rows, months);
        table.ThrowIfFaulty();
        return new([.. known.Select(row => new PriceLevel(row.Date!.Value, row.Number(Level)!.Value))])
        {
            FiscalYearEnd = fiscalYearEnd,
        };
    }

    // The longest of a month, a quarter, a half-year and a year that divides every step between the dates.
    private static int MonthsBetween(List<SmallTable.Row> rows) =>
        Array.Find([12, 6, 3, 1], months => rows.DistinctBy(row => row.Date!.Value.Month % months).Count() == 1);

    private static int? FiscalYearEnd(List<SmallTable.Row> rows, int months)
    {
        const string Unclear = "may stand for its calendar year, or for a fiscal year that starts or ends then: "
            + "write the year alone, or the fiscal year's last day";
        int month = rows[0].Date!.Value.Month;
        if (rows.Count == 1 || month % months == 0) return null;
        // A fiscal year that ends with February is often dated the 28th in leap years too.
        if (rows.All(row => row.Date!.Value is var day && day.Day >= DateTime.DaysInMonth(1, day.Month))) return month;
        if (months == 12 && month != 1) rows[0].Refuse(InputFaultKind.Ambiguous, ColumnRole.Date, Unclear);
        return null;
    }
}
