using System.Buffers;
using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>What a cell's number format says of its number: that it is a date, or in a currency.</summary>
internal readonly partial record struct CellFormat(bool IsDate, string? Currency)
{
    // Formats up to this one are built in, and show the currency of whoever opens the file.
    private const int LastLocalFormat = 8;

    private static readonly SearchValues<char> DateSymbols = SearchValues.Create("dmyhDMYH");

    /// <summary>The format of each cell style of a workbook.</summary>
    public static CellFormat[] ReadAll(ZipArchiveEntry? styles, CancellationToken cancellation)
    {
        var written = new Dictionary<int, CellFormat>();
        var formats = new List<CellFormat>();
        foreach (XmlReader xml in XmlPart.Elements(styles, cancellation, "numFmts", "cellXfs"))
        {
            for (int depth = xml.Depth; XmlPart.NextInside(xml, depth);)
            {
                if (xml.LocalName is not ("numFmt" or "xf")) continue;
                int id = int.Parse(xml.GetAttribute("numFmtId") ?? "0", CultureInfo.InvariantCulture);
                if (xml.LocalName == "xf") formats.Add(written.GetValueOrDefault(id, new(IsBuiltInDate(id), null)));
                else if (id > LastLocalFormat) written[id] = Of(xml.GetAttribute("formatCode") ?? "");
            }
        }

        return [.. formats];
    }

    // ECMA-376 part 1, 18.8.30, with the East Asian dates.
    private static bool IsBuiltInDate(int id) =>
        id is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58);

    private static CellFormat Of(string code)
    {
        string symbols = Literal().Replace(code, "");
        bool isDate = symbols.AsSpan().ContainsAny(DateSymbols) && !symbols.Contains('#', StringComparison.Ordinal);
        return new(isDate, Currencies.InNumberFormat(code));
    }

    // Quoted text, a colour or locale, an escaped or padding character, and a currency's code.
    [GeneratedRegex(@"""[^""]*""|\[[^\]]{0,100}\]|[\\_*].|\b(?![DMYH]{3})[A-Z]{3}\b")]
    private static partial Regex Literal();
}
