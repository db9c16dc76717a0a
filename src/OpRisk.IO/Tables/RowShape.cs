using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// In a text file, a stray quote or separator moves values under the wrong headers. This finds such rows.
/// </summary>
internal sealed class RowShape(FoundTable table, Header header)
{
    private readonly RowSource rows = table.Rows;
    private readonly bool checksSplitsInEveryRow =
        table.Rows.Separator == ',' && header.Values.Any(column => header.Names.ElementAtOrDefault(column + 1) == "");

    public RowTally ShortRows { get; } = new();

    public bool SwallowsRows()
    {
        if (!rows.SwallowsRows(table.Dates)) return false;
        table.Findings.Add(Findings.RunawayQuote(rows.Number));
        return true;
    }

    public bool FitsHeader() =>
        (rows.Count == header.Names.Length && !checksSplitsInEveryRow) || rows.Separator is null || Examine();

    private bool Examine()
    {
        if (rows.NextFilled(header.Names.Length) is >= 0 and int extra)
        {
            table.Findings.Add(Findings.ExtraField(rows.Number, rows[extra], header.Names.Length));
            return false;
        }

        if (rows.Count < header.Width) ShortRows.Add(rows.Number);
        if (rows.Separator != ',') return true;
        foreach (int column in header.Values)
        {
            bool room = rows.Count > header.Names.Length || header.Names.ElementAtOrDefault(column + 1) == "";
            bool nextIsUsed = header.Values.Contains(column + 1) || column + 1 == header.Date;
            if (!room || nextIsUsed || rows[column + 1] is not [>= '0' and <= '9', ..]) continue;
            string whole = $"{rows[column]},{rows[column + 1]}";
            if (!NumberParser.TryParse(whole, out _)) continue;
            table.Findings.Add(
                InputFaultKind.BadRow,
                new(rows.Number, header.Names[column], whole),
                "looks like one number split at its comma, which needs quotes");
            return false;
        }

        return true;
    }
}
