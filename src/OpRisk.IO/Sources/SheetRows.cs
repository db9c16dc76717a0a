using System.Buffers;
using System.Globalization;
using ExcelDataReader;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>The rows of the sheet that a reader is on. A formula gives the value that was saved with it.</summary>
internal sealed class SheetRows : RowSource
{
    // Formats up to this index are built in, and show the currency of whoever opens the file.
    private const int LastLocalFormat = 8;

    private readonly IExcelDataReader reader;
    private readonly UnreadCells? unread;
    private readonly CancellationToken cancellation;
    private readonly Queue<Row> ahead = new();
    private readonly Dictionary<int, string?> currencyOfFormat = [];
    private readonly Queue<CellRange> comingMerges;
    private readonly Dictionary<int, (int LastRow, object? Value)> merged = [];
    private readonly Cell[] buffer;
    private Row current;
    private int rowsRead;

    public SheetRows(IExcelDataReader reader, UnreadCells? unread, CancellationToken cancellation)
    {
        this.reader = reader;
        this.unread = unread;
        this.cancellation = cancellation;
        Name = reader.Name ?? "";
        IsVisible = reader.VisibleState is null or "visible";
        string subject = $"sheet {Printable.Quote(Name)}";
        if (reader.RowCount is < 0 or > Limits.SheetRows) throw Findings.OverLimit(subject, Limits.SheetRows, "rows");
        if (reader.FieldCount is < 0 or > Limits.Columns) throw Findings.OverLimit(subject, Limits.Columns, "columns");
        if ((long)reader.RowCount * reader.FieldCount > Limits.SheetArea)
            throw Findings.OverLimit(subject, Limits.SheetArea, "rows times columns");
        Count = reader.FieldCount;
        buffer = new Cell[Count];
        comingMerges = new((reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).OrderBy(range => range.FromRow));
    }

    public string Name { get; }

    public bool IsVisible { get; }

    public override bool IsHidden => current.Hidden;

    public override ReadOnlySpan<char> this[int column] => Spelling.Trim(AsText(Value(column)));

    /// <summary>
    /// The first rows with content. <see cref="MoveNext"/> still starts at the top, since the reader is slow to rewind.
    /// </summary>
    public List<HeadRow> Peek()
    {
        var head = new List<HeadRow>();
        while (head.Count < HeadRow.Kept && TryRead(out current))
        {
            if (NextFilled() < 0) continue;
            ahead.Enqueue(current with { Cells = [.. buffer] });
            head.Add(new(current.Number, Copy()));
        }

        return head;
    }

    public override bool MoveNext()
    {
        if (!ahead.TryDequeue(out current) && !TryRead(out current)) return false;
        Number = current.Number;
        return true;
    }

    public override bool MayHold(SearchValues<string> words)
    {
        foreach (Cell cell in current.Cells)
        {
            if (cell.Value is string text && text.AsSpan().ContainsAny(words)) return true;
        }

        return false;
    }

    public override bool TryGetNumber(int column, out NumberReading number)
    {
        if (Value(column) is not double value) return base.TryGetNumber(column, out number);
        number = new(value, Currency: current.Cells[column].Currency);
        return double.IsFinite(value);
    }

    public override DateOnly? StoredDate(int column) => Value(column) is DateTime time ? DateOnly.FromDateTime(time) : null;

    private static string? AsText(object? value) => value switch
    {
        DateTime time => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private object? Value(int column) => column < Count ? current.Cells[column].Value : null;

    private bool TryRead(out Row row)
    {
        cancellation.ThrowIfCancellationRequested();
        row = default;
        try
        {
            if (Count == 0 || !reader.Read()) return false;
            if (rowsRead >= Limits.SheetRows) throw Findings.OverLimit("the sheet", Limits.SheetRows, "rows");
            for (int column = 0; column < Count; column++)
            {
                object? value = reader.GetValue(column) ?? unread?.At(rowsRead + 1, column);
                buffer[column] = new(value, value is double ? Currency(column) : null);
            }
        }
        catch (Exception failure) when (Workbook.MeansDamage(failure))
        {
            throw Workbook.Damaged(failure);
        }

        FillMerged();
        row = new(++rowsRead, buffer, reader.RowHeight == 0);
        return true;
    }

    private string? Currency(int column)
    {
        int format = reader.GetNumberFormatIndex(column);
        if (format <= LastLocalFormat) return null;
        if (!currencyOfFormat.TryGetValue(format, out string? currency))
            currencyOfFormat[format] = currency = Currencies.InNumberFormat(reader.GetNumberFormatString(column) ?? "");
        return currency;
    }

    // A name or date that is merged down several rows belongs to each. A number does not: an amount would be counted again.
    private void FillMerged()
    {
        while (comingMerges.TryPeek(out CellRange? range) && range.FromRow <= rowsRead)
        {
            comingMerges.Dequeue();
            object? value = (uint)range.FromColumn < Count ? buffer[range.FromColumn].Value : null;
            if (value is DateTime || (value is string text && !NumberParser.TryParse(Spelling.Trim(text), out _)))
                merged[range.FromColumn] = (range.ToRow, value);
        }

        if (merged.Count == 0 || Array.TrueForAll(buffer, cell => cell.Value is null)) return;
        foreach ((int column, (int lastRow, object? value)) in merged)
        {
            if (rowsRead <= lastRow && buffer[column].Value is null) buffer[column] = new(value, null);
        }
    }

    private readonly record struct Cell(object? Value, string? Currency);

    private readonly record struct Row(int Number, Cell[] Cells, bool Hidden);
}
