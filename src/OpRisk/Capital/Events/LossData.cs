using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The events of a run, screened and split into cells, which are in the ordinal order of their names.</summary>
internal sealed record LossData(ObservationWindow Window, CellData[] Cells, IReadOnlyList<ModelWarning> Warnings)
{
    private const int MostCells = 2000;

    /// <summary>The period that one date stands for; null when dates are days.</summary>
    public BookingPeriod? DatePrecision { get; init; }

    /// <summary>From the bank's first usable event to its last; without any, the window.</summary>
    public ObservationWindow Recording { get; } = Spanning(Cells) ?? Window;

    public static LossData Screen(CapitalModel model, IEnumerable<LossEvent> events)
    {
        var screen = new EventScreen(
            events,
            cell => model.SettingsOf(cell).CollectionThreshold,
            model.Window,
            span => span.CalendarYears,
            model.RefuseUnusableEvents);
        if (screen.CellNames.Count > MostCells)
            throw new ArgumentException(Invariant($"events name more than {MostCells:N0} cells, which is the limit."), nameof(events));

        CellData[] recorded = Split(screen, model);
        ModelWarning[] leftOut = screen.Warnings();
        if (recorded.All(cell => cell.Losses.Length == 0) && !model.Cells.Values.Any(settings => settings.IsScenario))
        {
            string reasons = string.Join(' ', leftOut.Select(warning => warning.Message));
            throw new ArgumentException($"events holds no usable loss. {reasons}".TrimEnd(), nameof(events));
        }

        string[] withoutEvents = [.. model.Cells.Keys.Except(screen.CellNames).Order(StringComparer.Ordinal)];
        IEnumerable<CellData> scenarios =
            from name in withoutEvents
            where model.Cells[name].IsScenario
            select CellData.Sorting(name, model.Cells[name], [], [], screen.Window, excluded: 0);
        IEnumerable<ModelWarning> unused =
            from name in withoutEvents
            where !model.Cells[name].IsScenario
            select new ModelWarning(WarningCodes.UnusedSettings, "No event has exactly this cell name, so its settings were not used.")
            {
                Cell = name,
            };
        CellData[] cells = [.. recorded.Concat(scenarios).OrderBy(cell => cell.Name, StringComparer.Ordinal)];
        return new(screen.Window, cells, [.. leftOut, .. unused, .. ShortHistory(screen.Window)])
        {
            DatePrecision = screen.Recording?.Precision,
        };
    }

    /// <summary>
    /// Each cell's total for each booking period from the bank's first event to its last. Periods in which nothing was being
    /// booked would look like dependence, so a bank too busy to have an empty one by chance has those left out too.
    /// </summary>
    public (BookingPeriod Period, double[][] Totals) PeriodTotals()
    {
        const int EventsInABusyPeriod = 5;
        BookingPeriod period = BookingHabit();
        int first = period.IndexOf(Recording.Start);
        int periods = period.IndexOf(Recording.End) - first + 1;
        double[][] totals = Array.ConvertAll(Cells, cell => cell.Totals(periods, date => period.IndexOf(date) - first));
        if (Cells.Sum(cell => cell.Losses.Length) < EventsInABusyPeriod * periods) return (period, totals);

        int[] booked = [.. Enumerable.Range(0, periods).Where(index => totals.Any(cell => cell[index] > 0))];
        return (period, Array.ConvertAll(totals, cell => Array.ConvertAll(booked, index => cell[index])));
    }

    private static ObservationWindow? Spanning(CellData[] cells)
    {
        ObservationWindow[] spans = [.. cells.Select(cell => cell.Recording()).OfType<ObservationWindow>()];
        return spans.Length == 0 ? null : new(spans.Min(span => span.Start), spans.Max(span => span.End));
    }

    private static CellData[] Split(EventScreen screen, CapitalModel model)
    {
        int[] named = new int[screen.CellNames.Count];
        int[] unplaced = new int[named.Length];
        for (int i = 0; i < screen.Events.Count; i++)
        {
            named[screen.CellOf(i)]++;
            if (screen.Counts(i)) unplaced[screen.CellOf(i)]++;
        }

        double[][] losses = Array.ConvertAll(unplaced, count => new double[count]);
        DateOnly[][] dates = Array.ConvertAll(unplaced, count => new DateOnly[count]);
        for (int i = 0; i < screen.Events.Count; i++)
        {
            if (!screen.Counts(i)) continue;
            int cell = screen.CellOf(i);
            int slot = --unplaced[cell];
            (dates[cell][slot], _, losses[cell][slot]) = screen.Events[i];
        }

        return ChunkedLoop.Map(named.Length, model.Execution with { Progress = null }, cell =>
        {
            string name = screen.CellNames[cell];
            int excluded = named[cell] - losses[cell].Length;
            return CellData.Sorting(name, model.SettingsOf(name), losses[cell], dates[cell], screen.Window, excluded);
        });
    }

    private static IEnumerable<ModelWarning> ShortHistory(ObservationWindow window)
    {
        if (window.Years >= ObservationWindow.ShortestRegulatoryYears) yield break;
        yield return new(
            WarningCodes.ShortHistory,
            Invariant($"The window has {window.Years:0.##} of the five years that an internal model needs."));
    }

    private BookingPeriod BookingHabit()
    {
        int[] eventsByMonth = new int[12 * (Recording.End.Year - Recording.Start.Year + 1)];
        int january = 12 * Recording.Start.Year;
        foreach (CellData cell in Cells)
        {
            foreach (DateOnly date in cell.Dates) eventsByMonth[BookingPeriod.Month.IndexOf(date) - january]++;
        }

        return new(Math.Max(BookingPeriod.OfHabit(eventsByMonth).Months, DatePrecision?.Months ?? 1));
    }
}
