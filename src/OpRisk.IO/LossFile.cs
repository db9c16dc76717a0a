using OpRisk.IO.Bookings;
using OpRisk.IO.Tables;

namespace OpRisk.IO;

/// <summary>
/// Reads loss events from CSV, TSV and xlsx files. Each format is decided from its whole column and never from the machine's
/// culture; a file that can be read in two ways is refused. Every column is accounted for, and one that was passed
/// over but could change the answer is named in a warning.
/// </summary>
public static class LossFile
{
    /// <summary>Reads the file at a path. Its content decides its kind, whatever its extension.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What cannot be told from the file; an ordinary one needs none.</param>
    /// <exception cref="InputFileException">The file is ambiguous, has faults or is beyond a limit.</exception>
    /// <exception cref="IOException">The file is missing or cannot be opened.</exception>
    /// <exception cref="ArgumentException">
    /// The path is blank, or the options name wide columns beside an amount or recovery column.
    /// </exception>
    public static LossTable Read(string path, LossFileOptions? options = null)
    {
        LossTable events = TableFile.FromPath(path, stream => Read(stream, options));
        events.FileName = Path.GetFileName(path);
        return events;
    }

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <param name="stream">The file's bytes. It need not be seekable.</param>
    /// <param name="options">What cannot be told from the file; an ordinary one needs none.</param>
    /// <exception cref="InputFileException">The file is ambiguous, has faults or is beyond a limit.</exception>
    /// <exception cref="ArgumentException">
    /// The stream is unreadable, or the options name wide columns beside an amount or recovery column.
    /// </exception>
    public static LossTable Read(Stream stream, LossFileOptions? options = null)
    {
        options ??= new();
        if (options is { AmountColumn: not null, WideColumns.Count: > 0 })
            throw new ArgumentException("Set AmountColumn or WideColumns, not both.", nameof(options));
        if (options.WideColumns.Count > 0 && options.RecoveryColumns.Count + options.InsuranceRecoveryColumns.Count > 0)
            throw new ArgumentException(
                "A recovery needs one amount in its row, so it cannot go with WideColumns.", nameof(options));
        var findings = new Findings();
        (Table table, string sha256) = TableReader.Read(stream, TableRequest.For(options), findings);
        var ledger = new Ledger(table, options, findings);
        return new(table, ledger, options, sha256, findings.Warnings);
    }
}
