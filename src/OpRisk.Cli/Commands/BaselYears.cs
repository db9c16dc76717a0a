using OpRisk.Capital;

namespace OpRisk.Cli;

/// <summary>The whole years that the standardised approach needs. They are counted from the day that the user gave.</summary>
/// <param name="Window">The years; null for the calendar years of the events.</param>
/// <param name="PartYear">A warning, if the events stop early in the last year.</param>
internal sealed record BaselYears(ObservationWindow? Window, ModelWarning? PartYear = null)
{
    private const int HalfAYearInDays = 183;
    private const int YearsNeeded = 5;

    /// <param name="model">The model, whose window has any end that was not given from the events.</param>
    /// <param name="events">The events.</param>
    /// <param name="hasFrom">Whether the first day was given.</param>
    /// <param name="hasTo">Whether the last day was given.</param>
    public static BaselYears Of(CapitalModel model, IReadOnlyList<LossEvent> events, bool hasFrom, bool hasTo)
    {
        if (model.Window is not { } window || double.IsInteger(window.Years)) return new(model.Window);

        // Stored settings may have given the other end.
        ObservationWindow? ofEvents = hasFrom == hasTo ? null : (model with { Window = null }).WindowOf(events);
        return hasFrom && window.End == ofEvents?.End
            ? Forward(window)
            : Back(window, isStartOpen: hasTo && window.Start == ofEvents?.Start);
    }

    /// <summary>The year of the first event counts if most of it was recorded.</summary>
    private static BaselYears Back(ObservationWindow window, bool isStartOpen)
    {
        int years = (int)window.Years;
        if (isStartOpen && window.Start.DayNumber - FirstDay(years + 1).DayNumber < HalfAYearInDays) years++;
        return new(years == 0 ? window : new(FirstDay(years), window.End));

        DateOnly FirstDay(int count) => window.End.AddDays(1).AddYears(-count);
    }

    /// <summary>The latest losses count, but a mostly unrecorded year does not complete the five that are needed.</summary>
    private static BaselYears Forward(ObservationWindow window)
    {
        int years = (int)window.Years + 1;
        if (Whole(years).End.DayNumber - window.End.DayNumber < HalfAYearInDays) return new(Whole(years));
        if (years == YearsNeeded) return new(Whole(years - 1));
        string finding = Invariant($"The last year counts whole, but its events stop by {window.End:yyyy-MM-dd}.");
        return new(Whole(years), new(WarningCodes.DoubtfulWindow, $"{finding} If it is not over, end a year sooner with --to."));

        ObservationWindow Whole(int count) => new(window.Start, window.Start.AddYears(count).AddDays(-1));
    }
}
