using System.Globalization;
using System.Security.Cryptography;
using nietras.SeparatedValues;
using OpRisk.Capital;

namespace OpRisk.IO;

/// <summary>Reads loss events from a file with the columns date, cell and amount.</summary>
public static class LossFile
{
    /// <summary>Reads the file at a path.</summary>
    public static LossTable Read(string path, LossFileOptions? options = null)
    {
        using FileStream stream = File.OpenRead(path);
        return Read(stream, options);
    }

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    public static LossTable Read(Stream stream, LossFileOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        byte[] bytes = copy.ToArray();
        using SepReader reader = Sep.New(options?.Separator ?? ',').Reader(o => o with { Unescape = true }).From(bytes);
        var events = new List<LossEvent>();
        foreach (SepReader.Row row in reader)
        {
            if (!DateOnly.TryParseExact(row["date"].Span, "yyyy-MM-dd", out DateOnly date)
                || !double.TryParse(row["amount"].Span, NumberStyles.Float, CultureInfo.InvariantCulture, out double amount))
            {
                throw new InputFileException([new() { Kind = InputFaultKind.BadRow, Row = row.LineNumberFrom, Cause = "unreadable" }], 1);
            }

            events.Add(new(date, row["cell"].ToString(), amount));
        }

        return new(events, Convert.ToHexStringLower(SHA256.HashData(bytes)), new() { HeaderRow = 1, DateColumn = "date", ValueColumns = ["amount"] });
    }
}
