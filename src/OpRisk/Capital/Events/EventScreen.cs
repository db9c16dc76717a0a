using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The one rule for which events count: positive, inside the window and not below the threshold. It tallies the rest.
/// </summary>
internal sealed class EventScreen(ObservationWindow window, bool refuse)
{
    /// <summary>Chance alone hardly ever leaves a gap in which this many events were due.</summary>
    public const int LeastDueInAGap = 15;

    private readonly Tally outside = new(WarningCodes.OutsideWindow, $"dated outside the window {window}");
    private readonly Tally nonPositive = new(
        WarningCodes.NonPositiveAmounts,
        "with a zero or negative amount; a recovery counts only if it is netted against its own loss");
    private readonly Tally below = new(WarningCodes.BelowCollectionThreshold, "below the threshold for recording losses");

    private readonly bool[] hasEvent = new bool[window.End.DayNumber - window.Start.DayNumber + 1];
    private int admitted;

    /// <summary>What was left out, and whether the window reaches beyond the time of recording.</summary>
    public IEnumerable<ModelWarning> Warnings =>
        new[] { outside, nonPositive, below }.Where(tally => tally.Count > 0).Select(tally => tally.ToWarning())
            .Concat(LongestGap());

    /// <summary>The events as a list, once every amount is known to be finite and every cell named.</summary>
    public static IReadOnlyList<LossEvent> Checked(IEnumerable<LossEvent> events)
    {
        IReadOnlyList<LossEvent> all = Guard.NotNull(events) as IReadOnlyList<LossEvent> ?? [.. events];
        for (int i = 0; i < all.Count; i++)
        {
            LossEvent loss = all[i];
            if (!double.IsFinite(loss.Amount))
                throw new ArgumentException($"The amount of {Describe(loss, i)} is not finite.", nameof(events));
            if (string.IsNullOrWhiteSpace(loss.Cell))
                throw new ArgumentException($"{Describe(loss, i)} has no cell name.", nameof(events));
        }

        return all;
    }

    public bool Admits(LossEvent loss, int index, double threshold)
    {
        Tally? fault = !window.Contains(loss.Date)
            ? outside
            : loss.Amount <= 0 ? nonPositive : loss.Amount < threshold ? below : null;
        if (fault is null)
        {
            admitted++;
            return hasEvent[loss.Date.DayNumber - window.Start.DayNumber] = true;
        }

        if (refuse) throw new ArgumentException($"{Describe(loss, index)} is an event {fault.Reason}.");
        fault.First ??= Describe(loss, index);
        fault.Count++;
        fault.Sum += loss.Amount;
        return false;
    }

    private static string Describe(LossEvent loss, int index) =>
        Invariant($"events[{index}] ({loss.Date:yyyy-MM-dd}, {loss.Cell}, {loss.Amount})");

    private IEnumerable<ModelWarning> LongestGap()
    {
        (int Start, int Days) longest = default;
        for (int day = 0, quiet = 0; day < hasEvent.Length; day++)
        {
            quiet = hasEvent[day] ? 0 : quiet + 1;
            // Booking at each quarter's end leaves gaps of 92 days, but none at the end of the window.
            if (quiet > longest.Days && quiet >= (day == hasEvent.Length - 1 ? 45 : 100)) longest = (day - quiet + 1, quiet);
        }

        double due = admitted * (double)longest.Days / hasEvent.Length;
        if (due < LeastDueInAGap) yield break;
        var gap =
            new ObservationWindow(window.Start.AddDays(longest.Start), window.Start.AddDays(longest.Start + longest.Days - 1));
        yield return new(
            WarningCodes.DoubtfulWindow,
            Invariant($"There is no event from {gap}, where about {due:N0} were due. ")
            + "If none was being recorded, capital is too low: give the true window.");
    }

    private sealed class Tally(string code, string reason)
    {
        public string Reason => reason;

        public string? First { get; set; }

        public int Count { get; set; }

        public double Sum { get; set; }

        public ModelWarning ToWarning() => new(
            code,
            Invariant($"Left out {Count:N0} {(Count == 1 ? "event" : "events")} totalling {Sum:#,0.##}, {reason}. ")
            + Invariant($"The first is {First}."));
    }
}
