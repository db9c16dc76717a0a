using System.Globalization;
using OpRisk.IO.Tables;

namespace OpRisk.IO;

/// <summary>Reads one series of dated prices, by the rules of <see cref="LossFile"/>. The rows may be in any order.</summary>
public static class PriceFile
{
    /// <summary>Reads the file at a path. Its content decides its kind, whatever its extension.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What cannot be told from the file; an ordinary one needs none.</param>
    /// <exception cref="InputFileException">
    /// The file is ambiguous or has faults, such as a repeated date or a price of zero.
    /// </exception>
    /// <exception cref="IOException">The file is missing or cannot be opened.</exception>
    public static PriceSeries Read(string path, PriceFileOptions? options = null) =>
        TableFile.FromPath(path, stream => Read(stream, options));

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <param name="stream">The file's bytes. It need not be seekable.</param>
    /// <param name="options">What cannot be told from the file; an ordinary one needs none.</param>
    /// <exception cref="InputFileException">
    /// The file is ambiguous or has faults, such as a repeated date or a price of zero.
    /// </exception>
    public static PriceSeries Read(Stream stream, PriceFileOptions? options = null)
    {
        var findings = new Findings();
        (Table table, string sha256) = TableReader.Read(stream, TableRequest.For(options ?? new()), findings);
        Entry[] days =
            [.. Enumerable.Range(0, table.Entries.Count).Select(i => table.Entries[i]).OrderBy(entry => entry.Date.Day)];
        for (int i = 0; i < days.Length; i++)
        {
            Entry day = days[i];
            if (day.Amount <= 0)
            {
                var place = new Place(day.Row, table.Layout.ValueColumns[0], day.Amount.ToString(CultureInfo.InvariantCulture));
                findings.Add(InputFaultKind.BadNumber, place, "is not a positive price");
            }

            if (i > 0 && day.Date.Day == days[i - 1].Date.Day)
            {
                var place = new Place(day.Row, table.Layout.DateColumn, day.Date.Day.ToString("O", CultureInfo.InvariantCulture));
                findings.Add(InputFaultKind.BadDate, place, Invariant($"already has a price in row {days[i - 1].Row}"));
            }
        }

        findings.ThrowIfAny();
        return new(
            [.. days.Select(day => day.Date.Day)], [.. days.Select(day => day.Amount)], table.Layout, sha256, findings.Warnings);
    }
}
