namespace OpRisk.IO.Tables;

/// <summary>
/// Finds the totals that only arithmetic can tell from losses, once the amounts are settled. A row is left out on two signs, such as a
/// label and the sum; on one sign alone the file is refused.
/// </summary>
internal sealed class TotalsCheck(EntryList entries, Findings findings)
{
    private static readonly string[] Options = [nameof(TableFileOptions.SkipRows), nameof(LossFileOptions.DatedRowsAreLosses)];

    // What is wrong with each incomplete row, should it turn out not to be a total.
    private readonly Dictionary<int, InputFault> incomplete = [];

    public RowTally LeftOut { get; } = new();

    /// <summary>Holds back the fault of a row that may yet prove to be a total.</summary>
    public void Defer(InputFault fault)
    {
        if (incomplete.Count < Limits.Faults) incomplete[fault.Row!.Value] = fault;
        else findings.Add(fault);
    }

    public void Settle(Suspicion[] byCell, bool seekDated)
    {
        bool anySuspect = false;
        for (int i = 0; i < entries.Count; i++)
        {
            ref Entry entry = ref entries[i];
            if (seekDated && entry.Suspicion != Suspicion.Incomplete && byCell[entry.Cell] > entry.Suspicion) entry.Suspicion = byCell[entry.Cell];
            anySuspect |= entry.Suspicion != Suspicion.None;
        }

        if (anySuspect) RemoveSuspects();
        // A row whose amounts are all zero or unreadable left no entry to judge.
        foreach (InputFault fault in incomplete.Values) findings.Add(fault);
        if (seekDated) RefuseUnlabelledTotal();
    }

    private void RemoveSuspects()
    {
        int labelled = 0, addingUp = 0;
        Sum all = default, section = default;
        bool sawTotal = false;
        for (Row row = RowAt(0); row.End > row.Start; row = RowAt(row.End))
        {
            Suspicion suspicion = entries[row.Start].Suspicion;
            bool addsUp = suspicion != Suspicion.None && (all.Is(row.Amount, fewest: 2) || section.Is(row.Amount, fewest: sawTotal ? 1 : 2));
            if (suspicion == Suspicion.Labelled) (labelled, addingUp) = (labelled + 1, addingUp + (addsUp ? 1 : 0));
            if (suspicion == Suspicion.Total || (suspicion == Suspicion.Incomplete && addsUp)) Remove(row);
            if (suspicion == Suspicion.Total || addsUp) (section, sawTotal) = (default, true);
            else (all, section) = (all.Plus(row.Amount), section.Plus(row.Amount));
        }

        // A word that many losses share, as in a column of "Total" or "Partial" recoveries, meets a sum only by chance.
        bool doubtful = 2 * addingUp >= labelled || (labelled == 1 && entries[^1].Suspicion == Suspicion.Labelled);
        for (Row row = RowAt(0); doubtful && row.End > row.Start; row = RowAt(row.End))
        {
            if (entries[row.Start].Suspicion != Suspicion.Labelled) continue;
            if (addingUp == labelled) Remove(row);
            else findings.Add(InputFaultKind.Ambiguous, new(entries[row.Start].Row), "may be a loss or, by its label, a total", Options);
        }

        entries.RemoveTotals();
    }

    // Wherever sorting has put it, a grand total is as large as all the other rows together.
    private void RefuseUnlabelledTotal()
    {
        Sum all = default;
        for (Row row = RowAt(0); row.End > row.Start; row = RowAt(row.End)) all = all.Plus(row.Amount);
        for (Row row = RowAt(0); row.End > row.Start; row = RowAt(row.End))
        {
            if (entries[row.Start].Suspicion == Suspicion.Incomplete || !new Sum(all.Value - row.Amount, all.Count - 1).Is(row.Amount, fewest: 4)) continue;
            string cause = Invariant($"may be a loss or a total: its amount, {row.Amount:G12}, is the sum of all the other rows");
            findings.Add(InputFaultKind.Ambiguous, new(entries[row.Start].Row), cause, Options);
            return;
        }
    }

    private void Remove(Row row)
    {
        int number = entries[row.Start].Row;
        incomplete.Remove(number);
        LeftOut.Add(number);
        for (int i = row.Start; i < row.End; i++) entries[i].Suspicion = Suspicion.Total;
    }

    // In the wide layout one row has several entries.
    private Row RowAt(int start)
    {
        double amount = 0;
        int end = start;
        for (; end < entries.Count && entries[end].Row == entries[start].Row; end++) amount += entries[end].Amount;
        return new(start, end, amount);
    }

    private readonly record struct Row(int Start, int End, double Amount);

    private readonly record struct Sum(double Value, int Count)
    {
        public Sum Plus(double amount) => new(Value + amount, Count + 1);

        // The rows and their total may each have been rounded for display, to whole units at worst.
        public bool Is(double amount, int fewest) =>
            Count >= fewest && Math.Abs(amount - Value) is var gap && gap < 1e-4 * Math.Abs(Value) && gap <= Math.Sqrt(Count) + (1e-9 * Math.Abs(Value));
    }
}
