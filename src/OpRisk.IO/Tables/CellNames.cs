using OpRisk.Capital;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// Numbers each spelling of a cell without making a string for each row, and at the end joins the spellings of one cell.
/// </summary>
internal sealed class CellNames
{
    public const string OnlyCell = "All";

    private const string Joint = " / ";

    private readonly Header header;
    private readonly IReadOnlyList<string> wideColumns;
    private readonly Findings findings;
    private readonly Dictionary<string, ushort>.AlternateLookup<ReadOnlySpan<char>> ids =
        new Dictionary<string, ushort>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<Form> forms = [];
    private readonly HashSet<string> keys = [];
    private readonly char[] joined = new char[Limits.CellNameLength];

    public CellNames(Header header, IReadOnlyList<string> wideColumns, Findings findings) =>
        (this.header, this.wideColumns, this.findings) = (header, wideColumns, findings);

    /// <summary>The first cell column that is empty in this row, or -1.</summary>
    public int EmptyColumn(RowSource rows)
    {
        foreach (int column in header.Cells)
        {
            if (rows[column].IsEmpty) return column;
        }

        return -1;
    }

    /// <summary>The number of the spelling for a row's value column; false when a part of the name is empty.</summary>
    public bool TryFind(RowSource rows, int valueIndex, out ushort id)
    {
        id = 0;
        scoped ReadOnlySpan<char> name = OnlyCell;
        if (header.Cells.Length == 1 && wideColumns.Count == 0)
        {
            name = rows[header.Cells[0]];
            if (name.IsEmpty) return false;
        }
        else if (header.Cells.Length + wideColumns.Count > 0)
        {
            int length = 0;
            foreach (int column in header.Cells)
            {
                if (!Append(rows[column], ref length, rows.Number)) return false;
            }

            if (wideColumns.Count > 0) Append(wideColumns[valueIndex], ref length, rows.Number);
            name = joined.AsSpan(0, length);
        }

        if (!ids.TryGetValue(name, out id)) id = Add(name, rows);
        return true;
    }

    /// <summary>
    /// For each spelling, whether it marks a total: "Total" beside other cells, or "Building total" beside "Building".
    /// </summary>
    public Suspicion[] Suspicions()
    {
        if (forms.All(form => form.SaysTotal)) return new Suspicion[forms.Count];
        bool IsTotal(Form form) => form.SaysTotal || (form.MaySayTotal && keys.Contains(KeyOf(TotalsLabel.Subject(form.Name))));
        return
        [
            .. forms.Select(form => IsTotal(form) ? Suspicion.Total : form.MaySayTotal ? Suspicion.Labelled : Suspicion.None),
        ];
    }

    /// <summary>The name for each spelling's number: the commonest spelling of its cell, as one shared string.</summary>
    public string[] Settle(EntryList entries)
    {
        int[] uses = new int[forms.Count];
        for (int i = 0; i < entries.Count; i++) uses[entries[i].Cell]++;
        var names = forms.Index().GroupBy(form => form.Item.Key).ToDictionary(
            cell => cell.Key,
            cell => cell.GroupBy(form => form.Item.Name).MaxBy(name => name.Sum(form => uses[form.Index]))!.Key);
        WarnOfSimilar(forms.Where((_, i) => uses[i] > 0).Select(form => names[form.Key]).Distinct());
        return [.. forms.Select(form => names[form.Key])];
    }

    // "Crédito" and "Credito." are probably one cell, but "1.1" and "11" are not, so the caller decides.
    private void WarnOfSimilar(IEnumerable<string> names)
    {
        string[] groups =
        [
            .. from name in names
               group name by Spelling.Key(Spelling.Narrowed(name) ?? name) into similar
               where similar.Count() > 1
               select Printable.List(similar, most: 3),
        ];
        if (groups.Length == 0) return;
        findings.Warn(
            WarningCodes.SimilarCells,
            "Names that differ only in accents or punctuation were kept as separate cells: "
            + $"{string.Join("; ", groups.Take(5))}.");
    }

    /// <inheritdoc cref="CellSpellings.KeyOf"/>
    public static string KeyOf(string name) => CellSpellings.KeyOf(name);

    private static InputFileException TooLong(int row) =>
        Findings.OverLimit("the cell's name", Limits.CellNameLength, "characters", row, nameof(LossFileOptions.CellColumns));

    private bool Append(ReadOnlySpan<char> part, ref int length, int row)
    {
        ReadOnlySpan<char> joint = length == 0 ? "" : Joint;
        if (!joint.TryCopyTo(joined.AsSpan(length)) || !part.TryCopyTo(joined.AsSpan(length + joint.Length))) throw TooLong(row);
        length += joint.Length + part.Length;
        return !part.IsEmpty;
    }

    private ushort Add(ReadOnlySpan<char> spelling, RowSource rows)
    {
        if (spelling.Length > Limits.CellNameLength) throw TooLong(rows.Number);
        string name = Spelling.Tidy(spelling), key = KeyOf(name);
        keys.Add(key);
        if (keys.Count > Limits.Cells || forms.Count == Limits.CellSpellings)
        {
            (int limit, string unit) = keys.Count > Limits.Cells
                ? (Limits.Cells, "cells")
                : (Limits.CellSpellings, "spellings of cells");
            throw Findings.OverLimit("the file", limit, unit, rows.Number, nameof(LossFileOptions.CellColumns));
        }

        bool saysTotal = false, maySayTotal = false;
        foreach (int column in header.Cells)
        {
            string part = rows[column].ToString();
            var place = new Place(rows.Number, header.Names[column], part);
            if (part.Contains('\ufffd', StringComparison.Ordinal))
                findings.Add(
                    InputFaultKind.BadCell, place, "has a character that could not be decoded",
                    nameof(TableFileOptions.Encoding));
            else if (rows.IsUncalculated(column))
                findings.Add(InputFaultKind.BadCell, place, Findings.Uncalculated);
            else if (part is "#N/A" or "#NAME?" or "#N/D" || (part is ['#', .., '!'] && !part.Any(char.IsLower)))
                findings.Add(InputFaultKind.BadCell, place, "is a formula's error, not a cell");
            saysTotal |= TotalsLabel.IsPlain(part);
            maySayTotal |= TotalsLabel.IsPossible(part);
        }

        forms.Add(new(name, key, saysTotal, maySayTotal));
        return ids[spelling] = (ushort)(forms.Count - 1);
    }

    private sealed record Form(string Name, string Key, bool SaysTotal, bool MaySayTotal);
}
