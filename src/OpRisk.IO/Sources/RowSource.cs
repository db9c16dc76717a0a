using System.Buffers;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>A copy of one of the first rows that have content, among which the header is sought.</summary>
internal sealed record HeadRow(int Number, string[] Fields)
{
    /// <summary>How many such rows are copied: the titles, the header, and a sample of the data.</summary>
    public const int Kept = Limits.RowsAboveHeader + 31;

    public string this[int column] => column < Fields.Length ? Fields[column] : "";
}

/// <summary>A cursor over the rows of a text file or a sheet.</summary>
internal abstract class RowSource
{
    /// <summary>The line of the file or row of the sheet, from 1.</summary>
    public int Number { get; protected set; }

    /// <summary>The fields in this row.</summary>
    public int Count { get; protected set; }

    /// <summary>Null for a sheet, whose fields cannot shift.</summary>
    public virtual char? Separator => null;

    /// <summary>Whether the row is hidden or filtered out.</summary>
    public virtual bool IsHidden => false;

    /// <summary>A field, unquoted and trimmed; empty beyond the row's end. It is valid until the next row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool MoveNext();

    /// <summary>False only if no field holds any of the words.</summary>
    public abstract bool MayHold(SearchValues<string> words);

    public virtual bool TryGetNumber(int column, out NumberReading number) => NumberParser.TryParse(this[column], out number);

    /// <summary>The day of a cell that is stored as a date.</summary>
    public virtual DateOnly? StoredDate(int column) => null;

    /// <summary>Whether a field is a formula that was saved without its result.</summary>
    public virtual bool IsUncalculated(int column) => false;

    /// <summary>Whether a field is the saved result of a formula.</summary>
    public virtual bool IsFormula(int column) => false;

    /// <summary>Whether any formula of the sheet has a result other than 0.</summary>
    public virtual bool HasResults() => false;

    public virtual Scaling ScalingOf(int column) => Scaling.None;

    /// <summary>Whether a quoted field runs over what look like further rows.</summary>
    public virtual bool SwallowsRows(DateParser dates) => false;

    /// <summary>The first field with content from a column on, or -1.</summary>
    public int NextFilled(int from = 0)
    {
        for (int column = from; column < Count; column++)
        {
            if (!this[column].IsEmpty) return column;
        }

        return -1;
    }

    /// <summary>A field of this row, for a message.</summary>
    public Place PlaceOf(int column, string[] headers) => new(Number, headers[column], this[column].ToString());

    public string[] Copy()
    {
        string[] fields = new string[Count];
        for (int column = 0; column < Count; column++) fields[column] = this[column].ToString();
        return fields;
    }
}
