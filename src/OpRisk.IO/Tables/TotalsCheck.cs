using System.Runtime.CompilerServices;

namespace OpRisk.IO.Tables;

/// <summary>
/// Finds the totals that only arithmetic can tell from losses, once the amounts are settled. A row is left out on two signs, such
/// as a label and the sum; on one sign alone the file is refused.
/// </summary>
internal sealed class TotalsCheck(EntryList entries, bool isWide, LeftOut leftOut, Findings findings)
{
    // With fewer rows than these, round amounts add up to one another by chance.
    private const int FewestInFile = 4;
    private const int FewestInCell = 8;

    private static readonly string[] Options = [nameof(TableFileOptions.SkipRows), nameof(LossFileOptions.DatedRowsAreLosses)];

    // What is wrong with each incomplete row, should it turn out not to be a total.
    private readonly Dictionary<int, InputFault> incomplete = [];

    /// <summary>The rows that had entries and proved to be totals.</summary>
    public int Removed { get; private set; }

    /// <summary>Holds back the fault of a row that may yet prove to be a total.</summary>
    public void Defer(InputFault fault)
    {
        incomplete[fault.Row!.Value] = fault;
        if (incomplete.Count <= Limits.Faults) return;
        // So many are no totals. The refusal starts with the first of them.
        foreach (InputFault held in incomplete.Values) findings.Add(held);
    }

    public void Settle(Suspicion[] byCell, bool seekDated)
    {
        bool anySuspect = false;
        bool anyDropped = false;
        for (int i = 0; i < entries.Count; i++)
        {
            ref Entry entry = ref entries[i];
            anyDropped |= entry.Suspicion == Suspicion.Dropped;
            if (entry.Suspicion == Suspicion.Dropped) continue;
            if (seekDated && entry.Suspicion != Suspicion.Incomplete && byCell[entry.Cell] > entry.Suspicion)
                entry.Suspicion = byCell[entry.Cell];
            anySuspect |= entry.Suspicion != Suspicion.None;
        }

        if (anySuspect) RemoveSuspects(byCell.Length);
        foreach (InputFault fault in incomplete.Values) findings.Add(fault);
        bool seekInCells = seekDated && !findings.HasFaults && !RefuseGrandTotal();
        if (anyDropped) entries.RemoveAll(Suspicion.Dropped);
        if (seekInCells) RefuseCellTotals(byCell.Length);
    }

    private void RemoveSuspects(int cellCount)
    {
        Score labelled = default;
        var namedTotal = new Score[cellCount];
        Sum all = default, section = default;
        bool sawTotal = false;
        for (Row row = RowAt(0); row.Exists; row = RowAt(row.End))
        {
            Entry first = entries[row.Start];
            bool addsUp = first.Suspicion is not (Suspicion.None or Suspicion.Dropped)
                && (all.Is(row.Amount, fewest: 2) || section.Is(row.Amount, fewest: sawTotal ? 1 : 2));
            if (first.Suspicion == Suspicion.Labelled) labelled = labelled.Plus(first.Row, addsUp);
            if (first.Suspicion == Suspicion.Total) namedTotal[first.Cell] = namedTotal[first.Cell].Plus(first.Row, addsUp);
            bool isTotal = first.Suspicion == Suspicion.Total || addsUp;
            if (isTotal && first.Suspicion != Suspicion.Labelled) Remove(row);
            if (isTotal) (section, sawTotal) = (default, true);
            else (all, section) = (all.Plus(row.Amount), section.Plus(row.Amount));
        }

        foreach (Score cell in namedTotal.Where(cell => cell.Rows > 1 && 2 * cell.AddingUp < cell.Rows))
        {
            string cause = Invariant(
                $"its cell is named like a total, but that cell's {cell.Rows} rows are not sums of the rows above");
            findings.Add(InputFaultKind.Ambiguous, new(cell.FirstRow), cause, Options);
        }

        SettleLabelled(labelled);
        entries.RemoveAll(Suspicion.Total);
    }

    // A word that many losses share, as in a column of "Total" or "Partial" recoveries, meets a sum only by chance.
    private void SettleLabelled(Score labelled)
    {
        bool doubtful = 2 * labelled.AddingUp >= labelled.Rows || (labelled.Rows == 1 && labelled.FirstRow == entries[^1].Row);
        for (Row row = RowAt(0); doubtful && row.Exists; row = RowAt(row.End))
        {
            if (entries[row.Start].Suspicion != Suspicion.Labelled) continue;
            if (labelled.AddingUp == labelled.Rows) Remove(row);
            else findings.Add(
                InputFaultKind.Ambiguous, new(entries[row.Start].Row), "may be a loss or, by its label, a total", Options);
        }
    }

    // Wherever sorting has put it, a grand total is as large as all the other rows together.
    private bool RefuseGrandTotal()
    {
        Sum all = default;
        (Row largest, Row smallest) = (default, default);
        for (Row row = RowAt(0); row.Exists; row = RowAt(row.End))
        {
            all = all.Plus(row.Amount);
            if (row.Amount > largest.Amount) largest = row;
            if (row.Amount < smallest.Amount) smallest = row;
        }

        // Where all amounts have one sign, only the outermost can be their sum.
        Row outermost = largest.Exists ? largest : smallest;
        bool oneSign = !largest.Exists || !smallest.Exists;
        for (Row row = oneSign ? outermost : RowAt(0); row.Exists; row = oneSign ? default : RowAt(row.End))
        {
            if (!new Sum(all.Value - row.Amount, all.Count - 1).Is(row.Amount, FewestInFile)) continue;
            if (entries[row.Start].Suspicion == Suspicion.Dropped) continue;
            RefuseSum(entries[row.Start].Row, row.Amount, "all the other rows");
            return true;
        }

        return false;
    }

    private void RefuseCellTotals(int cellCount)
    {
        var cells = new (Sum Above, double Last, int Row)[cellCount];
        for (int i = 0; i < entries.Count; i++)
        {
            ref Entry entry = ref entries[i];
            ref (Sum Above, double Last, int Row) cell = ref cells[entry.Cell];
            cell = (cell.Row > 0 ? cell.Above.Plus(cell.Last) : default, entry.Amount, entry.Row);
        }

        cells = Array.FindAll(cells, cell => cell.Row > 0);
        bool inEveryCell = cells.Length > 1 && cells.All(cell => cell.Above.Is(cell.Last, fewest: 3));
        foreach ((Sum above, double last, int row) in cells)
        {
            if (inEveryCell || above.Is(last, FewestInCell)) RefuseSum(row, last, "the other rows of its cell");
        }
    }

    private void RefuseSum(int row, double amount, string parts) => findings.Add(
        InputFaultKind.Ambiguous,
        new(row),
        Invariant($"may be a loss or a total: its amount, {amount:G12}, is the sum of {parts}"),
        Options);

    private void Remove(Row row)
    {
        int number = entries[row.Start].Row;
        incomplete.Remove(number);
        leftOut.Add(number, row.Amount);
        Removed++;
        for (int i = row.Start; i < row.End; i++) entries[i].Suspicion = Suspicion.Total;
    }

    // In the wide layout one row has several entries.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Row RowAt(int start)
    {
        if (!isWide && start < entries.Count) return new(start, start + 1, entries[start].Amount);
        double amount = 0;
        int end = start;
        for (; end < entries.Count && entries[end].Row == entries[start].Row; end++) amount += entries[end].Amount;
        return new(start, end, amount);
    }

    private readonly record struct Row(int Start, int End, double Amount)
    {
        public bool Exists => End > Start;
    }

    /// <summary>How often the rows with one kind of label were sums.</summary>
    private readonly record struct Score(int FirstRow, int Rows, int AddingUp)
    {
        public Score Plus(int row, bool addsUp) => new(Rows == 0 ? row : FirstRow, Rows + 1, AddingUp + (addsUp ? 1 : 0));
    }

    private readonly record struct Sum(double Value, int Count)
    {
        public Sum Plus(double amount) => new(Value + amount, Count + 1);

        // The rows and their total may each have been rounded for display, to whole units at worst.
        public bool Is(double amount, int fewest)
        {
            double gap = Math.Abs(amount - Value), size = Math.Abs(Value);
            return Count >= fewest && gap < 1e-4 * size && gap <= Math.Sqrt(Count) + (1e-9 * size);
        }
    }
}
