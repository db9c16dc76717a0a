using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace OpRisk.IO.Sources;

/// <summary>
/// The cells of a sheet that hold an error or a formula that was never calculated. ExcelDataReader gives them as empty, so a row
/// of #REF! would pass for a blank one. The sheet is scanned only as far as empty cells are asked about.
/// </summary>
internal sealed class UnreadCells(ZipArchiveEntry part) : IDisposable
{
    private XmlReader? xml;
    private (int Row, int Column) position = (0, -1);
    private string? text;

    /// <summary>The error or formula in a cell, or null. Ask in reading order; rows count from 1 and columns from 0.</summary>
    public string? At(int row, int column)
    {
        xml ??= XmlReader.Create(part.Open(), new() { CloseInput = true });
        while (position.CompareTo((row, column)) < 0) MoveToNextCell(xml);
        return position == (row, column) ? text : null;
    }

    public void Dispose() => xml?.Dispose();

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetter).Aggregate(0, (column, letter) => (26 * column) + (letter & 31)) - 1;

    private static string? ReadUnread(XmlReader cell)
    {
        string? type = cell.GetAttribute("t"), formula = null, value = null;
        int depth = cell.Depth;
        if (cell.IsEmptyElement) return null;
        for (string child = ""; cell.Read() && cell.Depth > depth;)
        {
            if (cell.NodeType == XmlNodeType.Element) child = cell.LocalName;
            if (child == "f") formula = cell.NodeType == XmlNodeType.Text ? cell.Value : formula ?? "";
            else if (cell.NodeType == XmlNodeType.Text) value = type == "e" ? cell.Value : "";
        }

        // A formula of type "str" with no value has been calculated, to the empty text.
        return type == "e" ? value : formula is not null && value is null && type != "str" ? $"={formula}" : null;
    }

    private void MoveToNextCell(XmlReader sheet)
    {
        while (sheet.Read())
        {
            if (sheet.NodeType != XmlNodeType.Element || sheet.LocalName is not ("row" or "c")) continue;
            string? reference = sheet.GetAttribute("r");
            if (sheet.LocalName == "row")
            {
                position = (int.TryParse(reference, CultureInfo.InvariantCulture, out int row) ? row : position.Row + 1, -1);
                continue;
            }

            position.Column = reference is null ? position.Column + 1 : ColumnOf(reference);
            text = ReadUnread(sheet);
            return;
        }

        position = (int.MaxValue, 0);
    }
}
