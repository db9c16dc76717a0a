using System.Text;
using System.Text.RegularExpressions;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>A table whose header has been found, with its rows still to be read from the top of the file.</summary>
internal sealed partial record FoundTable(RowSource Rows, HeaderSearch Search, DateParser Dates, Findings Findings)
{
    /// <summary>Null for a workbook.</summary>
    public DecodedText? Text { get; init; }

    /// <summary>Null for a text file.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// Call with the names of the cells, once all rows are read. In Windows-1252 another script is a run of accents and
    /// symbols, and folding their case could join different cells.
    /// </summary>
    public void ReviewAccents(IReadOnlyList<string> cells)
    {
        if (Text is not { AssumedWindows1252: true }) return;
        if (cells.FirstOrDefault(OtherScript().IsMatch) is { } garbled)
        {
            const string Cause =
                "is what a cell's name gives in Windows-1252, so the file seems to be in another code page";
            throw Findings.Fatal(
                InputFaultKind.Ambiguous, new(Text: garbled), Cause, nameof(TableFileOptions.Encoding));
        }

        if (cells.FirstOrDefault(name => !Ascii.IsValid(name)) is not { } accented) return;
        Findings.Warn(
            WarningCodes.AssumedEncoding,
            $"The file is not Unicode and was read as Windows-1252. Check names such as {Printable.Quote(accented)}.");
    }

    [GeneratedRegex(@"[^\x00-\x7f]{4}|[\x80-\x9f]")]
    private static partial Regex OtherScript();
}
