using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>The row that is most like a header among the first rows of a sheet, or of a text split by one separator.</summary>
internal sealed class HeaderSearch
{
    private const int SampleRows = 30;

    private readonly HeadRow[] rows;
    private readonly TableShape shape;
    private readonly DateParser dates;
    private readonly int index;

    public HeaderSearch(IEnumerable<HeadRow> head, TableShape shape, DateParser dates)
    {
        (this.shape, this.dates) = (shape, dates);
        HashSet<int> skipped = [.. shape.Options.SkipRows];
        rows = [.. head.Where(row => !skipped.Contains(row.Number))];
        for (int i = 0; i < Math.Min(rows.Length, Limits.RowsAboveHeader + 1) && !HasData; i++)
        {
            string[] headers = HeadersOf(rows[i]);
            int found = shape.CountIn(headers);
            bool complete = found == shape.Needed.Length;
            // A row of data may hold a word such as "Loss" too.
            if (!complete && i > 0 && headers.Any(text => dates.IsDate(text) || NumberParser.TryParse(text, out _)))
                found = 0;
            var score = (complete && HasDataUnder(i, headers), found, headers.Count(header => header.Length > 0));
            if (i == 0 || score.CompareTo(Score) > 0) (index, Score, IsComplete) = (i, score, complete);
        }
    }

    /// <summary>Orders the searches of one file, the best last.</summary>
    public (bool HasData, int ColumnsFound, int Width) Score { get; }

    /// <summary>The row has every column that is needed.</summary>
    public bool IsComplete { get; }

    /// <summary>It has them, and data under it.</summary>
    public bool HasData => Score.HasData;

    public bool IsEmpty => rows.Length == 0;

    /// <summary>The only header stands under too many titles.</summary>
    public bool IsBeyondLimit => !IsComplete && rows.Skip(Limits.RowsAboveHeader + 1).Any(IsHeader);

    /// <summary>For a message that no header was found: how far it was sought, if the file goes on.</summary>
    public string LimitNote => rows.Length > Limits.RowsAboveHeader + 1
        ? Invariant($", and the limit is {Limits.RowsAboveHeader} rows above the header")
        : "";

    public HeadRow Row => rows[index];

    /// <summary>The row's fields, blank for the columns that the caller ignores.</summary>
    public string[] Headers => HeadersOf(Row);

    public IEnumerable<HeadRow> Above => rows.Take(index);

    public IEnumerable<HeadRow> Sample => rows.Skip(index + 1).Take(SampleRows);

    /// <summary>The first values of a column, without the empty ones.</summary>
    public IEnumerable<string> Sampled(int column) => Sample.Select(row => row[column]).Where(text => text.Length > 0);

    public InputFileException TooManyTitles() => Findings.OverLimit(
        "the text above the header",
        Limits.RowsAboveHeader,
        "rows",
        rows.Skip(Limits.RowsAboveHeader + 1).First(IsHeader).Number,
        nameof(TableFileOptions.SkipRows));

    private bool IsHeader(HeadRow row) => shape.CountIn(row.Fields) == shape.Needed.Length;

    // A title block can say "Date" and "Amount" too, but no dates stand under it. A table without dates has numbers.
    private bool HasDataUnder(int header, string[] headers)
    {
        (ColumnRole role, string? name) = shape.Needed[0];
        int[] columns = role.Find(headers, name);
        return rows.Skip(header + 1).Take(SampleRows)
            .TakeWhile(row => row.Fields.SequenceEqual(rows[header].Fields) || !IsHeader(row))
            .Any(row => role == ColumnRole.Date
                ? columns.Any(column => dates.PrecisionOf(row[column]) is not null)
                : row.Fields.Any(text => NumberParser.TryParse(text.TrimEnd('%'), out _)));
    }

    private string[] HeadersOf(HeadRow row)
    {
        string[] headers = [.. row.Fields];
        foreach (int column in shape.Options.IgnoredColumns.SelectMany(name => ColumnRole.Named(row.Fields, name)))
            headers[column] = "";
        return headers;
    }
}
