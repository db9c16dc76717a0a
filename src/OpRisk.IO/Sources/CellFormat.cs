using System.Buffers;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>How a number is shown, beside how it is stored.</summary>
internal enum Scaling : byte
{
    None,
    Percent,

    /// <summary>Divided by 1,000, or by a power of that.</summary>
    Thousands,
}

/// <summary>What a cell's number format says of its number: that it is a date, in a currency, or scaled.</summary>
internal readonly partial record struct CellFormat(bool IsDate, string? Currency, Scaling Scaling)
{
    // Formats up to this one are built in, and show the currency of whoever opens the file.
    private const int LastLocalFormat = 8;

    private static readonly SearchValues<char> DateSymbols = SearchValues.Create("dmyhDMYH");

    /// <summary>The format of each cell style of a workbook.</summary>
    public static CellFormat[] ReadAll(ZipArchiveEntry? styles, CancellationToken cancellation)
    {
        var written = new Dictionary<long, CellFormat>();
        var formats = new List<CellFormat>();
        foreach (XmlReader xml in XmlPart.Elements(styles, cancellation, "numFmts", "cellXfs"))
        {
            for (int depth = xml.Depth; XmlPart.NextInside(xml, depth);)
            {
                if (xml.LocalName is not ("numFmt" or "xf")) continue;
                long id = XmlPart.Whole(xml.GetAttribute("numFmtId"), "the id of a number format") ?? 0;
                if (xml.LocalName == "xf") formats.Add(written.GetValueOrDefault(id, BuiltIn(id)));
                else if (id > LastLocalFormat) written[id] = Of(xml.GetAttribute("formatCode") ?? "");
            }
        }

        return [.. formats];
    }

    // ECMA-376 part 1, 18.8.30, with the East Asian dates.
    private static CellFormat BuiltIn(long id) => new(
        IsDate: id is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58),
        Currency: null,
        id is 9 or 10 ? Scaling.Percent : Scaling.None);

    private static CellFormat Of(string code)
    {
        string symbols = Literal().Replace(code, "");
        bool isDate = symbols.AsSpan().ContainsAny(DateSymbols) && !symbols.Contains('#', StringComparison.Ordinal);
        Scaling scaling = symbols.Contains('%', StringComparison.Ordinal) ? Scaling.Percent
            : ScalingComma().IsMatch(symbols) ? Scaling.Thousands
            : Scaling.None;
        return new(isDate, Currencies.InNumberFormat(code), scaling);
    }

    // A comma that no digit follows divides by 1,000, as in #,##0, or 0.0,,.
    [GeneratedRegex("[0#?],(?![0#?])")]
    private static partial Regex ScalingComma();

    // Quoted text, a colour or locale, an escaped or padding character, and a currency's code.
    [GeneratedRegex(@"""[^""]*""|\[[^\]]{0,100}\]|[\\_*].|\b(?![DMYH]{3})[A-Z]{3}\b")]
    private static partial Regex Literal();
}
