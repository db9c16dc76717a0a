using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The events of a run, screened and split into cells, which are in the ordinal order of their names.</summary>
internal sealed record LossData(ObservationWindow Window, CellData[] Cells, IReadOnlyList<ModelWarning> Warnings)
{
    private const int MostCells = 2000;
    private const int MostNamedScenarios = 500;

    /// <summary>From the input's rows to the losses in the cells.</summary>
    public required Reconciliation Reconciliation { get; init; }

    /// <summary>The period that one date stands for; null when dates are days.</summary>
    public BookingPeriod? DatePrecision { get; init; }

    /// <summary>From the bank's first usable event to its last; without any, the window.</summary>
    public ObservationWindow Recording { get; private init; } = Spanning(Cells) ?? Window;

    /// <summary>Whether the last periods may lack losses that have yet to be booked.</summary>
    public bool IsDatedByOccurrence { get; init; }

    /// <summary>The unit of the amounts, if their file names one.</summary>
    public string? Unit { get; init; }

    /// <summary>The warnings of the events' file, which are not the run's own.</summary>
    public IReadOnlyList<ModelWarning> SourceWarnings { get; init; } = [];

    /// <summary>The hash of all the events that were given.</summary>
    public Lazy<string?>? EventsSha256 { get; private init; }

    public static LossData Screen(CapitalModel model, IEnumerable<LossEvent> events)
    {
        IReadOnlyList<LossEvent> all = Guard.NotNull(events) as IReadOnlyList<LossEvent> ?? [.. events];
        bool hasScenario = model.Cells.Values.Any(settings => settings.NeedsNoEvents);
        bool needsNoWindow = hasScenario && all.Count == 0 && model.Window is null;
        ObservationWindow? window = needsNoWindow ? ObservationWindow.CalendarYears(1, 1) : model.Window;
        EventScreen screen = model.Screen(all, window, model.RefuseUnusableEvents);
        IEnumerable<string> unrecorded = model.Cells.Keys.Except(screen.CellNames).Order(StringComparer.Ordinal);
        ILookup<bool, string> byIsScenario = unrecorded.ToLookup(name => model.Cells[name].NeedsNoEvents);
        if (screen.CellNames.Count + byIsScenario[true].Count() > MostCells)
        {
            string subject = screen.CellNames.Count > MostCells ? "events" : "events and scenarios";
            throw new ArgumentException(
                Invariant($"{subject} name more than {MostCells:N0} cells, which is the limit."), nameof(events));
        }

        CellData[] recorded = CellSplit.OfEvents(screen, model);
        ModelWarning[] leftOut = screen.Warnings(recorded.Sum(cell => cell.ComparableCount));
        if (!hasScenario && recorded.All(cell => cell.Losses.Length == 0))
        {
            string reasons = string.Join(' ', leftOut.Select(warning => warning.Message));
            throw new ArgumentException($"events holds no usable loss. {reasons}".TrimEnd(), nameof(events));
        }

        IEnumerable<CellData> scenarios = byIsScenario[true].Select(name => CellSplit.OfScenario(name, model, screen.Window));
        CellData[] cells = [.. recorded.Concat(scenarios).OrderBy(cell => cell.Name, StringComparer.Ordinal)];
        if (cells.Sum(cell => cell.Settings.Scenarios.Count) > MostNamedScenarios)
            throw new ArgumentException(Invariant($"There are over {MostNamedScenarios} named scenarios, which is the limit."));
        cells = Array.ConvertAll(cells, cell => CellSplit.WithNamedFits(cell, model));
        bool isDatedByOccurrence = model.DatedByOccurrence ?? LateBooking.IsLikelyIn(all as ILossLedger);
        ModelWarning?[] warnings =
        [
            .. model.PriceIndex?.Review(screen.Window) ?? [],
            .. ScenarioWarnings.OfUnits(cells),
            .. ScenarioWarnings.OfCellsWithoutData(cells),
            model.Window is null ? null : After(screen),
            .. leftOut,
            .. ThresholdStep.Find(recorded, isRestated: model.PriceIndex is not null),
            UnknownEntities(screen, model),
            isDatedByOccurrence ? LateBooking.Warning(recorded, screen.Window, screen.Recording?.Precision) : null,
            .. byIsScenario[false].Select(name => Unused(name, model, screen.CellNames)),
            needsNoWindow ? null : ShortHistory(screen.Window),
        ];
        return new(screen.Window, cells, [.. warnings.OfType<ModelWarning>()])
        {
            Reconciliation = model.PriceIndex is null
                ? screen.Reconciliation
                : Continued(screen.Reconciliation, recorded, "restated", "Restatement by the price index"),
            DatePrecision = screen.Recording?.Precision,
            EventsSha256 = EventHash.OnDemand(all),
            IsDatedByOccurrence = isDatedByOccurrence,
            Unit = (all as ILossLedger)?.Unit,
            SourceWarnings = (all as ILossLedger)?.Warnings ?? [],
        };
    }

    /// <summary>The same bank after a what-if, which may have added losses.</summary>
    public LossData With(CellData[] cells) => this with
    {
        Cells = cells,
        Recording = Spanning(cells) ?? Window,
        Reconciliation = cells.Sum(cell => cell.Losses.Length) == Reconciliation.Events
            ? Reconciliation
            : Continued(Reconciliation, cells, "what-if", "Losses added by a what-if"),
    };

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
        if (Cells.Sum(cell => cell.ComparableCount) < EventsInABusyPeriod * periods) return (period, totals);

        int[] booked = [.. Enumerable.Range(0, periods).Where(index => totals.Any(cell => cell[index] > 0))];
        return (period, Array.ConvertAll(totals, cell => Array.ConvertAll(booked, index => cell[index])));
    }

    /// <summary>Adds the step that leads from a reconciliation's events to those of these cells.</summary>
    private static Reconciliation Continued(Reconciliation before, CellData[] cells, string code, string description)
    {
        int events = cells.Sum(cell => cell.Losses.Length);
        double amount = CompensatedSum.Of([.. cells.Select(cell => CompensatedSum.Of(cell.Losses)).Order()]);
        var step = new ReconciliationStep(code, description, before.Events - events, before.EventAmount - amount);
        return Reconciliation.Of([.. before.Steps, step], events, amount);
    }

    private static ObservationWindow? Spanning(CellData[] cells)
    {
        ObservationWindow[] spans = [.. cells.Select(cell => cell.Recording()).OfType<ObservationWindow>()];
        return spans.Length == 0 ? null : new(spans.Min(span => span.Start), spans.Max(span => span.End));
    }

    /// <summary>A floor is there to raise capital, so one that finds no cell cannot be left to a warning.</summary>
    private static ModelWarning Unused(string name, CapitalModel model, IReadOnlyList<string> known)
    {
        const int MostListed = 10;
        const string NotUsed = "No event has exactly this cell name, so its settings were not used.";
        if (model.Cells[name].Floor.Count == 0) return new(WarningCodes.UnusedSettings, NotUsed) { Cell = name };
        string listed = string.Join(", ", known.Order(StringComparer.Ordinal).Take(MostListed).Select(cell => $"'{cell}'"));
        throw new ArgumentException(
            $"There is a floor for the cell '{name}', which no event names. "
            + (known.Count == 0 ? "" : $"The cells {(known.Count > MostListed ? "include" : "are")} {listed}. ")
            + "Correct the name, or make the scenario a cell of its own.");
    }

    private static ModelWarning? UnknownEntities(EventScreen screen, CapitalModel model)
    {
        CollectionRule[] named =
            [.. screen.CellNames.SelectMany(cell => model.SettingsOf(cell).CollectionThresholds)
                .Where(rule => rule.Entity is not null)];
        if (named.Length == 0) return null;
        string?[] entities = [.. screen.Events.Select(loss => loss.Entity).Distinct()];
        string[] unknown =
            [.. named.Distinct().Where(rule => !entities.Any(rule.Names)).Select(rule => $"'{rule.Entity}'").Distinct()];
        if (unknown.Length == 0) return null;
        string advice = entities is [null] ? " No event has an entity: name their column." : "";
        return new(
            WarningCodes.UnusedSettings,
            $"No event has the entity {string.Join(" or ", unknown)}, so its collection threshold was not used.{advice}");
    }

    private static ModelWarning? After(EventScreen screen)
    {
        DateOnly end = screen.Window.End;
        int later = screen.Events.Where((loss, i) => loss.Date > end && screen.IsLargeEnough(loss, i)).Count();
        if (later == 0) return null;
        string subject = later == 1 ? "event is" : "events are";
        return new(
            WarningCodes.OutsideWindow,
            Invariant($"The window ends on {end:yyyy-MM-dd}, so {later:N0} later {subject} left out. ")
            + "If it came from an earlier run's settings, move its end.")
        {
            Weight = WarningWeight.Grave,
        };
    }

    private static ModelWarning? ShortHistory(ObservationWindow window)
    {
        if (window.Years >= ObservationWindow.ShortestRegulatoryYears) return null;
        string message = Invariant($"The window has {window.Years:0.##} of the five years that an internal model needs.");
        return new(WarningCodes.ShortHistory, message);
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
