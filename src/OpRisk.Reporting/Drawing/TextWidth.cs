using System.Globalization;
using System.Text;
using OxyPlot;

namespace OpRisk.Reporting.Drawing;

/// <summary>
/// The width of text in Arial or Helvetica, from tables, so that a chart is the same on every machine.
/// OxyPlot's own measure gives no width to a character beyond Latin-1; here each has a generous one.
/// </summary>
internal static class TextWidth
{
    private static readonly double[] Regular = AsciiWidths(bold: false), Bold = AsciiWidths(bold: true);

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
        < 0x7F => (bold ? Bold : Regular)[rune.Value],
        '−' or '–' => 0.6,
        _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
        < 0x530 => (Rune.IsUpper(rune) ? 0.8 : 0.62) * (bold ? 1.08 : 1),
        < 0x1100 => 0.8,
        < 0x10000 => 1.02,
        _ => 1.3,
    };

    private static double[] AsciiWidths(bool bold) =>
    [
        .. Enumerable.Range(0, 0x7F).Select(code =>
        {
            StandardFonts.Helvetica.GetFont(bold, italic: false).Measure($"{(char)code}", 1, out double width, out _);
            return code < ' ' ? 0 : width;
        }),
    ];
}
