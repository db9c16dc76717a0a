using System.Buffers;
using System.Globalization;
using System.Xml;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>The rows of a sheet. A formula gives the value that was saved with it.</summary>
internal sealed class SheetRows(Workbook workbook, Sheet sheet, CancellationToken cancellation) : RowSource, IDisposable
{
    // A spreadsheet shows a time rounded to the millisecond, so a hair before midnight is the next day.
    private const double HalfMillisecond = 0.5 / 86_400_000;

    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    private readonly IEnumerator<XmlReader> rows = XmlPart.Elements(sheet.Part, cancellation, "row").GetEnumerator();
    private readonly int serialZero = DateParser.SerialZero(workbook.DatesFrom1904).DayNumber;
    private readonly Dictionary<int, (int LastRow, Cell Value)> merged = [];
    private Cell[] cells = [];
    private int mergesBegun;
    private long area;
    private bool hidden;

    private enum Kind : byte
    {
        Empty,
        Text,
        Number,
        Date,
        Uncalculated,
    }

    public override bool IsHidden => hidden;

    public override ReadOnlySpan<char> this[int column] => At(column) switch
    {
        { Kind: Kind.Number } cell => cell.Number.ToString(Plain),
        { Kind: Kind.Date } cell => cell.Day.ToString("O", Plain),
        var cell => Spelling.Trim(cell.Text),
    };

    /// <summary>Reads the first rows with content, and makes them equally wide.</summary>
    public List<HeadRow> Head()
    {
        var head = new List<HeadRow>();
        while (head.Count < HeadRow.Kept && MoveNext())
        {
            if (NextFilled() >= 0) head.Add(new(Number, Copy()));
        }

        int width = head.Count == 0 ? 0 : head.Max(row => row.Fields.Length);
        return head.ConvertAll(
            row => row with { Fields = [.. Enumerable.Range(0, width).Select(column => row[column])] });
    }

    public override bool MoveNext()
    {
        if (!Workbook.Guarded(TryReadNext)) return false;
        area += Count;
        return area <= Limits.SheetArea ? true : throw OverLimit(Limits.SheetArea, "rows times columns");
    }

    public override bool MayHold(SearchValues<string> words)
    {
        foreach (Cell cell in cells.AsSpan(0, Count))
        {
            if (cell.Text.AsSpan().ContainsAny(words)) return true;
        }

        return false;
    }

    public override bool TryGetNumber(int column, out NumberReading number)
    {
        if (At(column) is not { Kind: Kind.Number } cell) return base.TryGetNumber(column, out number);
        number = new(cell.Number, Currency: cell.Currency);
        return double.IsFinite(cell.Number);
    }

    public override DateOnly? StoredDate(int column) => At(column) is { Kind: Kind.Date } cell ? cell.Day : null;

    public override bool IsUncalculated(int column) => At(column).Kind == Kind.Uncalculated;

    public override bool IsFormula(int column) => At(column).IsFormula;

    public override bool HasResults() => Workbook.Guarded(() => sheet.HasResults(cancellation));

    public override Scaling ScalingOf(int column) => At(column).Scaling;

    public void Dispose() => rows.Dispose();

    private Cell At(int column) => column < Count ? cells[column] : default;

    private InputFileException OverLimit(long limit, string unit) =>
        Findings.OverLimit($"sheet {Printable.Quote(sheet.Name)}", limit, unit);

    private bool TryReadNext()
    {
        if (!rows.MoveNext()) return false;
        ReadRow(rows.Current);
        FillMerged();
        return true;
    }

    private void ReadRow(XmlReader xml)
    {
        long number = XmlPart.Whole(xml.GetAttribute("r"), "the number of a row") ?? Number + 1;
        if (number > Limits.SheetRows) throw OverLimit(Limits.SheetRows, "rows");
        if (number <= Number) throw Workbook.Damaged("its rows are out of order", Number + 1);
        hidden = XmlPart.IsSet(xml, "hidden") || xml.GetAttribute("ht") == "0";
        cells.AsSpan(0, Count).Clear();
        (Number, Count) = ((int)number, 0);
        int column = -1;
        for (int depth = xml.Depth; XmlPart.NextInside(xml, depth);)
        {
            if (xml.LocalName != "c") continue;
            column = ColumnAfter(column, xml.GetAttribute("r"));
            if (ReadCell(xml) is { Kind: not Kind.Empty } cell) Set(column, cell);
        }
    }

    // Some libraries write the column's number in place of a reference such as "B2".
    private int ColumnAfter(int previous, string? reference)
    {
        if (reference is [var first, ..] && char.IsAsciiLetter(first)) return Sheet.ColumnOf(reference);
        long column = XmlPart.Whole(reference, "the reference of a cell") ?? previous + 1;
        return column > previous
            ? (int)Math.Min(column, Limits.Columns)
            : throw Workbook.Damaged("its cells are out of order", Number);
    }

    private void Set(int column, Cell cell)
    {
        if (column >= Limits.Columns) throw OverLimit(Limits.Columns, "columns");
        if (column >= cells.Length) Array.Resize(ref cells, 2 * (column + 1));
        cells[column] = cell;
        Count = Math.Max(Count, column + 1);
    }

    private Cell ReadCell(XmlReader xml)
    {
        string? type = xml.GetAttribute("t");
        string? style = xml.GetAttribute("s");
        string? formula = null;
        string? value = null;
        for (int depth = xml.Depth; XmlPart.NextInside(xml, depth);)
        {
            if (xml.LocalName == "v") value = XmlPart.Content(xml);
            else if (xml.LocalName == "is") value = XmlPart.RichText(xml);
            else if (xml.LocalName == "f") formula = XmlPart.Content(xml);
        }

        if (formula is not null && LacksResult(type, value)) return new(Kind.Uncalculated, $"={formula}");
        if (string.IsNullOrEmpty(value)) return default;
        Cell cell = type switch
        {
            "s" => new(Kind.Text, SharedText(value)),
            "str" => new(Kind.Text, XmlPart.Unescaped(value)),
            "b" => new(Kind.Text, value is "1" or "true" ? "True" : "False"),
            "d" when DateOnly.TryParseExact(value.Split('T')[0], "O", Plain, default, out DateOnly day) =>
                new(Kind.Date, Number: day.DayNumber),
            null or "" or "n" when double.TryParse(value, NumberStyles.Float, Plain, out double number) =>
                Formatted(number, style),
            _ => new(Kind.Text, value),
        };
        return cell with { IsFormula = formula is not null };
    }

    private string SharedText(string value) =>
        XmlPart.Whole(value, "the number of a shared text") is { } index && index < workbook.Strings.Length
            ? workbook.Strings[index]
            : throw Workbook.Damaged("a cell refers to a shared text that is missing", Number);

    // A formula of type "str" with an empty value has been calculated, to the empty text.
    private bool LacksResult(string? type, string? value) => value switch
    {
        null => true,
        "" => type != "str",
        _ => type != "s" && !workbook.WasCalculated && Sheet.IsZero(value) && !sheet.HasResults(cancellation),
    };

    private Cell Formatted(double number, string? style)
    {
        long index = XmlPart.Whole(style, "the style of a cell") ?? 0;
        CellFormat format = index < workbook.Formats.Length ? workbook.Formats[index] : default;
        double day = serialZero + Math.Floor(number + HalfMillisecond);
        return format.IsDate && day >= 0 && day <= DateOnly.MaxValue.DayNumber
            ? new(Kind.Date, Number: day)
            : new(Kind.Number, null, number, format.Currency) { Scaling = format.Scaling };
    }

    // A name or date that is merged down several rows belongs to each. A number does not: an amount would be counted again.
    private void FillMerged()
    {
        MergedCells[] merges = sheet.Merges(cancellation);
        for (; mergesBegun < merges.Length && merges[mergesBegun].FirstRow <= Number; mergesBegun++)
        {
            MergedCells range = merges[mergesBegun];
            Cell first = range.FirstRow == Number ? At(range.Column) : default;
            if (first.Kind == Kind.Date || (first.Kind == Kind.Text && !TryGetNumber(range.Column, out _)))
                merged[range.Column] = (range.LastRow, first);
        }

        if (Count == 0) return;
        foreach ((int column, (int lastRow, Cell value)) in merged)
        {
            if (Number > lastRow) merged.Remove(column);
            else if (At(column).Kind == Kind.Empty) Set(column, value);
        }
    }

    private readonly record struct Cell(Kind Kind, string? Text = null, double Number = 0, string? Currency = null)
    {
        public bool IsFormula { get; init; }

        public Scaling Scaling { get; init; }

        public DateOnly Day => DateOnly.FromDayNumber((int)Number);
    }
}
