using System.Text;

namespace OpRisk.IO.Text;

/// <summary>Makes a file's text safe for a one-line message.</summary>
internal static class Printable
{
    public const int MostListed = 8;

    /// <summary>"1 row", or "2 rows".</summary>
    public static string Rows(int count) => Invariant($"{count:N0} {(count == 1 ? "row" : "rows")}");

    /// <summary>
    /// The text in quotes, cut when long, with whatever could move a cursor, break the line or reorder it escaped.
    /// </summary>
    public static string Quote(ReadOnlySpan<char> text, int maxLength = 40)
    {
        var quoted = new StringBuilder("\"");
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (quoted.Length > maxLength) return quoted.Append("...\"").ToString();
            quoted.Append(rune.Value switch
            {
                '\n' => @"\n",
                '\r' => @"\r",
                '\t' => @"\t",
                _ => HiddenCharacters.Reveal(rune),
            });
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>The first few names, quoted.</summary>
    public static string List(IEnumerable<string> names, int most = MostListed)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(most).Select(name => Quote(name)))
            + (all.Length > most ? Invariant($" and {all.Length - most} more") : "");
    }
}
