namespace OpRisk.Capital;

/// <summary>
/// A ledger as the standardised approach sees it: every booking net of insurance, in its own year, and each event as
/// the total of its bookings within the window.
/// </summary>
internal sealed class BookedLosses
{
    private readonly ILossLedger ledger;

    private BookedLosses(ILossLedger ledger, ObservationWindow? window, double threshold, int longestHistory)
    {
        this.ledger = ledger;
        Recording = SpanOfBookings(threshold);
        Window =
            window ?? (Recording ?? SpanOfBookings(double.NegativeInfinity)!).CalendarYears.LastYears(longestHistory);
        NetEvents = [.. Enumerable.Range(0, ledger.Count).Select(NetEvent)];
    }

    /// <summary>When the events that reach the threshold were booked; null without any.</summary>
    public RecordingSpan? Recording { get; }

    public ObservationWindow Window { get; }

    /// <summary>
    /// The ledger's events, in its order. One with no booking in the window keeps its date, outside it.
    /// </summary>
    public LossEvent[] NetEvents { get; }

    /// <summary>Null unless the events are a ledger in which some event is more than one plain booking.</summary>
    public static BookedLosses? Of(
        IEnumerable<LossEvent> events, ObservationWindow? window, double threshold, int longestHistory)
    {
        if (events is not ILossLedger ledger) return null;
        bool isPlain = Enumerable.Range(0, ledger.Count).All(i => ledger.BookingsOf(i) is [{ InsuranceRecovery: 0 }]);
        return isPlain ? null : new(ledger, window, threshold, longestHistory);
    }

    /// <summary>An event's net bookings within the window.</summary>
    public (DateOnly Date, double Amount)[] EntriesOf(int index) =>
        [.. AllEntriesOf(index).Where(entry => Window.Contains(entry.Date))];

    // Parts that add up to the threshold in cents must not fall a rounding error short of it.
    private static double Total((DateOnly Date, double Amount)[] entries) =>
        entries.Sum(entry => Math.Abs(entry.Amount)) is > 1e-12 and < 1e27
            ? (double)entries.Sum(entry => (decimal)entry.Amount)
            : entries.Sum(entry => entry.Amount);

    private (DateOnly Date, double Amount)[] AllEntriesOf(int index) =>
        [.. ledger.BookingsOf(index).Select(booking => (booking.Date, booking.Amount - booking.InsuranceRecovery))];

    private LossEvent NetEvent(int index)
    {
        (DateOnly Date, double Amount)[] entries = EntriesOf(index) is [_, ..] inside ? inside : AllEntriesOf(index);
        return ledger[index] with { Date = entries.Min(entry => entry.Date), Amount = Total(entries) };
    }

    private RecordingSpan? SpanOfBookings(double threshold)
    {
        DateOnly[] dates =
        [
            .. from index in Enumerable.Range(0, ledger.Count)
               let entries = AllEntriesOf(index)
               where Total(entries) >= threshold
               from entry in entries
               select entry.Date,
        ];
        return dates.Length == 0 ? null : new([.. dates.Distinct().Order()], dates.Length, ledger.DatePrecision);
    }
}
