using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Consecutive periods, with what drives the number of losses in each: the past of a <see cref="CountRegression"/>, or
/// the path that it is to forecast along.
/// </summary>
public sealed record CountPeriods
{
    // Five centuries of months, as long as the longest observation window.
    internal const int MostPeriods = 6000;

    /// <summary>Periods of these lengths, in years; at most 6,000 of them.</summary>
    /// <exception cref="ArgumentException">There is no period, or a length is not positive.</exception>
    public CountPeriods(IReadOnlyList<double> years)
    {
        Guard.InRange(Guard.NotNull(years).Count, 1, MostPeriods, "The number of periods");
        Years = PositiveCopy(years, nameof(years));
    }

    /// <summary>The length of each period, in years.</summary>
    public IReadOnlyList<double> Years { get; }

    /// <summary>
    /// A business volume for each period, to which its rate of losses is proportional; by default none.
    /// </summary>
    public IReadOnlyList<double>? Volumes
    {
        get;
        init
        {
            field = value is null ? null : PositiveCopy(value, nameof(Volumes));
            RequireOneForEachPeriod(field?.Count ?? Years.Count, nameof(Volumes));
        }
    }

    /// <summary>The covariates, each with a value for each period; by default none.</summary>
    public IReadOnlyList<Covariate> Covariates
    {
        get;
        init
        {
            field = Covariate.Checked(value, nameof(Covariates));
            foreach (Covariate covariate in field) RequireOneForEachPeriod(covariate.Values.Count, covariate.Name);
        }
    } = [];

    /// <summary>The first and last day of each period; null unless they came from <see cref="Between"/>.</summary>
    internal (DateOnly First, DateOnly Last)[]? Days { get; private init; }

    /// <summary>A number of equal periods, such as nine quarters.</summary>
    public static CountPeriods Of(int count, CalendarPeriod period) =>
        new([.. Enumerable.Repeat((int)Guard.Defined(period) / 12.0, Guard.InRange(count, 1, MostPeriods))]);

    /// <summary>
    /// The calendar periods from one day to another, both included. A period's length is its share of the days of its
    /// year, and the first and last may be parts.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The last day is before the first, or there are over 6,000 periods.
    /// </exception>
    public static CountPeriods Between(DateOnly first, DateOnly last, CalendarPeriod period)
    {
        int months = (int)Guard.Defined(period);
        if (last < first)
            throw new ArgumentException(Invariant($"{last:yyyy-MM-dd} is before {first:yyyy-MM-dd}."), nameof(last));

        List<(DateOnly First, DateOnly Last)> days = [];
        for (DateOnly start = first; ; start = days[^1].Last.AddDays(1))
        {
            int lastMonth = (((start.Month - 1) / months) + 1) * months;
            var end = new DateOnly(start.Year, lastMonth, DateTime.DaysInMonth(start.Year, lastMonth));
            days.Add((start, end < last ? end : last));
            if (end >= last) return new([.. days.Select(Length)]) { Days = [.. days] };
        }

        static double Length((DateOnly First, DateOnly Last) days) =>
            (days.Last.DayNumber - days.First.DayNumber + 1.0) / (DateTime.IsLeapYear(days.First.Year) ? 366 : 365);
    }

    /// <summary>The number of these dates in each period.</summary>
    /// <exception cref="ArgumentException">
    /// The periods are not from <see cref="Between"/>, or a date is outside them.
    /// </exception>
    public int[] Count(IEnumerable<DateOnly> dates)
    {
        if (Days is null)
            throw new ArgumentException("Only periods from CountPeriods.Between have dates.", nameof(dates));

        DateOnly[] lastDays = Array.ConvertAll(Days, period => period.Last);
        int[] counts = new int[Days.Length];
        foreach (DateOnly date in Guard.NotNull(dates))
        {
            if (date < Days[0].First || date > lastDays[^1])
            {
                throw new ArgumentException(
                    Invariant($"The date {date:yyyy-MM-dd} is outside the periods, ")
                    + Invariant($"{Days[0].First:yyyy-MM-dd} to {lastDays[^1]:yyyy-MM-dd}."),
                    nameof(dates));
            }

            int found = Array.BinarySearch(lastDays, date);
            counts[found < 0 ? ~found : found]++;
        }

        return counts;
    }

    internal static IReadOnlyList<double> PositiveCopy(IReadOnlyList<double> values, string name)
    {
        double[] copy = [.. values];
        Guard.PositiveSample(copy, 1, name);
        return copy.AsReadOnly();
    }

    /// <summary>The logarithm of a period's length times its volume.</summary>
    internal double ExposureLn(int period) => Math.Log(Years[period]) + Math.Log(Volumes?[period] ?? 1);

    /// <summary>The time of each period's middle, when the first begins at <paramref name="start"/>.</summary>
    internal double[] Midpoints(double start)
    {
        double[] midpoints = new double[Years.Count];
        for (int i = 0; i < midpoints.Length; i++)
        {
            midpoints[i] = start + (Years[i] / 2);
            start += Years[i];
        }

        return midpoints;
    }

    private void RequireOneForEachPeriod(int values, string name)
    {
        if (values != Years.Count)
            throw new ArgumentException(Invariant($"'{name}' has {values} values, for {Years.Count} periods."));
    }
}
