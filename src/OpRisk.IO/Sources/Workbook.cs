using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>An xlsx file, checked against the limits before ExcelDataReader expands any of it.</summary>
internal sealed class Workbook : IDisposable
{
    // Small parts may compress as well as they like.
    private const long FreeExpansion = 16 << 20;
    private const string Contents = "xl/workbook.xml";

    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry?> partOfSheet = [];
    private readonly IExcelDataReader reader;
    private readonly CancellationToken cancellation;
    private UnreadCells? unread;
    private int position;

    // ExcelDataReader asks for Windows-1252 by number, even for xlsx.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public Workbook(Stream stream, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        try
        {
            archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
            CheckExpansion(archive, stream.Length);
            if (Part(Contents) is null)
            {
                const string cause = "it is a zip archive but not an xlsx workbook: unpack it, or save it as xlsx or CSV";
                throw Findings.Fatal(InputFaultKind.UnreadableFile, default, cause);
            }

            DatesFrom1904 = Elements(Contents, "workbookPr").Any(xml => xml.GetAttribute("date1904") is "1" or "true");
            FindSheetParts();
            stream.Position = 0;
            reader = ExcelReaderFactory.CreateOpenXmlReader(stream, new() { LeaveOpen = true });
        }
        catch (Exception failure) when (MeansDamage(failure))
        {
            throw Damaged(failure);
        }
    }

    /// <summary>ExcelDataReader applies this to cells with a date format, but does not tell it for the others.</summary>
    public bool DatesFrom1904 { get; }

    public int SheetCount => reader.ResultsCount;

    /// <summary>A damaged workbook surfaces as almost any exception from the zip, XML and Excel layers.</summary>
    public static bool MeansDamage(Exception failure) =>
        failure is not (IOException or OperationCanceledException or OutOfMemoryException)
        || failure is EndOfStreamException;

    public static InputFileException Damaged(Exception failure) =>
        Findings.Fatal(
            InputFaultKind.UnreadableFile, default, $"the workbook is damaged: {Printable.Quote(failure.Message, 100)}");

    /// <summary>Opens a sheet at its top, which ends the use of the one opened before.</summary>
    public SheetRows Open(int sheet, bool again = false)
    {
        try
        {
            if (again) reader.Reset();
            for (position = again ? 0 : position; position < sheet; position++)
            {
                cancellation.ThrowIfCancellationRequested();
                reader.NextResult();
            }

            unread?.Dispose();
            unread = partOfSheet.GetValueOrDefault(reader.Name ?? "") is { } part ? new(part) : null;
            return new(reader, unread, cancellation);
        }
        catch (Exception failure) when (MeansDamage(failure))
        {
            throw Damaged(failure);
        }
    }

    public void Dispose()
    {
        unread?.Dispose();
        reader.Dispose();
        archive.Dispose();
    }

    // ZipArchive never expands a part beyond the length that it declares, so the declared lengths are a true bound.
    private static void CheckExpansion(ZipArchive archive, long fileLength)
    {
        if (archive.Entries.Count > Limits.WorkbookParts) throw Findings.OverLimit("the workbook", Limits.WorkbookParts, "parts");
        double expanded = archive.Entries.Sum(entry => (double)(ulong)entry.Length);
        if (expanded > Limits.ExpandedBytes) throw Findings.OverLimit("the expanded workbook", Limits.ExpandedBytes >> 20, "MiB");
        if (expanded > Math.Max(FreeExpansion, Limits.ExpansionRatio * fileLength))
            throw Findings.OverLimit("the expanded workbook", Limits.ExpansionRatio, "times the size of the file");
    }

    private ZipArchiveEntry? Part(string name) =>
        archive.Entries.FirstOrDefault(
            entry => entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase));

    private IEnumerable<XmlReader> Elements(string partName, string element)
    {
        if (Part(partName) is not { } part) yield break;
        using var xml = XmlReader.Create(part.Open(), new() { CloseInput = true });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == element) yield return xml;
        }
    }

    private void FindSheetParts()
    {
        var targets = new Dictionary<string, string>();
        foreach (XmlReader xml in Elements("xl/_rels/workbook.xml.rels", "Relationship"))
            targets[xml.GetAttribute("Id") ?? ""] = xml.GetAttribute("Target") ?? "";
        foreach ((int index, XmlReader xml) in Elements(Contents, "sheet").Index())
        {
            if (index == Limits.Sheets) throw Findings.OverLimit("the workbook", Limits.Sheets, "sheets");
            string name = xml.GetAttribute("name") ?? "";
            // The namespace of "id" differs between the transitional and the strict format.
            while (xml.MoveToNextAttribute())
            {
                if (xml.LocalName == "id" && targets.TryGetValue(xml.Value, out string? target))
                    partOfSheet[name] = Part(target.StartsWith('/') ? target[1..] : $"xl/{target}");
            }
        }
    }
}
