using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace OpRisk.IO.Sources;

/// <summary>One sheet of a workbook, with what its rows depend on but can be learnt only from all of it.</summary>
internal sealed class Sheet(string name, bool isVisible, ZipArchiveEntry part)
{
    private MergedCells[]? merges;
    private bool? hasResults;

    public string Name => name;

    public bool IsVisible => isVisible;

    public ZipArchiveEntry Part => part;

    /// <summary>The column of a reference such as "AB12", from 0.</summary>
    public static int ColumnOf(string reference)
    {
        int column = 0;
        for (int i = 0; i < reference.Length && char.IsAsciiLetter(reference[i]); i++)
            column = Math.Min((26 * column) + (reference[i] & 31), Limits.Columns + 1);
        return column - 1;
    }

    /// <summary>The ranges that are merged down several rows, from the top.</summary>
    public MergedCells[] Merges(CancellationToken cancellation) => merges ??=
    [
        .. from xml in XmlPart.Elements(IfMerged(cancellation), cancellation, "mergeCell")
           let ends = (xml.GetAttribute("ref") ?? "").Split(':')
           where ends.Length == 2 && RowOf(ends[1]) > RowOf(ends[0])
           let range = new MergedCells(ColumnOf(ends[0]), RowOf(ends[0]), RowOf(ends[1]))
           orderby range.FirstRow
           select range,
    ];

    /// <summary>Whether any formula was saved with a result but 0, which libraries write in place of one.</summary>
    public bool HasResults(CancellationToken cancellation) =>
        hasResults ??= XmlPart.Elements(part, cancellation, "c").Any(HasResult);

    /// <summary>Whether a saved value is 0, in any spelling.</summary>
    public static bool IsZero(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && number == 0;

    private ZipArchiveEntry? IfMerged(CancellationToken cancellation) =>
        XmlPart.Mentions(part, "mergeCell"u8, cancellation) ? part : null;

    private static int RowOf(string reference) =>
        int.TryParse(string.Concat(reference.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture, out int row) ? row : 0;

    private static bool HasResult(XmlReader cell)
    {
        bool isFormula = false;
        for (int depth = cell.Depth; XmlPart.NextInside(cell, depth);)
        {
            isFormula |= cell.LocalName == "f";
            if (isFormula && cell.LocalName == "v" && XmlPart.Content(cell) is [_, ..] value && !IsZero(value)) return true;
        }

        return false;
    }
}

/// <summary>The first column of a merged range, from 0, and its rows, from 1.</summary>
internal readonly record struct MergedCells(int Column, int FirstRow, int LastRow);
