using OpRisk.IO.Text;

namespace OpRisk.IO.Bookings;

/// <summary>
/// Finds the rows that repeat an amount: within an event, or without ids on one day, in one cell and entity. An export
/// does that when it joins an event to its recoveries or its changes of status.
/// </summary>
internal sealed class RepeatedAmounts(Posting[] postings, string[] cells, bool byEvent)
{
    /// <summary>
    /// The postings with each amount once. A repeat stays, without its amount, if it brings a new recovery.
    /// </summary>
    public Posting[] Dropped()
    {
        int[] originals = Originals();
        var recoveries = new HashSet<(int Original, double Recovery, double Insurance)>();
        var kept = new List<Posting>(postings.Length);
        for (int i = 0; i < postings.Length; i++)
        {
            Posting posting = postings[i];
            bool isNew = (posting.Recovery != 0 || posting.Insurance != 0)
                && recoveries.Add((originals[i], posting.Recovery, posting.Insurance));
            if (originals[i] == i) kept.Add(posting);
            else if (isNew) kept.Add(posting with { Amount = 0, Event = postings[originals[i]].Event });
        }

        return [.. kept];
    }

    /// <summary>
    /// Warns unless the repeats can be equal instalments: on different days, and few among the further bookings.
    /// </summary>
    public void Warn(Findings findings)
    {
        int[] originals = Originals();
        var repeats = new RowTally();
        bool sameDay = false;
        for (int i = 0; i < postings.Length; i++)
        {
            if (originals[i] == i || postings[i].Amount == 0) continue;
            repeats.Add(postings[i].Row);
            sameDay |= postings[i].Date == postings[originals[i]].Date;
        }

        int further = postings.Length - postings.Max(posting => posting.Event) - 1;
        if (repeats.Count == 0 || (!sameDay && 2 * repeats.Count < further)) return;
        findings.Advise(
            WarningCodes.RepeatedAmounts,
            $"An event's amount is repeated in {Printable.Rows(repeats.Count)}, and was added again, though it may be "
            + $"one gross amount: {repeats}",
            nameof(LossFileOptions.DropRepeats));
    }

    // For each posting, the first with its amount: itself, unless it is a repeat.
    private int[] Originals()
    {
        int[] sizes = new int[postings.Length];
        foreach (ref Posting posting in postings.AsSpan()) sizes[posting.Event]++;
        int[] originals = [.. Enumerable.Range(0, postings.Length)];
        int candidates = byEvent ? sizes.Where(size => size > 1).Sum() : postings.Length;
        var first = new Dictionary<(int Group, string? Cell, string? Entity, string? Currency, double Amount), int>(candidates);
        for (int i = 0; i < postings.Length; i++)
        {
            ref Posting posting = ref postings[i];
            if (byEvent && sizes[posting.Event] == 1) continue;
            (int group, string? cell) = byEvent ? (posting.Event, null) : (posting.Date.DayNumber, cells[posting.Cell]);
            var key = (group, cell, byEvent ? null : posting.Entity, posting.Currency, posting.Amount);

            // An amount that was reversed may be booked afresh.
            if (posting.Amount != 0) first.Remove(key with { Amount = -posting.Amount });
            if (!first.TryAdd(key, i)) originals[i] = first[key];
        }

        return originals;
    }
}
