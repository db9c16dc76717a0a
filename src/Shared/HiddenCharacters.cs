using System.Globalization;
using System.Text;

namespace OpRisk;

/// <summary>
/// Spells out the characters with which anybody's text could move a cursor, break a line or reorder its neighbours. Each package
/// that shows such text compiles this file.
/// </summary>
internal static class HiddenCharacters
{
    /// <summary>The character itself if it is harmless, and otherwise its code, such as \u202e.</summary>
    public static string Reveal(Rune rune) => IsHidden(rune) ? Invariant($"\\u{rune.Value:x4}") : rune.ToString();

    // Persian and the Indic scripts need the two joiners.
    private static bool IsHidden(Rune rune) =>
        rune.Value is not (0x200C or 0x200D) && Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator or UnicodeCategory.OtherNotAssigned;
}
