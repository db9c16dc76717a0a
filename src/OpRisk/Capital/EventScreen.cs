using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The one rule for which events count: positive, inside the window and not below the threshold. It tallies the rest.</summary>
internal sealed class EventScreen(ObservationWindow window, bool refuse)
{
    private readonly Tally outside = new(WarningCodes.OutsideWindow, $"dated outside the window {window}");
    private readonly Tally nonPositive = new(WarningCodes.NonPositiveAmounts, "with a zero or negative amount; a recovery counts only if it is netted against its own loss");
    private readonly Tally below = new(WarningCodes.BelowCollectionThreshold, "below the threshold for recording losses");

    public IEnumerable<ModelWarning> Warnings =>
        from tally in new[] { outside, nonPositive, below }
        where tally.Count > 0
        select new ModelWarning(
            tally.Code, Invariant($"Left out {tally.Count:N0} {(tally.Count == 1 ? "event" : "events")} totalling {tally.Sum:#,0.##}, {tally.Reason}. The first is {tally.First}."));

    /// <summary>The events as a list, once every amount is known to be finite and every cell named.</summary>
    public static IReadOnlyList<LossEvent> Checked(IEnumerable<LossEvent> events)
    {
        IReadOnlyList<LossEvent> all = Guard.NotNull(events) as IReadOnlyList<LossEvent> ?? [.. events];
        for (int i = 0; i < all.Count; i++)
        {
            LossEvent loss = all[i];
            if (!double.IsFinite(loss.Amount)) throw new ArgumentException($"The amount of {Describe(loss, i)} is not finite.", nameof(events));
            if (string.IsNullOrWhiteSpace(loss.Cell)) throw new ArgumentException($"{Describe(loss, i)} has no cell name.", nameof(events));
        }

        return all;
    }

    public bool Admits(LossEvent loss, int index, double threshold)
    {
        Tally? fault = !window.Contains(loss.Date) ? outside : loss.Amount <= 0 ? nonPositive : loss.Amount < threshold ? below : null;
        if (fault is null) return true;
        if (refuse) throw new ArgumentException($"{Describe(loss, index)} is an event {fault.Reason}.");
        fault.First ??= Describe(loss, index);
        fault.Count++;
        fault.Sum += loss.Amount;
        return false;
    }

    private static string Describe(LossEvent loss, int index) => Invariant($"events[{index}] ({loss.Date:yyyy-MM-dd}, {loss.Cell}, {loss.Amount})");

    private sealed class Tally(string code, string reason)
    {
        public string Code => code;

        public string Reason => reason;

        public string? First { get; set; }

        public int Count { get; set; }

        public double Sum { get; set; }
    }
}
