using System.IO.Compression;
using System.Security;
using System.Text;
using static System.FormattableString;

namespace OpRisk.IO.Tests;

/// <summary>Writes small workbooks as ECMA-376 lays them out.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // The position of a format is the style of its cells.
    private static readonly string[] Formats =
    [
        "General", "dd/mm/yyyy", "\"R$\"\\ #,##0.00", "#,##0.00\\ [$€-407]", "[$-416]#,##0.00;[Red]\\-#,##0.00",
        "0.0%", "#,##0.0,,\"m\"",
    ];

    public enum Style
    {
        General,
        Date,
        Real,
        Euro,
        RedNegative,
        Percent,
        Millions,
    }

    public static byte[] Of(params IEnumerable<object?[]> rows) => Book([new Sheet("Losses", [.. rows])]);

    public static byte[] Book(Sheet[] sheets, bool from1904 = false, long padding = 0)
    {
        var strings = new List<string>();
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Part(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
                for (long i = 0; name.EndsWith("sheet1.xml", StringComparison.Ordinal) && i < padding; i += 1024)
                    writer.Write(new string(' ', 1024));
            }

            string Each(Func<Sheet, int, string> xml) => string.Concat(sheets.Select((sheet, i) => xml(sheet, i + 1)));
            Part("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><workbookPr date1904='{(from1904 ? '1' : '0')}'/><sheets>"
                + Each((sheet, n) => Invariant($"<sheet name='{sheet.Name}' sheetId='{n}' state='{sheet.State}' r:id='rId{n}'/>"))
                    + "</sheets></workbook>");
            Part("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each((_, n) =>
                    Invariant($"<Relationship Id='rId{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>"))
                + "</Relationships>");
            Part("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts>"
                + string.Concat(Formats.Select((format, i) => Invariant($"<numFmt numFmtId='{164 + i}' formatCode='{format}'/>")))
                + "</numFmts><cellXfs>"
                + string.Concat(Formats.Select((_, i) => Invariant($"<xf numFmtId='{164 + i}' applyNumberFormat='1'/>")))
                    + "</cellXfs></styleSheet>");
            for (int i = 0; i < sheets.Length; i++)
                Part(Invariant($"xl/worksheets/sheet{i + 1}.xml"), SheetXml(sheets[i], strings, from1904));
            Part("xl/sharedStrings.xml", $"<sst xmlns='{Main}'>"
                + string.Concat(strings.Select(text => $"<si><t xml:space='preserve'>{SecurityElement.Escape(text)}</t></si>"))
                    + "</sst>");
        }

        return bytes.ToArray();
    }

    public static int Serial(DateOnly day, bool from1904 = false) =>
        (int)day.ToDateTime(default).ToOADate() - (from1904 ? 1462 : 0);

    private static string SheetXml(Sheet sheet, List<string> strings, bool from1904)
    {
        var xml = new StringBuilder($"<worksheet xmlns='{Main}'><sheetData>");
        foreach ((int index, object?[] row) in sheet.Rows.Index())
        {
            int number = sheet.FirstRow + index;
            xml.Append(Invariant($"<row r='{number}'{(number == sheet.HiddenRow ? " hidden='1'" : "")}>"));
            foreach ((int column, object? value) in row.Index().Where(cell => cell.Item is not null))
            {
                if (value is string text) strings.Add(text);
                string rest = value switch
                {
                    string => Invariant($" t='s'><v>{strings.Count - 1}</v>"),
                    DateOnly day => Invariant($" s='1'><v>{Serial(day, from1904)}</v>"),
                    Styled styled => Invariant($" s='{(int)styled.Style}'><v>{styled.Value}</v>"),
                    Raw raw => $" {raw.Attributes}>{raw.Content}",
                    _ => Invariant($"><v>{value}</v>"),
                };
                xml.Append(Invariant($"<c r='{(char)('A' + column)}{number}'{rest}</c>"));
            }

            xml.Append("</row>");
        }

        return $"{xml}</sheetData>{(sheet.Merged is null ? "" : $"<mergeCells><mergeCell ref='{sheet.Merged}'/></mergeCells>")}</worksheet>";
    }

    public sealed record Sheet(
        string Name, object?[][] Rows, string State = "visible", string? Merged = null, int HiddenRow = 0, int FirstRow = 1);

    public sealed record Styled(double Value, Style Style);

    public sealed record Raw(string Attributes, string Content);
}
