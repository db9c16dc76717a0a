using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>The row that is most like a header among the first rows of a sheet, or of a text split by one separator.</summary>
internal sealed class HeaderSearch
{
    private const int SampleRows = 30;

    private readonly HeadRow[] rows;
    private readonly TableRequest request;
    private readonly int index;

    public HeaderSearch(IEnumerable<HeadRow> head, TableRequest request, DateParser dates)
    {
        this.request = request;
        HashSet<int> skipped = [.. request.Options.SkipRows];
        rows = [.. head.Where(row => !skipped.Contains(row.Number))];
        for (int i = 0; i < Math.Min(rows.Length, Limits.RowsAboveHeader + 1) && !HasData; i++)
        {
            string[] headers = HeadersOf(rows[i]);
            int[] dateColumns = ColumnRole.Date.Find(headers, request.Options.DateColumn);
            int found = Math.Sign(dateColumns.Length)
                + request.ValueNames.Count(name => request.ValueRole.Find(headers, name).Length > 0);
            bool complete = found > request.ValueNames.Count;
            // A title block can say "Date" and "Amount" too, but no dates stand under it.
            bool hasData = complete && rows.Skip(i + 1).Take(SampleRows)
                .TakeWhile(row => !IsOtherHeader(row, rows[i]))
                .Any(row => dateColumns.Any(column => dates.IsDate(row[column])));
            var score = (hasData, found, headers.Count(header => header.Length > 0));
            if (i == 0 || score.CompareTo(Score) > 0) (index, Score, IsComplete) = (i, score, complete);
        }
    }

    /// <summary>Orders the searches of one file, the best last.</summary>
    public (bool HasData, int ColumnsFound, int Width) Score { get; }

    /// <summary>The row has every column that is needed.</summary>
    public bool IsComplete { get; }

    /// <summary>It has them, and dates under it.</summary>
    public bool HasData => Score.HasData;

    public bool IsEmpty => rows.Length == 0;

    public HeadRow Row => rows[index];

    /// <summary>The row's fields, blank for the columns that the caller ignores.</summary>
    public string[] Headers => HeadersOf(Row);

    public IEnumerable<HeadRow> Above => rows.Take(index);

    public IEnumerable<HeadRow> Sample => rows.Skip(index + 1).Take(SampleRows);

    private bool IsOtherHeader(HeadRow row, HeadRow header) =>
        !row.Fields.SequenceEqual(header.Fields)
        && ColumnRole.Date.Find(row.Fields, request.Options.DateColumn).Length > 0
        && request.ValueNames.All(name => request.ValueRole.Find(row.Fields, name).Length > 0);

    private string[] HeadersOf(HeadRow row)
    {
        string[] headers = [.. row.Fields];
        foreach (int column in request.Options.IgnoredColumns.SelectMany(name => ColumnRole.Named(row.Fields, name)))
            headers[column] = "";
        return headers;
    }
}
