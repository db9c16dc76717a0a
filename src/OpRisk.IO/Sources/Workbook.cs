using System.IO.Compression;
using System.Xml;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>
/// An xlsx file (ECMA-376), checked against the limits before any of it is expanded. Elements are matched by their
/// local names, which the strict and the transitional format share. It is read here, not by ExcelDataReader 3.6, since
/// that refuses the strict format, misreads LibreOffice's booleans, and shows neither errors nor formulas.
/// </summary>
internal sealed class Workbook : IDisposable
{
    // Small parts may compress as well as they like.
    private const long FreeExpansion = 16 << 20;

    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    public Workbook(Stream stream, CancellationToken cancellation)
    {
        try
        {
            archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
            CheckExpansion(archive, stream.Length);
            foreach (ZipArchiveEntry entry in archive.Entries) parts.TryAdd(Resolved("", entry.FullName), entry);
            string contents = FindContents();
            string folder = contents[..(contents.LastIndexOf('/') + 1)];
            Link[] links = Links(folder, contents[folder.Length..]);
            ZipArchiveEntry? Linked(string type) =>
                Part(Array.Find(links, link => link.Type == type)?.Target ?? $"{folder}{type}.xml");

            ReadContents(Part(contents)!, links, cancellation);
            Strings = [.. XmlPart.Elements(Linked("sharedStrings"), cancellation, "si").Select(XmlPart.RichText)];
            Formats = CellFormat.ReadAll(Linked("styles"), cancellation);
        }
        catch (Exception failure) when (MeansDamage(failure))
        {
            throw Damaged(failure);
        }
    }

    public List<Sheet> Sheets { get; } = [];

    public string[] Strings { get; }

    /// <summary>The format of each style, by the number that cells give.</summary>
    public CellFormat[] Formats { get; }

    public bool DatesFrom1904 { get; private set; }

    /// <summary>
    /// Whether it was saved by a program that calculates formulas, not by a library that only writes them.
    /// </summary>
    public bool WasCalculated { get; private set; }

    /// <summary>A damaged workbook surfaces as almost any exception from the zip and XML layers.</summary>
    private static bool MeansDamage(Exception failure) =>
        failure is not (IOException or OperationCanceledException or OutOfMemoryException)
        || failure is EndOfStreamException;

    private static InputFileException Damaged(Exception failure) =>
        Damaged(failure is XmlException ? "a part of it is not valid XML" : "its zip archive is cut short or corrupt");

    public static InputFileException Damaged(string cause, int? row = null) =>
        Findings.Fatal(InputFaultKind.UnreadableFile, new(row), $"the workbook is damaged: {cause}");

    /// <summary>Reads a part, with any damage as a refusal.</summary>
    public static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (MeansDamage(failure))
        {
            throw Damaged(failure);
        }
    }

    public void Dispose() => archive.Dispose();

    // ZipArchive never expands a part beyond the length that it declares, so the declared lengths are a true bound.
    private static void CheckExpansion(ZipArchive archive, long fileLength)
    {
        if (archive.Entries.Count > Limits.WorkbookParts) throw Findings.OverLimit("the workbook", Limits.WorkbookParts, "parts");
        double expanded = archive.Entries.Sum(entry => (double)(ulong)entry.Length);
        if (expanded > Limits.ExpandedBytes) throw Findings.OverLimit("the expanded workbook", Limits.ExpandedBytes >> 20, "MiB");
        if (expanded > Math.Max(FreeExpansion, Limits.ExpansionRatio * fileLength))
            throw Findings.OverLimit("the expanded workbook", Limits.ExpansionRatio, "times the size of the file");
    }

    // A target is a URI, relative to the folder of the part that links to it (ECMA-376 part 2).
    private static string Resolved(string folder, string target)
    {
        string path = Uri.UnescapeDataString(target).Replace('\\', '/');
        var segments = new Stack<string>();
        foreach (string segment in (path.StartsWith('/') ? path : folder + path).Split('/'))
        {
            if (segment == "..") segments.TryPop(out _);
            else if (segment is not ("" or ".")) segments.Push(segment);
        }

        return string.Join('/', segments.Reverse());
    }

    private ZipArchiveEntry? Part(string name) => parts.GetValueOrDefault(name);

    private string FindContents()
    {
        const string Cause = "it is a zip archive but not an xlsx workbook: unpack it, or save it as xlsx or CSV";
        string? linked = Array.Find(Links("", ""), link => link.Type == "officeDocument")?.Target;
        string[] places = [linked ?? "", "xl/workbook.xml", "workbook.xml"];
        bool IsContents(string name) =>
            !name.EndsWith(".bin", StringComparison.OrdinalIgnoreCase) && XmlPart.Elements(Part(name), default, "workbook").Any();
        return Array.Find(places, IsContents)
            ?? throw Findings.Fatal(InputFaultKind.UnreadableFile, default, Cause);
    }

    private Link[] Links(string folder, string name) =>
    [
        .. from xml in XmlPart.Elements(Part($"{folder}_rels/{name}.rels"), default, "Relationship")
            .Take(Limits.WorkbookParts)
           let target = xml.GetAttribute("Target") ?? ""
           let type = xml.GetAttribute("Type")?.Split('/')[^1]
           select new Link(xml.GetAttribute("Id"), type, Resolved(folder, target)),
    ];

    private void ReadContents(ZipArchiveEntry contents, Link[] links, CancellationToken cancellation)
    {
        foreach (XmlReader xml in XmlPart.Elements(contents, cancellation, "workbookPr", "calcPr", "sheet"))
        {
            if (xml.LocalName == "workbookPr") DatesFrom1904 |= XmlPart.IsSet(xml, "date1904");
            else if (xml.LocalName == "calcPr") WasCalculated = !XmlPart.IsSet(xml, "fullCalcOnLoad");
            else AddSheet(xml, links);
        }
    }

    private void AddSheet(XmlReader xml, Link[] links)
    {
        if (Sheets.Count == Limits.Sheets) throw Findings.OverLimit("the workbook", Limits.Sheets, "sheets");
        string name = XmlPart.Unescaped(xml.GetAttribute("name") ?? "");
        bool visible = xml.GetAttribute("state") is null or "visible";
        // The namespace of "id" differs between the two formats.
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName != "id" || Array.Find(links, link => link.Id == xml.Value) is not { } link) continue;
            Sheets.Add(new(name, visible, Part(link.Target) ?? throw Damaged($"sheet {Printable.Quote(name)} is missing")));
        }
    }

    private sealed record Link(string? Id, string? Type, string Target);
}
