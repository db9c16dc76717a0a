using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The days on which losses were being recorded. A stretch of it without a loss counts as one in which none occurred.
/// </summary>
public sealed record ObservationWindow
{
    internal const int ShortestRegulatoryYears = 5;
    private const int LongestYears = 500;

    /// <summary>A window from one day to another, both included, of at most 500 years.</summary>
    /// <exception cref="ArgumentException">The end is before the start, or the window is too long.</exception>
    public ObservationWindow(DateOnly start, DateOnly end)
    {
        (Start, End) = (start, end);
        if (end < start) throw new ArgumentException($"The observation window ends before it starts: {this}.", nameof(end));
        if (end.Year - start.Year >= LongestYears || end.Year == DateOnly.MaxValue.Year)
            throw new ArgumentException(
                $"The observation window, {this}, is over {LongestYears} years long or reaches the year 9999. "
                + "Is a date mistyped?",
                nameof(end));
    }

    /// <summary>The first day.</summary>
    public DateOnly Start { get; }

    /// <summary>The last day.</summary>
    public DateOnly End { get; }

    /// <summary>The length: the whole years from <see cref="Start"/>, plus the rest as a share of the next year's days.</summary>
    public double Years => YearLengths.Sum();

    /// <summary>The length of each year counted from the start: 1 for all but perhaps the last.</summary>
    internal double[] YearLengths
    {
        get
        {
            int last = YearOf(End), from = Start.AddYears(last).DayNumber;
            return [.. Enumerable.Repeat(1.0, last), (End.DayNumber + 1.0 - from) / (Start.AddYears(last + 1).DayNumber - from)];
        }
    }

    /// <summary>From 1 January of the first year to 31 December of the last.</summary>
    public static ObservationWindow CalendarYears(int first, int last) =>
        new(new(Guard.InRange(first, 1, 9999), 1, 1), new(Guard.InRange(last, 1, 9999), 12, 31));

    /// <summary>Whether the day lies in the window.</summary>
    public bool Contains(DateOnly date) => date >= Start && date <= End;

    /// <summary>The two dates, in ISO form.</summary>
    public override string ToString() => Invariant($"{Start:yyyy-MM-dd} to {End:yyyy-MM-dd}");

    /// <summary>The last years of a window of whole years. From a 29 February, that is one day more.</summary>
    internal ObservationWindow LastYears(int count) => Years <= count ? this : new(Start.AddYears((int)Years - count), End);

    /// <summary>The number of whole years from the start to this day.</summary>
    internal int YearOf(DateOnly date) => date.Year - Start.Year - (Start.AddYears(date.Year - Start.Year) > date ? 1 : 0);

    /// <summary>The same for many days of a window, from the first day of each of its years.</summary>
    internal static int YearOf(DateOnly date, DateOnly[] yearStarts)
    {
        int year = Math.Min((date.DayNumber - yearStarts[0].DayNumber) / 365, yearStarts.Length - 1);
        return yearStarts[year] > date ? year - 1 : year;
    }
}
