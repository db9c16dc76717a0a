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

    public static (Table Table, string Sha256) Read(Stream stream, TableRequest request, Findings findings)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanRead) throw new ArgumentException("The stream cannot be read.", nameof(stream));
        using var input = new InputBytes(stream, request.Options.Execution);
        if (OtherFormat(input.Block) is { } format) throw Findings.Fatal(InputFaultKind.UnreadableFile, default, format);
        Table table = input.IsZip ? ReadWorkbook(input, request, findings) : ReadText(input, request, findings);
        request.Options.Execution.Progress?.Report(1);
        return (table, input.Sha256());
    }

    private static string? OtherFormat(ReadOnlySpan<byte> start) => start switch
    {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "it is an old xls workbook or has a password: save it as xlsx or CSV without one",
        [0x1f, 0x8b, ..] => "it is compressed with gzip: unpack it",
        _ => start.StartsWith("%PDF-"u8) ? "it is a PDF document, not CSV or xlsx" : null,
    };

    private static Table ReadText(InputBytes input, TableRequest request, Findings findings)
    {
        var text = new DecodedText(input, request.Options.Encoding);
        using IEnumerator<Memory<char>> blocks = text.Blocks().GetEnumerator();
        string head = ReadHead(blocks);
        var dates = new DateParser(request.Options, request.Options.SerialDatesFrom1904);
        (char separator, HeaderSearch search) = FindSeparator(head, request, dates);

        using var rows = new DelimitedRows(Rejoin(head, blocks), separator);
        Table table = new TableReader(rows, search, request, dates, findings).Read();
        if (text.AssumedWindows1252) ReviewAccents(table.Cells, findings);
        return table with { Layout = table.Layout with { Encoding = text.EncodingName } };
    }

    // Read as Windows-1252, another script is a run of accents and symbols, and folding their case could join different cells.
    private static void ReviewAccents(string[] cells, Findings findings)
    {
        if (cells.FirstOrDefault(OtherScript().IsMatch) is { } garbled)
        {
            const string cause = "is what a cell's name gives in Windows-1252, so the file seems to be in another code page";
            throw Findings.Fatal(InputFaultKind.Ambiguous, new(Text: garbled), cause, nameof(TableFileOptions.Encoding));
        }

        if (cells.FirstOrDefault(name => !Ascii.IsValid(name)) is not { } accented) return;
        findings.Warn(
            WarningCodes.AssumedEncoding,
            $"The file is not Unicode and was read as Windows-1252. Check names such as {Printable.Quote(accented)}.");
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
    private static (char Separator, HeaderSearch Search) FindSeparator(string head, TableRequest request, DateParser dates)
    {
        char? stated = request.Options.Separator
            ?? (SepLine().Match(head).Groups[1].ValueSpan is [var declared] && TableFileOptions.CanSeparate(declared) ? declared : null);
        (char Separator, HeaderSearch Search)? best = null;
        InputFileException? broken = null;
        foreach (char separator in stated is { } only ? [only] : ",;\t|".ToCharArray())
        {
            var search = new HeaderSearch(Split(head, separator, ref broken), request, dates);
            if (search.HasData || (search.IsEmpty && broken is null)) return (separator, search);
            if (best is null || search.Score.CompareTo(best.Value.Search.Score) > 0) best = (separator, search);
        }

        HeaderSearch found = best!.Value.Search;
        if (found.IsComplete) return best.Value;
        if (head.AsSpan().Trim('\0').Contains('\0') || head.AsSpan().TrimStart() is ['<' or '{', ..])
            throw Findings.Fatal(InputFaultKind.UnreadableFile, default, "it is neither delimited text nor an xlsx workbook");
        if (broken is not null && found.Score.ColumnsFound == 0) throw broken;
        if (found.IsEmpty || found.Score is { Width: > 1 } or { ColumnsFound: > 0 }) return best.Value;
        throw Findings.Fatal(
            InputFaultKind.NotFound,
            new(found.Row.Number, null, found.Row.Fields.First(field => field.Length > 0)),
            $"does not split into a date and {request.ValueRole.Noun} column",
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

    private static Table ReadWorkbook(InputBytes input, TableRequest request, Findings findings)
    {
        using var workbook = new Workbook(input.ReadSeekable(), request.Options.Execution.CancellationToken);
        var dates = new DateParser(request.Options, workbook.DatesFrom1904);
        (SheetRows rows, HeaderSearch search) = SheetChoice.Open(workbook, request, dates, findings);
        Table table = new TableReader(rows, search, request, dates, findings).Read();
        return table with { Layout = table.Layout with { Sheet = rows.Name } };
    }

    [GeneratedRegex(@"[^\x00-\x7f]{4}|[\x80-\x9f]")]
    private static partial Regex OtherScript();

    [GeneratedRegex("^\"?sep=(.)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SepLine();
}
