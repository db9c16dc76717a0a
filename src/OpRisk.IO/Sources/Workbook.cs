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

    public Workbook(Stream stream, CancellationToken cancellation)
    {
        try
        {
            archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
            CheckExpansion(archive, stream.Length);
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
    public static bool MeansDamage(Exception failure) =>
        failure is not (IOException or OperationCanceledException or OutOfMemoryException)
        || failure is EndOfStreamException;

    public static InputFileException Damaged(Exception failure) => Findings.Fatal(
        InputFaultKind.UnreadableFile, default, $"the workbook is damaged: {Printable.Quote(failure.Message, 100)}");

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

    private ZipArchiveEntry? Part(string name) => archive.Entries.FirstOrDefault(
        entry => entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase));

    private string FindContents()
    {
        const string Cause = "it is a zip archive but not an xlsx workbook: unpack it, or save it as xlsx or CSV";
        string[] places = [.. Links("", "").Select(link => link.Target), "xl/workbook.xml", "workbook.xml"];
        static bool IsContents(string name) => name.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase);
        return Array.Find(places, name => IsContents(name) && Part(name) is not null)
            ?? throw Findings.Fatal(InputFaultKind.UnreadableFile, default, Cause);
    }

    private Link[] Links(string folder, string name) =>
    [
        .. from xml in XmlPart.Elements(Part($"{folder}_rels/{name}.rels"), default, "Relationship")
            .Take(Limits.WorkbookParts)
           let target = xml.GetAttribute("Target") ?? ""
           let type = xml.GetAttribute("Type")?.Split('/')[^1]
           select new Link(xml.GetAttribute("Id"), type, target.StartsWith('/') ? target[1..] : folder + target),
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
        string name = xml.GetAttribute("name") ?? "";
        bool visible = xml.GetAttribute("state") is null or "visible";
        // The namespace of "id" differs between the two formats.
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName != "id" || Array.Find(links, link => link.Id == xml.Value) is not { } link) continue;
            Sheets.Add(
                new(name, visible, Part(link.Target) ?? throw new InvalidDataException($"Sheet {name} is missing.")));
        }
    }

    private sealed record Link(string? Id, string? Type, string Target);
}
