using System.Runtime.InteropServices;

namespace OpRisk.Capital;

/// <summary>One cell's usable events, in ascending order of amount, so that nothing depends on the order of the input.</summary>
internal sealed record CellData(
    string Name, CellSettings Settings, double[] Losses, DateOnly[] Dates, int[] Counts, int Excluded)
{
    /// <summary>From the cell's first event to its last; null without any.</summary>
    public ObservationWindow? Recording { get; } = Dates.Length == 0 ? null : new(Dates.Min(), Dates.Max());
}

/// <summary>The events of a run, screened and split into cells.</summary>
internal sealed class LossData
{
    private const int MostCells = 2000;

    public LossData(CapitalModel model, IEnumerable<LossEvent> events)
    {
        IReadOnlyList<LossEvent> all = EventScreen.Checked(events);
        Window = model.Window ?? ObservationWindow.Spanning(all);
        YearLengths = Window.YearLengths;

        var screen = new EventScreen(Window, model.RefuseUnusableEvents);
        var groups = new Dictionary<string, Group>();
        for (int i = 0; i < all.Count; i++)
        {
            LossEvent loss = all[i];
            Group group = CollectionsMarshal.GetValueRefOrAddDefault(groups, loss.Cell, out _) ??= new(
                model.Cells.GetValueOrDefault(loss.Cell, model.Defaults));
            if (groups.Count > MostCells)
                throw new ArgumentException(
                    Invariant($"events name more than {MostCells:N0} cells, which is the limit."), nameof(events));
            if (!screen.Admits(loss, i, group.Settings.CollectionThreshold))
            {
                group.Excluded++;
                continue;
            }

            group.Losses.Add(loss.Amount);
            group.Dates.Add(loss.Date);
        }

        Warnings.AddRange(screen.Warnings);
        int used = groups.Values.Sum(group => group.Losses.Count);
        bool hasScenario = AddScenarios(model, groups);
        if (used == 0 && !hasScenario)
            throw new ArgumentException(
                $"events holds no usable loss. {string.Join(' ', screen.Warnings.Select(warning => warning.Message))}".TrimEnd(),
                nameof(events));
        if (Window.Years < ObservationWindow.ShortestRegulatoryYears)
        {
            Warnings.Add(new(
                WarningCodes.ShortHistory,
                Invariant($"The window has {Window.Years:0.##} of the five years that an internal model needs.")));
        }

        KeyValuePair<string, Group>[] ordered = [.. groups.OrderBy(entry => entry.Key, StringComparer.Ordinal)];
        Cells = Numerics.ChunkedLoop.Map(
            ordered.Length, model.Execution with { Progress = null }, i => Sorted(ordered[i].Key, ordered[i].Value));
        ObservationWindow[] spans = [.. Cells.Select(cell => cell.Recording).OfType<ObservationWindow>()];
        Recording = spans.Length == 0 ? Window : new(spans.Min(span => span.Start), spans.Max(span => span.End));
    }

    public ObservationWindow Window { get; }

    /// <summary>From the bank's first usable event to its last; without any, the window.</summary>
    public ObservationWindow Recording { get; }

    public double[] YearLengths { get; }

    public CellData[] Cells { get; }

    public List<ModelWarning> Warnings { get; } = [];

    /// <summary>
    /// Each cell's total for each calendar month from the bank's first event to its last. Months in which nothing was being
    /// booked would look like dependence, so a bank too busy to have an empty month by chance has those left out too.
    /// </summary>
    public double[][] MonthlyTotals()
    {
        const int BusyMonth = 5;
        int first = Month(Recording.Start), months = Month(Recording.End) - first + 1;
        double[][] monthly = Array.ConvertAll(Cells, cell =>
        {
            double[] totals = new double[months];
            for (int i = 0; i < cell.Losses.Length; i++) totals[Month(cell.Dates[i]) - first] += cell.Losses[i];
            return totals;
        });
        if (Cells.Sum(cell => cell.Losses.Length) < BusyMonth * months) return monthly;

        int[] booked = [.. Enumerable.Range(0, months).Where(month => monthly.Any(totals => totals[month] > 0))];
        return Array.ConvertAll(monthly, totals => Array.ConvertAll(booked, month => totals[month]));

        static int Month(DateOnly date) => (12 * date.Year) + date.Month;
    }

    private CellData Sorted(string name, Group group)
    {
        double[] losses = [.. group.Losses];
        DateOnly[] dates = [.. group.Dates];
        Array.Sort(losses, dates);
        for (int start = 0, end; start < losses.Length; start = end)
        {
            for (end = start + 1; end < losses.Length && losses[end] == losses[start];) end++;
            if (end - start > 1) dates.AsSpan(start..end).Sort();
        }

        int[] counts = new int[YearLengths.Length];
        foreach (DateOnly date in dates) counts[Window.YearOf(date)]++;
        return new(name, group.Settings, losses, dates, counts, group.Excluded);
    }

    private bool AddScenarios(CapitalModel model, Dictionary<string, Group> groups)
    {
        bool any = false;
        foreach ((string name, CellSettings settings) in model.Cells.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            if (settings.IsScenario)
            {
                groups.TryAdd(name, new(settings));
                any = true;
            }
            else if (!groups.ContainsKey(name))
            {
                Warnings.Add(
                    new(WarningCodes.UnusedSettings, "No event has exactly this cell name, so its settings were not used.")
                    {
                        Cell = name,
                    });
            }
        }

        return any;
    }

    private sealed class Group(CellSettings settings)
    {
        public CellSettings Settings => settings;

        public List<double> Losses { get; } = [];

        public List<DateOnly> Dates { get; } = [];

        public int Excluded { get; set; }
    }
}
