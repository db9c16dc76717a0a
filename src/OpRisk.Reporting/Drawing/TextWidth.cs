using System.Globalization;
using System.Text;

namespace OpRisk.Reporting.Drawing;

/// <summary>
/// The room that text needs, from tables, so that a chart is the same on every machine. The reader's machine picks the font:
/// Arial or one with its widths, or else DejaVu Sans, which is about a seventh wider. Each character gets the greater width.
/// </summary>
internal static class TextWidth
{
    // At this share of its size, text in DejaVu Sans is no wider than it is in Arial at the full size.
    private const double SmallestShare = 0.84;

    private const string WideLetters = "ÆæŒœŴŵĦωώЉљЊњЖжМмФфШшЩщЫыЮю";

    // From the space to the tilde, in hundredths of the font's size.
    private static ReadOnlySpan<byte> Regular =>
    [
        32, 40, 46, 84, 64, 95, 78, 28, 39, 39, 50, 84, 32, 36, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 34, 34, 84,
        84, 84, 56, 102, 69, 69, 73, 77, 67, 61, 78, 76, 30, 50, 67, 56, 87, 75, 79, 67, 79, 73, 67, 61, 74, 69, 99, 69, 67,
        69, 39, 34, 39, 84, 56, 50, 62, 64, 55, 64, 62, 36, 64, 64, 28, 28, 58, 28, 98, 64, 62, 64, 64, 42, 52, 40, 64, 60,
        82, 60, 60, 53, 64, 34, 64, 84,
    ];

    private static ReadOnlySpan<byte> Bold =>
    [
        35, 46, 52, 84, 70, 101, 88, 31, 46, 46, 53, 84, 38, 42, 38, 37, 70, 70, 70, 70, 70, 70, 70, 70, 70, 70, 40, 40, 84,
        84, 84, 61, 100, 78, 77, 74, 83, 69, 69, 82, 84, 38, 56, 78, 64, 100, 84, 85, 74, 85, 77, 72, 69, 82, 78, 111, 77, 73,
        73, 46, 37, 46, 84, 56, 50, 68, 72, 60, 72, 68, 44, 72, 72, 35, 35, 67, 35, 105, 72, 69, 72, 72, 50, 60, 48, 72, 66,
        93, 65, 66, 59, 72, 37, 72, 84,
    ];

    public static double Of(string text, double size, bool bold = false)
    {
        double width = 0;
        foreach (Rune rune in text.EnumerateRunes()) width += Of(rune, bold);
        return width * size;
    }

    /// <summary>
    /// Visible text of at most this width. A cut is made in the middle, since cells' names often differ only at the end.
    /// </summary>
    public static string Fit(string? text, double width, double size, bool bold = false)
    {
        string visible = PlainText.Visible(text, 300);
        if (Of(visible, size, bold) <= width) return visible;
        Rune[] runes = [.. visible.EnumerateRunes()];
        (int head, int tail, double room) = (0, runes.Length, (width / size) - 1);
        while (head < tail)
        {
            bool fromHead = head <= runes.Length - tail;
            if ((room -= Of(runes[fromHead ? head : tail - 1], bold)) < 0) break;
            (head, tail) = fromHead ? (head + 1, tail) : (head, tail - 1);
        }

        return $"{string.Concat(runes[..head])}…{string.Concat(runes[tail..])}";
    }

    /// <summary>A title of at most this width, and its size. It is set a little smaller before any of it is cut.</summary>
    public static (string Text, double Size) Shrink(string text, double width, double size, bool bold = false)
    {
        double smallest = Math.Floor(10 * SmallestShare * size) / 10;
        string fitted = Fit(text, width, smallest, bold);
        return (fitted, Math.Clamp(Math.Floor(10 * width / Of(fitted, 1, bold)) / 10, smallest, size));
    }

    /// <summary>The text broken at spaces into lines of at most this width.</summary>
    public static List<string> Wrap(string text, double width, double size)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => Fit(word, width, size)))
        {
            if (lines.Count > 0 && Of($"{lines[^1]} {word}", size) <= width) lines[^1] += $" {word}";
            else lines.Add(word);
        }

        return lines;
    }

    private static double Of(Rune rune, bool bold) => rune.Value switch
    {
        < ' ' => 0,
        <= '~' => (bold ? Bold : Regular)[rune.Value - ' '] / 100.0,
        '·' => 0.38,
        '−' => 0.84,
        _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
        < 0x530 when WideLetters.Contains((char)rune.Value) => (Rune.IsUpper(rune) ? 1.1 : 1) * (bold ? 1.21 : 1),
        < 0x530 => (Rune.IsLower(rune) ? 0.68 : 0.85) * (bold ? 1.15 : 1),
        < 0x1100 => 0.85,
        < 0x10000 => 1.02,
        _ => 1.3,
    };
}
