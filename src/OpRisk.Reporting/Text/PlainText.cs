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
            else visible.Append(HiddenCharacters.Reveal(rune));
        }

        return visible.ToString();
    }

    /// <summary>Visible text as the content of an element.</summary>
    public static string Escape(string visible) => visible.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
}
