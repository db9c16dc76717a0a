namespace OpRisk.Capital;

/// <summary>When a bank's usable events were recorded, and the windows that follow from that.</summary>
internal sealed class RecordingSpan
{
    // Chance leaves a gap in which this many events were due once in a hundred times.
    private const double LeastDueInAnEmptyEnd = 4.6;

    // Banks book nothing over the New Year holidays.
    private const int HolidayDays = 7;
    private const int HalfAYearInDays = 183;

    private readonly double eventsPerDay;

    /// <param name="days">The distinct dates of the events, in ascending order; at least one.</param>
    /// <param name="events">The number of events.</param>
    /// <param name="stated">What their source says of the dates. They may show themselves to be coarser.</param>
    public RecordingSpan(DateOnly[] days, int events, DatePrecision stated = DatePrecision.Day)
    {
        Precision = new[] { PrecisionOf(days, events), BookingPeriod.Of(stated) }.MaxBy(period => period?.Months ?? 0);
        Start = Precision?.StartOf(days[0]) ?? days[0];
        End = Precision?.EndOf(days[^1]) ?? days[^1];
        CalendarYears = ObservationWindow.CalendarYears(Start.Year, End.Year);

        // A few events close together say nothing of a rate.
        eventsPerDay = events / (double)Math.Max(DaysBetween(Start, End) + 1, HalfAYearInDays);
    }

    /// <summary>The period that one date stands for, as when only the year is known; null when dates are days.</summary>
    public BookingPeriod? Precision { get; }

    public DateOnly Start { get; }

    public DateOnly End { get; }

    public ObservationWindow CalendarYears { get; }

    /// <summary>The window of <see cref="DefaultWindow.FollowEvents"/>.</summary>
    public ObservationWindow FollowingEvents
    {
        get
        {
            BookingPeriod[] periods = [BookingPeriod.Year, BookingPeriod.Quarter, BookingPeriod.Month];
            return new(
                periods.Select(period => period.StartOf(Start)).FirstOrDefault(edge => IsChance(DaysBetween(edge, Start)), Start),
                periods.Select(period => period.EndOf(End)).FirstOrDefault(edge => IsChance(DaysBetween(End, edge)), End));
        }
    }

    /// <summary>The calendar years of data, of which a first or last that is mostly unrecorded counts in part.</summary>
    public double Years
    {
        get
        {
            int[] quiet = [DaysBetween(CalendarYears.Start, Start), DaysBetween(End, CalendarYears.End)];
            return CalendarYears.Years - (quiet.Where(days => days >= HalfAYearInDays && !IsChance(days)).Sum() / 365.0);
        }
    }

    /// <summary>The stretches of over half a year that a window adds before the first event and after the last.</summary>
    public IEnumerable<ObservationWindow> EmptyEndsOf(ObservationWindow window)
    {
        // With an event or two a year, every year is mostly empty.
        double shortest = Math.Max(HalfAYearInDays, 1.5 / eventsPerDay);
        if (DaysBetween(window.Start, Start) >= shortest) yield return new(window.Start, Start.AddDays(-1));
        if (DaysBetween(End, window.End) >= shortest) yield return new(End.AddDays(1), window.End);
    }

    /// <summary>The longest period that never holds two dates, where the dates are shared widely enough to show it.</summary>
    private static BookingPeriod? PrecisionOf(DateOnly[] days, int events)
    {
        if (days.Length < 2 || events < 2 * days.Length) return null;
        BookingPeriod[] periods = [BookingPeriod.Year, BookingPeriod.HalfYear, BookingPeriod.Quarter, BookingPeriod.Month];
        return periods.Cast<BookingPeriod?>()
            .FirstOrDefault(period => days.DistinctBy(period!.Value.IndexOf).Count() == days.Length);
    }

    private static int DaysBetween(DateOnly from, DateOnly to) => to.DayNumber - from.DayNumber;

    private bool IsChance(int quietDays) => quietDays <= HolidayDays || quietDays * eventsPerDay < LeastDueInAnEmptyEnd;
}
