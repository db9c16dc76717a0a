using System.Runtime.InteropServices;
using OpRisk.Distributions;

namespace OpRisk.Capital.Engine;

/// <summary>One cell's usable events, in ascending order of amount, so that nothing depends on the order of the input.</summary>
internal sealed record CellData(string Name, CellSettings Settings, double[] Losses, DateOnly[] Dates, int[] Counts, int Excluded);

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
        bool[] hasEvent = new bool[Window.End.DayNumber - Window.Start.DayNumber + 1];
        for (int i = 0; i < all.Count; i++)
        {
            LossEvent loss = all[i];
            Group group = CollectionsMarshal.GetValueRefOrAddDefault(groups, loss.Cell, out _) ??= new(model.Cells.GetValueOrDefault(loss.Cell, model.Defaults));
            if (groups.Count > MostCells) throw new ArgumentException(Invariant($"events name more than {MostCells:N0} cells, which is the limit."), nameof(events));
            if (!screen.Admits(loss, i, group.Settings.CollectionThreshold))
            {
                group.Excluded++;
                continue;
            }

            group.Losses.Add(loss.Amount);
            group.Dates.Add(loss.Date);
            hasEvent[loss.Date.DayNumber - Window.Start.DayNumber] = true;
        }

        Warnings.AddRange(screen.Warnings);
        int used = groups.Values.Sum(group => group.Losses.Count);
        bool hasScenario = AddScenarios(model, groups);
        if (used == 0 && !hasScenario)
            throw new ArgumentException($"events holds no usable loss. {string.Join(' ', screen.Warnings.Select(warning => warning.Message))}".TrimEnd(), nameof(events));
        WarnAboutWindow(hasEvent, used);

        KeyValuePair<string, Group>[] ordered = [.. groups.OrderBy(entry => entry.Key, StringComparer.Ordinal)];
        Cells = Numerics.ChunkedLoop.Map(ordered.Length, model.Execution with { Progress = null }, i => Sorted(ordered[i].Key, ordered[i].Value));
    }

    public ObservationWindow Window { get; }

    public double[] YearLengths { get; }

    public CellData[] Cells { get; }

    public List<ModelWarning> Warnings { get; } = [];

    /// <summary>A cell's total for each calendar month that the window touches.</summary>
    public double[] MonthlyTotals(CellData cell)
    {
        double[] totals = new double[Month(Window.End) + 1];
        for (int i = 0; i < cell.Losses.Length; i++) totals[Month(cell.Dates[i])] += cell.Losses[i];
        return totals;

        int Month(DateOnly date) => (12 * (date.Year - Window.Start.Year)) + date.Month - Window.Start.Month;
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
            if (settings is { Frequency: FixedFrequency, Severity: FixedSeverity })
            {
                groups.TryAdd(name, new(settings));
                any = true;
            }
            else if (!groups.ContainsKey(name))
            {
                Warnings.Add(new(WarningCodes.UnusedSettings, "No event has exactly this cell name, so its settings were not used.") { Cell = name });
            }
        }

        return any;
    }

    private void WarnAboutWindow(bool[] hasEvent, int events)
    {
        if (Window.Years < ObservationWindow.ShortestRegulatoryYears)
            Warnings.Add(new(WarningCodes.ShortHistory, Invariant($"The window is {Window.Years:0.##} years long; an internal model needs at least five.")));

        (int Start, int Days) longest = default;
        for (int day = 0, quiet = 0; day < hasEvent.Length; day++)
        {
            quiet = hasEvent[day] ? 0 : quiet + 1;
            // Booking at each quarter's end leaves gaps of 92 days, but none at the end of the window.
            if (quiet > longest.Days && quiet >= (day == hasEvent.Length - 1 ? 45 : 100)) longest = (day - quiet + 1, quiet);
        }

        // Chance alone hardly ever leaves a gap in which 15 events were due.
        double due = events * (double)longest.Days / hasEvent.Length;
        if (due < 15) return;
        var gap = new ObservationWindow(Window.Start.AddDays(longest.Start), Window.Start.AddDays(longest.Start + longest.Days - 1));
        Warnings.Add(new(
            WarningCodes.DoubtfulWindow,
            Invariant($"There is no event from {gap}, where about {due:N0} were due. If none was being recorded, capital is too low: give the true window.")));
    }

    private sealed class Group(CellSettings settings)
    {
        public CellSettings Settings => settings;

        public List<double> Losses { get; } = [];

        public List<DateOnly> Dates { get; } = [];

        public int Excluded { get; set; }
    }
}
