using System.Runtime.InteropServices;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The one rule for which events count, and over what window: those that are positive, not below their threshold and
/// inside the window. It tallies the rest, and none of them has a say in a window that is not given.
/// </summary>
internal sealed class EventScreen
{
    /// <summary>Chance alone hardly ever leaves a gap in which this many events were due.</summary>
    public const int LeastDueInAGap = 15;

    private readonly bool refuse;
    private readonly bool isWindowGiven;
    private readonly List<Tally> tallies = [];
    private readonly List<string> cellNames = [];
    private readonly int[] cellOf;
    private readonly bool[] isLeftOut;
    private readonly Func<DateOnly, string?, double>[] thresholds;

    /// <param name="events">The events, in any order.</param>
    /// <param name="thresholdOf">The smallest loss that counts, by the name of its cell and then by its day and entity.</param>
    /// <param name="window">The window, if it is given.</param>
    /// <param name="defaultWindow">The window otherwise.</param>
    /// <param name="refuse">Whether to throw at the first event that does not count.</param>
    public EventScreen(
        IEnumerable<LossEvent> events,
        Func<string, Func<DateOnly, string?, double>> thresholdOf,
        ObservationWindow? window,
        Func<RecordingSpan, ObservationWindow> defaultWindow,
        bool refuse = false)
    {
        this.refuse = refuse;
        isWindowGiven = window is not null;
        Events = Guard.NotNull(events) as IReadOnlyList<LossEvent> ?? [.. events];
        cellOf = CheckAndNumberCells();
        isLeftOut = new bool[Events.Count];

        thresholds = [.. cellNames.Select(thresholdOf)];
        Recording = SpanOf((loss, i) => IsLargeEnough(loss, i) && window?.Contains(loss.Date) != false);

        // With no usable event, the others still give a window, so that the caller can say why none was usable.
        Window = window ?? defaultWindow(Recording ?? SpanOf((_, _) => true) ?? throw new ArgumentException(
            "events is empty; it needs at least 1 loss, unless a window is given.", nameof(events)));

        Tally outside = NewTally(WarningCodes.OutsideWindow, $"dated outside the window {Window}");
        Tally nonPositive = NewTally(
            WarningCodes.NonPositiveAmounts,
            "with a zero or negative amount; a recovery counts only if it is netted against its own loss");
        Tally below = NewTally(WarningCodes.BelowCollectionThreshold, "below the threshold for recording losses");
        for (int i = 0; i < Events.Count; i++)
        {
            LossEvent loss = Events[i];
            bool isLargeEnough = IsLargeEnough(loss, i);
            if (!Window.Contains(loss.Date) && (isWindowGiven || isLargeEnough)) LeaveOut(i, outside);
            else if (!isLargeEnough) LeaveOut(i, loss.Amount <= 0 ? nonPositive : below);
        }
    }

    /// <summary>Every event, those left out included.</summary>
    public IReadOnlyList<LossEvent> Events { get; }

    /// <summary>The cells that the events name, in the order in which they first appear.</summary>
    public IReadOnlyList<string> CellNames => cellNames;

    public ObservationWindow Window { get; }

    /// <summary>When the usable events were recorded; null without any.</summary>
    public RecordingSpan? Recording { get; }

    /// <summary>From the source of the events, or else the list of them, to those that count.</summary>
    public Reconciliation Reconciliation
    {
        get
        {
            CompensatedSum counted = default;
            for (int i = 0; i < Events.Count; i++)
            {
                if (Counts(i)) counted.Add(Events[i].Amount);
            }

            IReadOnlyList<ReconciliationStep> earlier = (Events as ILossLedger)?.Reconciliation.Steps ?? [];
            int left = Events.Count - tallies.Sum(tally => tally.Count);
            return Reconciliation.Of([.. earlier, .. tallies.Select(tally => tally.ToStep())], left, counted.Value);
        }
    }

    private DatePrecision StatedPrecision => (Events as ILossLedger)?.DatePrecision ?? DatePrecision.Day;

    /// <summary>The event's cell, as an index into <see cref="CellNames"/>.</summary>
    public int CellOf(int index) => cellOf[index];

    public bool Counts(int index) => !isLeftOut[index];

    /// <summary>Whether an event, which is at this position, is positive and reaches its threshold.</summary>
    public bool IsLargeEnough(LossEvent loss, int index) =>
        loss.Amount > 0 && loss.Amount >= thresholds[cellOf[index]](loss.Date, loss.Entity);

    /// <summary>Leaves out more events, for a reason of the caller's own.</summary>
    public void LeaveOut(string code, string reason, Func<int, bool> isUnusable)
    {
        Tally tally = NewTally(code, reason);
        for (int i = 0; i < Events.Count; i++)
        {
            if (Counts(i) && isUnusable(i)) LeaveOut(i, tally);
        }
    }

    /// <summary>What was left out, and whether the window reaches beyond the time of recording.</summary>
    /// <param name="comparable">The number of events that any day's threshold would have recorded, if not all.</param>
    public ModelWarning[] Warnings(int? comparable = null)
    {
        ModelWarning? doubt = LongestGap(comparable) ?? EmptyEnds();
        IEnumerable<ModelWarning> leftOut = tallies.Where(tally => tally.Count > 0).Select(tally => tally.ToWarning());
        return [.. leftOut.Append(doubt).Append(CutPeriod()).OfType<ModelWarning>()];
    }

    /// <summary>The longest stretch with no event, if it is beyond chance.</summary>
    private ModelWarning? LongestGap(int? comparable)
    {
        // One mistyped year can stretch a window so far that every rate is far from right.
        const double GraveShare = 0.1;

        // Booking at each quarter's end leaves gaps of 92 days, but none at the end of the window.
        const int ShortestGap = 100;
        const int ShortestLastGap = 45;

        bool[] isCovered = new bool[Window.End.DayNumber - Window.Start.DayNumber + 1];
        int counted = 0;
        for (int i = 0; i < Events.Count; i++)
        {
            if (isLeftOut[i]) continue;
            counted++;
            Cover(Events[i].Date);
        }

        (int Start, int Days) longest = default;
        for (int day = 0, quiet = 0; day < isCovered.Length; day++)
        {
            quiet = isCovered[day] ? 0 : quiet + 1;
            int shortest = day == isCovered.Length - 1 ? ShortestLastGap : ShortestGap;
            if (quiet > longest.Days && quiet >= shortest) longest = (day - quiet + 1, quiet);
        }

        counted = comparable ?? counted;
        double due = counted * (double)longest.Days / isCovered.Length;
        if (due < LeastDueInAGap) return null;
        DateOnly start = Window.Start.AddDays(longest.Start);
        var gap = new ObservationWindow(start, start.AddDays(longest.Days - 1));
        return DoubtfulWindow(Invariant($"There is no event from {gap}, where about {due:N0} were due.")) with
        {
            Weight = due < GraveShare * counted ? WarningWeight.Caution : WarningWeight.Grave,
        };

        void Cover(DateOnly date)
        {
            int first = Window.Start.DayNumber;
            if (isCovered[date.DayNumber - first]) return;
            int from = Math.Max(0, (Recording?.Precision?.StartOf(date) ?? date).DayNumber - first);
            int to = Math.Min(isCovered.Length - 1, (Recording?.Precision?.EndOf(date) ?? date).DayNumber - first);
            isCovered.AsSpan(from..(to + 1)).Fill(true);
        }
    }

    private static string Describe(LossEvent loss, int index) =>
        Invariant($"events[{index}] ({loss.Date:yyyy-MM-dd}, {loss.Cell}, {loss.Amount})");

    private int[] CheckAndNumberCells()
    {
        const string Parameter = "events";
        var numberOf = new Dictionary<string, int>();
        int[] numbers = new int[Events.Count];
        for (int i = 0; i < numbers.Length; i++)
        {
            LossEvent loss = Events[i];
            if (!double.IsFinite(loss.Amount))
                throw new ArgumentException($"The amount of {Describe(loss, i)} is not finite.", Parameter);
            if (string.IsNullOrWhiteSpace(loss.Cell))
                throw new ArgumentException($"{Describe(loss, i)} has no cell name.", Parameter);
            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numberOf, loss.Cell, out bool isKnown);
            if (!isKnown)
            {
                number = cellNames.Count;
                cellNames.Add(loss.Cell);
            }

            numbers[i] = number;
        }

        return numbers;
    }

    private RecordingSpan? SpanOf(Func<LossEvent, int, bool> isIncluded)
    {
        var days = new HashSet<DateOnly>();
        int count = 0;
        for (int i = 0; i < Events.Count; i++)
        {
            LossEvent loss = Events[i];
            if (!isIncluded(loss, i)) continue;
            days.Add(loss.Date);
            count++;
        }

        return count == 0 ? null : new([.. days.Order()], count, StatedPrecision);
    }

    private Tally NewTally(string code, string reason)
    {
        tallies.Add(new(code, reason));
        return tallies[^1];
    }

    private void LeaveOut(int index, Tally tally)
    {
        LossEvent loss = Events[index];
        if (refuse) throw new ArgumentException($"{Describe(loss, index)} is an event {tally.Reason}.");
        isLeftOut[index] = true;
        tally.First ??= Describe(loss, index);
        tally.Add(loss.Amount);
    }

    private ModelWarning? EmptyEnds()
    {
        if (isWindowGiven || Recording?.EmptyEndsOf(Window).ToArray() is not [_, ..] ends) return null;
        string stretches = string.Join(" or from ", ends.AsEnumerable());
        return DoubtfulWindow($"The window counts whole years, but has no event from {stretches}.");
    }

    private ModelWarning? CutPeriod()
    {
        if (BookingPeriod.Of(StatedPrecision) is not { } period) return null;
        if (period.StartOf(Window.Start) == Window.Start && period.EndOf(Window.End) == Window.End) return null;
        return new(
            WarningCodes.DoubtfulWindow,
            $"The events are dated only by {period.Name}, and the window {Window} cuts through one. All the events of a "
            + $"{period.Name} count if its first day is inside, and otherwise none: give a window of whole {period.Name}s.");
    }

    private static ModelWarning DoubtfulWindow(string finding) =>
        new(WarningCodes.DoubtfulWindow, $"{finding} If none was being recorded, the rates are wrong: give the true window.");

    private sealed class Tally(string code, string reason)
    {
        private CompensatedSum sum;

        public string Reason => reason;

        public string? First { get; set; }

        public int Count { get; private set; }

        public void Add(double amount)
        {
            Count++;
            sum.Add(amount);
        }

        // What follows a semicolon is advice.
        public ReconciliationStep ToStep() => new(code, $"Events {reason.Split(';')[0]}", Count, sum.Value);

        public ModelWarning ToWarning() => new(
            code,
            Invariant($"Left out {Count:N0} {(Count == 1 ? "event" : "events")} totalling {sum.Value:#,0.##}, {reason}. ")
            + Invariant($"The first is {First}."));
    }
}
