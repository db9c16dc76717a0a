using System.Globalization;
using System.Text;

namespace OpRisk.Reporting;

/// <summary>Makes anybody's text safe to show in a page or a chart.</summary>
internal static class PlainText
{
    /// <summary>
    /// The text on one line, cut when long. What XML forbids, and what would hide or reorder its neighbours, is spelled out.
    /// </summary>
    public static string Visible(string? text, int maxLength)
    {
        var visible = new StringBuilder();
        foreach (Rune rune in (text ?? "").EnumerateRunes())
        {
            if (visible.Length >= maxLength) return visible.Append('…').ToString();
            if (rune.Value is '\t' or '\n' or '\r') visible.Append(' ');
            else visible.Append(IsHidden(rune) ? Invariant($"\\u{rune.Value:x4}") : rune.ToString());
        }

        return visible.ToString();
    }

    /// <summary>Visible text as the content of an element.</summary>
    public static string Escape(string visible) => visible.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    // Persian and the Indic scripts need the two joiners.
    private static bool IsHidden(Rune rune) =>
        rune.Value is not (0x200C or 0x200D) && Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator or UnicodeCategory.OtherNotAssigned;
}
