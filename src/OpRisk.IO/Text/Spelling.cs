using System.Buffers;
using System.Text;

namespace OpRisk.IO.Text;

/// <summary>Removes the differences of spacing, case and accents that do not change what a text means.</summary>
internal static class Spelling
{
    private const string Accented = "áàâãäåçéèêëíìîïñóòôõöúùûü";
    private const string Plain = "aaaaaaceeeeiiiinooooouuuu";
    private const int LongestUnknown = 4;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Unknown =
        Vocabulary.Unknown.ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>
    /// Searches by this allocate nothing, which those by a range of characters do until the runtime has optimised them.
    /// </summary>
    public static SearchValues<char> Digits { get; } = SearchValues.Create("0123456789");

    /// <summary>White space, and the invisible leftovers of padding, joined files and DOS end-of-file marks.</summary>
    public static bool IsBlank(char c) =>
        char.IsWhiteSpace(c) || c is '\0' or '\u001a' or '\u200b' or '\u200e' or '\u200f' or '\ufeff';

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text.IsEmpty || (text[0] is > ' ' and <= '~' && text[^1] is > ' ' and <= '~') ? text : TrimBlanks(text);

    /// <summary>The letters, digits and currency signs of a text, in lower case without accents.</summary>
    public static string Key(ReadOnlySpan<char> text)
    {
        var key = new StringBuilder(text.Length);
        foreach (char original in text)
        {
            char c = char.ToLowerInvariant(original);
            int accent = Accented.IndexOf(c, StringComparison.Ordinal);
            if (accent >= 0) key.Append(Plain[accent]);
            else if (char.IsLetterOrDigit(c) || Currencies.IsSign(c)) key.Append(c);
        }

        return key.ToString();
    }

    /// <summary>Whether a text is empty, or a mark such as "N/A".</summary>
    public static bool IsUnknown(ReadOnlySpan<char> text) => text.Length <= LongestUnknown && Unknown.Contains(text);

    /// <summary>The text with one space for each run of blanks, and its accents composed.</summary>
    public static string Tidy(ReadOnlySpan<char> text)
    {
        var tidy = new StringBuilder(text.Length);
        foreach (Rune rune in Trim(text).EnumerateRunes())
        {
            // Normalize throws on U+FFFE.
            if (rune.Value == 0xfffe) tidy.Append('\ufffd');
            else if (!rune.IsBmp || !IsBlank((char)rune.Value)) tidy.Append(rune.ToString());
            else if (tidy[^1] != ' ') tidy.Append(' ');
        }

        return tidy.ToString().Normalize();
    }

    /// <summary>The text with the full-width digits and signs of East Asian keyboards as ASCII; null when it has none.</summary>
    public static string? Narrowed(ReadOnlySpan<char> text) => text.ContainsAnyInRange('\uff01', '\uff5e')
        ? string.Concat(text.ToArray().Select(c => c is >= '\uff01' and <= '\uff5e' ? (char)(c - 0xfee0) : c))
        : null;

    private static ReadOnlySpan<char> TrimBlanks(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && IsBlank(text[0])) text = text[1..];
        while (!text.IsEmpty && IsBlank(text[^1])) text = text[..^1];
        return text;
    }
}
