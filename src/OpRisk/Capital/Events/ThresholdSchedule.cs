namespace OpRisk.Capital;

/// <summary>A cell's collection threshold on any day and for any entity, in the money of the result.</summary>
/// <param name="settings">The cell's settings, as they were given.</param>
/// <param name="factorOn">What a price index multiplies an amount of some day by; null without one.</param>
internal sealed class ThresholdSchedule(CellSettings settings, Func<DateOnly, double>? factorOn = null)
{
    // The first of these that applies is the one that holds.
    private readonly CollectionRule[] rules =
        [.. settings.CollectionThresholds.OrderBy(rule => rule.Entity is null).ThenByDescending(rule => rule.From)];

    /// <summary>The threshold in the money of its own day.</summary>
    public double AsStated(DateOnly date, string? entity)
    {
        foreach (CollectionRule rule in rules)
        {
            if (!(rule.From > date) && (rule.Entity is null || rule.Names(entity))) return rule.Amount;
        }

        return settings.CollectionThreshold;
    }

    public double On(DateOnly date, string? entity) => AsStated(date, entity) * (factorOn?.Invoke(date) ?? 1);

    /// <summary>One name for all the entities that have the same thresholds: null for those with no rule of their own.</summary>
    public string? GroupOf(string? entity) => entity is null ? null : Array.Find(rules, rule => rule.Names(entity))?.Entity;

    /// <summary>The highest threshold that any of some entities had on any of some days.</summary>
    public double Highest(ObservationWindow days, IEnumerable<string?> entities) =>
        entities.Distinct().Select(GroupOf).Distinct().DefaultIfEmpty()
            .Max(entity => Stretches(days, entity).Max(stretch => stretch.Threshold));

    /// <summary>Cuts some days into stretches that each have one threshold and lie within one year of the window.</summary>
    public IEnumerable<ThresholdStretch> Stretches(ObservationWindow days, string? entity)
    {
        DateOnly firstMonth = BookingPeriod.Month.StartOf(days.Start);
        int months = BookingPeriod.Month.IndexOf(days.End) - BookingPeriod.Month.IndexOf(days.Start) + 1;
        IEnumerable<DateOnly> changes =
        [
            .. Enumerable.Range(0, factorOn is null ? 0 : months).Select(firstMonth.AddMonths),
            .. Enumerable.Range(0, days.YearLengths.Length).Select(days.Start.AddYears),
            .. rules.Select(rule => rule.From ?? days.Start),
        ];
        DateOnly[] starts = [.. changes.Where(days.Contains).Distinct().Order(), days.End.AddDays(1)];
        return starts.Zip(starts.Skip(1), (start, next) =>
            new ThresholdStretch(days.YearOf(start), next.DayNumber - start.DayNumber, On(start, entity)));
    }
}

/// <summary>Some days of one year of a window, with their collection threshold.</summary>
internal readonly record struct ThresholdStretch(int Year, double Days, double Threshold);
