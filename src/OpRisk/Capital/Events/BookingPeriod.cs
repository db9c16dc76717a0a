namespace OpRisk.Capital;

/// <summary>A calendar month, quarter, half-year or year, as the unit in which a bank dates or books its losses.</summary>
internal readonly record struct BookingPeriod(int Months)
{
    // The share of events that must have been moved to one part of a period before it counts as a habit.
    private const double LeastMovedShare = 1.0 / 3;
    private const double LeastStandardErrors = 4;
    private const int LeastPeriods = 3;

    public static BookingPeriod Month { get; } = new(1);

    public static BookingPeriod Quarter { get; } = new(3);

    public static BookingPeriod HalfYear { get; } = new(6);

    public static BookingPeriod Year { get; } = new(12);

    public string Adjective => Months switch { 1 => "monthly", 3 => "quarterly", 6 => "half-yearly", _ => "yearly" };

    public string Name => Months switch { 1 => "month", 3 => "quarter", 6 => "half-year", _ => "year" };

    /// <summary>The period that one date stands for; null for a day.</summary>
    public static BookingPeriod? Of(DatePrecision precision) => precision switch
    {
        DatePrecision.Month => Month,
        DatePrecision.Quarter => Quarter,
        DatePrecision.Year => Year,
        _ => null,
    };

    /// <summary>
    /// The shortest period within which the timing of events is not a booking habit. Losses that are dated at quarter
    /// ends make every cell busy in the same months, which a copula would take for dependence. The test is ours.
    /// </summary>
    /// <param name="eventsByMonth">The bank's count in each month of whole calendar years.</param>
    public static BookingPeriod OfHabit(int[] eventsByMonth)
    {
        BookingPeriod found = Month;
        foreach (BookingPeriod longer in (BookingPeriod[])[Quarter, HalfYear, Year])
        {
            int[] counts = [.. eventsByMonth.Chunk(found.Months).Select(months => months.Sum())];
            if (!FavoursOnePart([.. counts.Chunk(longer.Months / found.Months).Where(parts => parts.Sum() > 0)])) break;
            found = longer;
        }

        return found;
    }

    /// <summary>The number of the period that holds a day. Consecutive periods have consecutive numbers.</summary>
    public int IndexOf(DateOnly date) => ((12 * date.Year) + date.Month - 1) / Months;

    public DateOnly StartOf(DateOnly date) => new(date.Year, ((date.Month - 1) / Months * Months) + 1, 1);

    public DateOnly EndOf(DateOnly date)
    {
        int month = StartOf(date).Month + Months - 1;
        return new(date.Year, month, DateTime.DaysInMonth(date.Year, month));
    }

    /// <summary>Each period has one vote, so a single storm of events is not taken for a habit.</summary>
    private static bool FavoursOnePart(int[][] periods)
    {
        if (periods.Length < LeastPeriods) return false;
        int parts = periods[0].Length;
        double even = 1.0 / parts;
        double favoured = Enumerable.Range(0, parts).Max(part => periods.Average(counts => counts[part] / (double)counts.Sum()));
        double standardError = Math.Sqrt(even * (1 - even) * periods.Sum(counts => 1.0 / counts.Sum())) / periods.Length;
        return favoured - even >= Math.Max(LeastMovedShare * (1 - even), LeastStandardErrors * standardError);
    }
}
