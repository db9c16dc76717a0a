using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>One cell's usable events, in ascending order of amount, so that nothing depends on the order of the input.</summary>
internal sealed record CellData
{
    private CellData(string name, CellSettings settings, double[] losses, DateOnly[] dates, ObservationWindow window)
    {
        (Name, Settings, Losses, Dates) = (name, settings, losses, dates);
        Counts = new int[window.YearLengths.Length];
        YearlyTotals = new double[Counts.Length];
        DateOnly[] yearStarts = YearStarts(window);
        for (int i = 0; i < losses.Length; i++)
        {
            int year = ObservationWindow.YearOf(dates[i], yearStarts);
            Counts[year]++;
            YearlyTotals[year] += losses[i];
        }
    }

    public string Name { get; }

    /// <summary>The settings as they act: with a scenario fitted, and the collection threshold restated.</summary>
    public CellSettings Settings { get; init; }

    public double[] Losses { get; }

    public DateOnly[] Dates { get; }

    /// <summary>The entity of each loss; null for one that names none.</summary>
    public required string?[] Entities { get; init; }

    /// <summary>The losses' own thresholds, where those differ. The settings then hold the lowest.</summary>
    public DelayedEntry? Entry { get; private init; }

    /// <summary>The losses as the lowest threshold would have recorded them, in ascending order.</summary>
    public double[] Completed => Entry?.Completed ?? Losses;

    /// <summary>The number of losses that would have been recorded on any day of the window.</summary>
    public int ComparableCount => Entry?.AlwaysRecorded().Count(always => always) ?? Losses.Length;

    /// <summary>The number of events in each year of the window.</summary>
    public int[] Counts { get; }

    public double[] YearlyTotals { get; }

    /// <summary>The experts' fit that its fixed distributions came from, if they did.</summary>
    public ScenarioFit? Scenario { get; init; }

    /// <summary>The fit of each named scenario, if the cell has no data; null for one of a fixed amount.</summary>
    public IReadOnlyList<ScenarioFit?> NamedFits { get; init; } = [];

    /// <summary>The number of the cell's events that were left out.</summary>
    public int Excluded { get; private init; }

    /// <summary>Takes over the arrays, and sorts them. Without entities, no loss has one.</summary>
    public static CellData Sorting(
        string name,
        CellSettings settings,
        double[] losses,
        DateOnly[] dates,
        ObservationWindow window,
        int excluded,
        string?[]? entities = null)
    {
        entities ??= new string?[losses.Length];
        if (Array.TrueForAll(entities, entity => entity is null))
        {
            Sort(losses, dates, Comparer<DateOnly>.Default);
        }
        else
        {
            (DateOnly Date, string? Entity)[] labels = [.. dates.Zip(entities)];
            Sort(losses, labels, Comparer<(DateOnly Date, string? Entity)>.Create((one, other) =>
                one.Date != other.Date ? one.Date.CompareTo(other.Date) : string.CompareOrdinal(one.Entity, other.Entity)));
            for (int i = 0; i < labels.Length; i++) (dates[i], entities[i]) = labels[i];
        }

        var cell = new CellData(name, settings, losses, dates, window) { Entities = entities, Excluded = excluded };
        if (settings.Schedule is not { } schedule || losses.Length == 0) return cell;
        (double lowest, DelayedEntry? entry) = CellErrors.Named(name, () => DelayedEntry.Of(cell, schedule, window));
        return cell with { Settings = settings with { CollectionThreshold = lowest }, Entry = entry };
    }

    /// <summary>From the cell's first event to its last; null without any.</summary>
    public ObservationWindow? Recording() => Dates.Length == 0 ? null : new(Dates.Min(), Dates.Max());

    /// <summary>What the frequency is fitted to, perhaps without the largest few losses.</summary>
    public LossHistory History(LossData bank, int withoutLargest = 0)
    {
        ObservationWindow window = bank.Window;
        int[] counts = [.. Counts];
        foreach (DateOnly date in Dates.AsSpan(^withoutLargest)) counts[window.YearOf(date)]--;
        DateOnly[] yearStarts = YearStarts(window);
        DelayedEntry? entry = Entry?.WithoutLargest(withoutLargest);
        return new(entry?.CompletedCounts(counts) ?? counts, window.YearLengths)
        {
            IsDatedByOccurrence = bank.IsDatedByOccurrence,
            Unrecorded = entry is null ? null : new(entry.Completed, entry.RecordedShares),
            Losses = Losses.AsMemory(..^withoutLargest),
            YearOf = loss => ObservationWindow.YearOf(Dates[loss], yearStarts),
        };
    }

    /// <summary>The dates of the losses that would have been recorded on any day of the window.</summary>
    public IEnumerable<DateOnly> ComparableDates() =>
        Entry?.AlwaysRecorded() is { } always ? Dates.Where((_, i) => always[i]) : Dates;

    /// <summary>
    /// The sum of those losses in each of some numbered periods. The others come and go with the threshold, in every cell at
    /// once.
    /// </summary>
    public double[] Totals(int periods, Func<DateOnly, int> periodOf)
    {
        double[] totals = new double[periods];
        bool[]? always = Entry?.AlwaysRecorded();
        for (int i = 0; i < Losses.Length; i++) totals[periodOf(Dates[i])] += always?[i] == false ? 0 : Losses[i];
        return totals;
    }

    private static void Sort<TLabel>(double[] losses, TLabel[] labels, Comparer<TLabel> amongTies)
    {
        Array.Sort(losses, labels);
        for (int start = 0, end; start < losses.Length; start = end)
        {
            for (end = start + 1; end < losses.Length && losses[end] == losses[start];) end++;
            if (end - start > 1) labels.AsSpan(start..end).Sort(amongTies);
        }
    }

    private DateOnly[] YearStarts(ObservationWindow window) => [.. Counts.Select((_, year) => window.Start.AddYears(year))];
}
