using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>Reads the XML parts of a workbook as streams.</summary>
internal static partial class XmlPart
{
    /// <summary>The reader at each element that has one of the names; nothing for a part that is absent.</summary>
    public static IEnumerable<XmlReader> Elements(
        ZipArchiveEntry? part, CancellationToken cancellation, params string[] names)
    {
        if (part is null) yield break;
        using var xml = XmlReader.Create(part.Open(), new() { CloseInput = true, CheckCharacters = false });
        while (xml.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (xml.NodeType == XmlNodeType.Element && Array.IndexOf(names, xml.LocalName) >= 0) yield return xml;
        }
    }

    /// <summary>Moves to the next element inside the one that opened at a depth; false at that one's end.</summary>
    public static bool NextInside(XmlReader xml, int depth)
    {
        if (xml.Depth == depth && xml.IsEmptyElement) return false;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element) return true;
        }

        return false;
    }

    /// <summary>The text of an element. The reader stays on its end.</summary>
    public static string Content(XmlReader xml) => xml.IsEmptyElement ? "" : xml.ReadString();

    /// <summary>The runs of a string, joined, without the phonetic guides that follow them.</summary>
    public static string RichText(XmlReader xml)
    {
        List<string> runs = [];
        bool phonetic = false;
        for (int depth = xml.Depth; NextInside(xml, depth);)
        {
            phonetic |= xml.LocalName == "rPh";
            if (xml.LocalName == "t" && !phonetic) runs.Add(Unescaped(Content(xml)));
        }

        return string.Concat(runs);
    }

    /// <summary>Restores the characters that XML lacks, which are written as in _x000D_ (ECMA-376 part 1, 22.9.2.19).</summary>
    public static string Unescaped(string text) =>
        Escape().Replace(text, escape => XmlConvert.DecodeName(escape.Value));

    /// <summary>A whole number that is not negative; null for an absent or empty text.</summary>
    /// <param name="text">An attribute or the content of an element.</param>
    /// <param name="subject">What it is, for a refusal.</param>
    public static long? Whole(string? text, string subject) =>
        string.IsNullOrWhiteSpace(text) ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out long number) && number >= 0 ? number
        : throw Workbook.Damaged($"{subject} is {Printable.Quote(text)}, not a whole number");

    public static bool IsSet(XmlReader xml, string attribute) => xml.GetAttribute(attribute) is "1" or "true";

    /// <summary>Whether a part's bytes hold a word, which is far quicker to learn than by parsing it.</summary>
    public static bool Mentions(ZipArchiveEntry part, ReadOnlySpan<byte> word, CancellationToken cancellation)
    {
        using Stream stream = part.Open();
        byte[] block = new byte[InputBytes.BlockLength];
        for (int kept = 0; ; kept = word.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = kept + stream.ReadAtLeast(block.AsSpan(kept), block.Length - kept, throwOnEndOfStream: false);
            if (block.AsSpan(0, length).IndexOf(word) >= 0) return true;
            if (length < block.Length) return false;
            block.AsSpan(length - word.Length).CopyTo(block);
        }
    }

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();
}
