using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO.Bookings;

/// <summary>
/// Groups postings into events by a counting sort, so in linear time. An event has the sum of its bookings, the date of
/// the earliest, and the cell and entity of the largest.
/// </summary>
internal sealed class EventGroups
{
    private readonly Booking[] bookings;
    private readonly List<int> starts = [0];
    private readonly List<string?> entities = [];

    public EventGroups(Posting[] postings, string[] cells, Findings findings)
    {
        int[] order = ByEvent(postings);
        bookings =
            Array.ConvertAll(order, i => new Booking(postings[i].Date, postings[i].Amount, postings[i].Insurance));
        var split = new RowTally();
        var shared = new RowTally();
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            Posting first = postings[order[start]];
            Posting largest = first;
            (double sum, DateOnly date, bool oneCell, bool oneEntity) = (0, first.Date, true, true);
            for (; end < order.Length && postings[order[end]].Event == first.Event; end++)
            {
                ref Posting posting = ref postings[order[end]];
                sum = Money.Add(sum, posting.Amount);
                if (posting.Date < date) date = posting.Date;
                if (posting.Amount > largest.Amount) largest = posting;
                oneCell &= cells[posting.Cell] == cells[first.Cell];
                oneEntity &= posting.Entity == first.Entity;
            }

            if (!double.IsFinite(sum))
                findings.Add(InputFaultKind.BadNumber, new(first.Row), "the event's amount overflows");
            if (!oneCell) split.Add(first.Row);
            if (!oneEntity) shared.Add(first.Row);
            entities.Add(largest.Entity);
            Events.Add(new() { Amount = sum, Date = DateReading.Of(date), Row = first.Row, Cell = largest.Cell });
            starts.Add(end);
        }

        findings.Warn(
            WarningCodes.EventInSeveralCells,
            split,
            "Events with bookings in several cells were put in that of the largest");
        findings.Warn(
            WarningCodes.EventInSeveralCells,
            shared,
            "Events with bookings in several entities were put in that of the largest");
    }

    public EntryList Events { get; } = new();

    public string? EntityOf(int index) => entities[index];

    /// <summary>A copy of an event's bookings, in the file's order.</summary>
    public Booking[] BookingsOf(int index) => bookings[starts[index]..starts[index + 1]];

    private static int[] ByEvent(Posting[] postings)
    {
        int[] next = new int[postings.Max(posting => posting.Event) + 2];
        foreach (ref Posting posting in postings.AsSpan()) next[posting.Event + 1]++;
        for (int i = 1; i < next.Length; i++) next[i] += next[i - 1];
        int[] order = new int[postings.Length];
        for (int i = 0; i < postings.Length; i++) order[next[postings[i].Event]++] = i;
        return order;
    }
}
