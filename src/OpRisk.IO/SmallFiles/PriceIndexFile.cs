using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>
/// Reads a <see cref="PriceIndex"/> from a CSV or xlsx file with a column of dates, months, quarters or years, and one
/// of the index's levels.
/// </summary>
public static class PriceIndexFile
{
    private static readonly ColumnRole Level =
        new("index", null, new(Vocabulary.Index), new($"{Vocabulary.Value}|{Vocabulary.Price}"));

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
            if (row.Number(Level) is not > 0 || row.Text(Level).EndsWith('%'))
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
        return new([.. table.Rows.Select(row => new PriceLevel(row.Date!.Value, row.Number(Level)!.Value))]);
    }
}
