using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using Row = OpRisk.IO.Tables.SmallTable.Row;

namespace OpRisk.IO.SmallFiles;

/// <summary>The rows of a labelled matrix of correlations, each paired with the column of the same name.</summary>
internal sealed class MatrixRows
{
    private const double Rounding = 1e-9;

    private readonly SmallTable table;
    private readonly int[] columns;
    private readonly string[] cells;
    private readonly Row[] rows;
    private readonly bool inPercent;

    /// <param name="table">The table.</param>
    /// <param name="names">The column of the rows' names.</param>
    /// <param name="columns">The columns of entries.</param>
    public MatrixRows(SmallTable table, int names, int[] columns)
    {
        (this.table, this.columns) = (table, columns);
        cells = [.. columns.Select(column => Spelling.Tidy(table.Headers[column]))];
        string[] keys = Array.ConvertAll(cells, CellNames.KeyOf);
        ILookup<string, Row> byName = table.Rows.ToLookup(row => CellNames.KeyOf(row.Text(names)));
        if (cells.Length < 2 || !keys.Any(byName.Contains))
        {
            throw Findings.Fatal(
                InputFaultKind.NotFound, new(table.HeaderRow), "a matrix needs the names of two cells or more along both edges");
        }

        foreach (Row row in byName.Where(group => !keys.Contains(group.Key)).SelectMany(group => group))
            row.Refuse(InputFaultKind.BadCell, names, "names no column");
        foreach (Row row in byName.SelectMany(group => group.Skip(1))) row.Refuse(InputFaultKind.BadCell, names, "has two rows");
        foreach ((int i, string key) in keys.Index())
        {
            if (!byName.Contains(key)) table.Refuse(InputFaultKind.BadCell, "no row has this name", cells[i]);
            if (Array.IndexOf(keys, key) < i) table.Refuse(InputFaultKind.Ambiguous, "two columns have this name", cells[i]);
        }

        foreach (int column in table.Unused.Except([names, .. columns]))
            table.Refuse(InputFaultKind.BadRow, Invariant($"column {column + 1} has entries but no name"));
        table.ThrowIfFaulty();
        rows = Array.ConvertAll(keys, key => byName[key].First());
        inPercent = IsInPercent();
    }

    public CellCorrelations ToCorrelations()
    {
        double[][] matrix = Array.ConvertAll(cells, _ => new double[cells.Length]);
        for (int i = 0; i < cells.Length; i++)
        {
            matrix[i][i] = 1;
            if (Math.Abs((Stated(i, i) ?? 1) - 1) > Rounding) Refuse(i, i, "is on the diagonal, so it must be 1 or 100%");
            for (int j = 0; j < i; j++) matrix[i][j] = matrix[j][i] = Agreed(i, j);
        }

        table.ThrowIfFaulty();
        return new(cells, matrix);
    }

    /// <summary>A bare 30 is a percentage if the diagonal is 100 or, without one, if no entry can be a fraction.</summary>
    private bool IsInPercent()
    {
        static double? Bare(Row row, int column) => row.IsPercentage(column) ? null : row.Number(column);
        if (rows.Zip(columns, Bare).Max() is { } diagonal) return diagonal == 100;
        double[] sizes = [.. rows.SelectMany(row => columns.Select(column => Math.Abs(Bare(row, column) ?? 0)))];
        return sizes.Any(size => size > 1) && !sizes.Any(size => size is > 0 and < 1);
    }

    private double? Stated(int i, int j) =>
        rows[i].Number(columns[j]) / (inPercent && !rows[i].IsPercentage(columns[j]) ? 100 : 1);

    private double Agreed(int i, int j)
    {
        (double? below, double? above) = (Stated(i, j), Stated(j, i));
        string pair = $"the correlation of {Printable.Quote(cells[i])} with {Printable.Quote(cells[j])}";
        if (below is null && above is null) Refuse(i, j, $"{pair} is missing from both triangles: write 0 for none");
        else if (below is < -1 or > 1) Refuse(i, j, $"is {pair}, so it must lie between -1 and 1");
        else if (above is < -1 or > 1) Refuse(j, i, $"is {pair}, so it must lie between -1 and 1");
        else if (Math.Abs((below - above) ?? 0) > Rounding)
            Refuse(i, j, Invariant($"is {pair}, which row {rows[j].Line} gives as {rows[j].Text(columns[i])}"));
        return below ?? above ?? 0;
    }

    private void Refuse(int i, int j, string cause) => rows[i].Refuse(InputFaultKind.BadNumber, columns[j], cause);
}
