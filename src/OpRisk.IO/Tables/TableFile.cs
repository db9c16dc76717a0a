using System.Text;
using System.Text.RegularExpressions;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>Finds the table in a file of either kind, which is told by its content and never by its name.</summary>
internal static partial class TableFile
{
    /// <summary>Opens a file that Excel may have open too, and puts its name on any refusal.</summary>
    public static T FromPath<T>(string path, Func<Stream, T> read)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using var stream = new FileStream(
            path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        try
        {
            return read(stream);
        }
        catch (InputFileException refusal)
        {
            refusal.FileName = Path.GetFileName(path);
            throw;
        }
    }

    /// <summary>Finds the header, and hands the rows to a reader.</summary>
    public static (T Table, string Sha256) Read<T>(
        Stream stream, TableShape shape, Findings findings, Func<FoundTable, T> read)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanRead) throw new ArgumentException("The stream cannot be read.", nameof(stream));
        using var input = new InputBytes(stream, shape.Options.Execution);
        if (OtherFormat(input.Block) is { } format) throw Findings.Fatal(InputFaultKind.UnreadableFile, default, format);
        T table = input.IsZip ? ReadWorkbook(input, shape, findings, read) : ReadText(input, shape, findings, read);
        shape.Options.Execution.Progress?.Report(1);
        return (table, input.Sha256());
    }

    private static string? OtherFormat(ReadOnlySpan<byte> start) => start switch
    {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "it is an old xls workbook or has a password: save it as xlsx or CSV without one",
        [0x1f, 0x8b, ..] => "it is compressed with gzip: unpack it",
        _ => start.StartsWith("%PDF-"u8) ? "it is a PDF document, not CSV or xlsx" : null,
    };

    private static T ReadText<T>(InputBytes input, TableShape shape, Findings findings, Func<FoundTable, T> read)
    {
        var text = new DecodedText(input, shape.Options.Encoding);
        using IEnumerator<Memory<char>> blocks = text.Blocks().GetEnumerator();
        string head = ReadHead(blocks);
        var dates = new DateParser(shape.Options, shape.Options.SerialDatesFrom1904);
        (char separator, HeaderSearch search) = FindSeparator(head, shape, dates);

        using var rows = new DelimitedRows(Rejoin(head, blocks), separator);
        return read(new(rows, search, dates, findings) { Text = text });
    }

    private static string ReadHead(IEnumerator<Memory<char>> blocks)
    {
        var head = new StringBuilder();
        for (int lines = 0; lines < 2 * HeadRow.Kept && head.Length <= 2 * Limits.RowLength && blocks.MoveNext();)
        {
            head.Append(blocks.Current.Span);
            lines += Math.Max(blocks.Current.Span.Count('\n'), blocks.Current.Span.Count('\r'));
        }

        return head.ToString();
    }

    private static IEnumerable<Memory<char>> Rejoin(string head, IEnumerator<Memory<char>> rest)
    {
        yield return head.ToCharArray();
        while (rest.MoveNext()) yield return rest.Current;
    }

    // The separator is the one that yields a header. Counting characters would be misled by decimal commas and titles.
    private static (char Separator, HeaderSearch Search) FindSeparator(string head, TableShape shape, DateParser dates)
    {
        ReadOnlySpan<char> line = SepLine().Match(head).Groups[1].ValueSpan;
        char? stated = shape.Options.Separator ?? (line is [var mark] && TableFileOptions.CanSeparate(mark) ? mark : null);
        (char Separator, HeaderSearch Search)? best = null;
        InputFileException? broken = null;
        HeaderSearch? beyondLimit = null;
        foreach (char separator in stated is { } only ? [only] : ",;\t|".ToCharArray())
        {
            var search = new HeaderSearch(Split(head, separator, ref broken), shape, dates);
            if (search.HasData || (search.IsEmpty && broken is null)) return (separator, search);
            if (search.IsBeyondLimit) beyondLimit = search;
            if (best is null || search.Score.CompareTo(best.Value.Search.Score) > 0) best = (separator, search);
        }

        HeaderSearch found = best!.Value.Search;
        if (found.IsComplete) return best.Value;
        if (beyondLimit is not null) throw beyondLimit.TooManyTitles();
        if (head.AsSpan().Trim('\0').Contains('\0') || head.AsSpan().TrimStart() is ['<' or '{', ..])
            throw Findings.Fatal(InputFaultKind.UnreadableFile, default, "it is neither delimited text nor an xlsx workbook");
        if (broken is not null && found.Score is { ColumnsFound: 0, Width: <= 1 }) throw broken;
        if (found.IsEmpty || found.Score is { Width: > 1 } or { ColumnsFound: > 0 }) return best.Value;
        throw Findings.Fatal(
            InputFaultKind.NotFound,
            new(found.Row.Number, null, found.Row.Fields.First(field => field.Length > 0)),
            $"does not split into {shape.Nouns} columns{found.LimitNote}",
            nameof(TableFileOptions.Separator));
    }

    private static List<HeadRow> Split(string head, char separator, ref InputFileException? broken)
    {
        var found = new List<HeadRow>();
        using var rows = new DelimitedRows([head.ToCharArray()], separator);
        try
        {
            while (found.Count < HeadRow.Kept && rows.MoveNext())
            {
                if (rows.NextFilled() >= 0) found.Add(new(rows.Number, rows.Copy()));
            }
        }
        catch (InputFileException refusal)
        {
            // The head may end inside a quote, or this may be the wrong separator. A true fault comes up again in the full pass.
            broken ??= refusal;
        }

        return found;
    }

    private static T ReadWorkbook<T>(InputBytes input, TableShape shape, Findings findings, Func<FoundTable, T> read)
    {
        CancellationToken cancellation = shape.Options.Execution.CancellationToken;
        using var workbook = new Workbook(input.ReadSeekable(), cancellation);
        var dates = new DateParser(shape.Options, workbook.DatesFrom1904);
        (Sheet sheet, HeaderSearch search) = SheetChoice.Of(workbook, shape, dates, findings);
        if (search.IsBeyondLimit) throw search.TooManyTitles();
        using var rows = new SheetRows(workbook, sheet, cancellation);
        return read(new(rows, search, dates, findings) { Sheet = sheet.Name });
    }

    [GeneratedRegex("^\"?sep=(.)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SepLine();
}
