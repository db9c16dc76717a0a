using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// A price index, which restates amounts in the money of one date. Each value covers the whole calendar month, quarter,
/// half-year or year that holds its date: the longest of these that the two closest dates allow. Nothing is
/// interpolated or carried forward, so a day in a period without a value is an error.
/// </summary>
public sealed record PriceIndex
{
    // Consumer prices hardly ever fall by this much from one value to the next.
    private const double LargestFall = 0.1;

    private static readonly BookingPeriod[] Spacings =
        [BookingPeriod.Year, BookingPeriod.HalfYear, BookingPeriod.Quarter, BookingPeriod.Month];

    private readonly BookingPeriod spacing;
    private readonly Dictionary<int, double> byPeriod;

    /// <summary>An index from its values, in any order.</summary>
    /// <exception cref="ArgumentException">There is no value, one is not positive, or a month has two.</exception>
    public PriceIndex(IReadOnlyList<PriceLevel> values)
    {
        PriceLevel[] ordered = [.. Guard.NotNull(values).OrderBy(level => level.Date)];
        if (ordered.Length == 0) throw new ArgumentException("The price index has no value.", nameof(values));

        int closest = int.MaxValue;
        for (int i = 0; i < ordered.Length; i++)
        {
            (DateOnly date, double value) = ordered[i];
            if (!(value > 0 && double.IsFinite(value)))
            {
                throw new ArgumentException(
                    Invariant($"The price index is {value} at {date:yyyy-MM-dd}; it must be finite and positive."),
                    nameof(values));
            }

            if (i > 0) closest = Math.Min(closest, Month(date) - Month(ordered[i - 1].Date));
            if (closest == 0)
            {
                throw new ArgumentException(
                    Invariant($"The price index has values at {ordered[i - 1].Date:yyyy-MM-dd} and {date:yyyy-MM-dd}; ")
                    + "give at most one for each month.",
                    nameof(values));
            }
        }

        Values = ordered.AsReadOnly();
        spacing = Spacings.First(candidate => candidate.Months <= closest);
        byPeriod = ordered.ToDictionary(level => spacing.IndexOf(level.Date), level => level.Value);
    }

    /// <summary>The values, from the earliest.</summary>
    public IReadOnlyList<PriceLevel> Values { get; }

    /// <summary>The day whose money the amounts are restated in; by default, the last day of the window.</summary>
    public DateOnly? Target { get; init; }

    /// <summary>
    /// What an amount of this date is multiplied by: the index at the target over the index at the date.
    /// </summary>
    /// <param name="date">The date of the amount.</param>
    /// <param name="window">The window, whose end is the target unless <see cref="Target"/> is set.</param>
    /// <exception cref="ArgumentException">The index misses the date or the target; the message names it.</exception>
    public double Factor(DateOnly date, ObservationWindow window)
    {
        DateOnly end = Guard.NotNull(window).End;
        string role = Target is null ? ", the end of the window and so the target date" : ", the target date";
        return At(Target ?? end, role) / At(date, "");
    }

    /// <summary>
    /// The largest factor of any day in the window. Only above the collection threshold times this are the restated
    /// losses of every year complete.
    /// </summary>
    /// <exception cref="ArgumentException">The index misses a day of the window, or the target.</exception>
    internal double LargestFactor(ObservationWindow window)
    {
        double largest = Factor(Guard.NotNull(window).Start, window);
        for (int month = Month(window.Start) + 1; month <= Month(window.End); month++)
            largest = Math.Max(largest, Factor(new(month / 12, (month % 12) + 1, 1), window));
        return largest;
    }

    /// <summary>That the values look like rates of inflation, or like two series with different bases; or null.</summary>
    internal ModelWarning? SteepFall()
    {
        foreach ((PriceLevel from, PriceLevel to) in Values.Zip(Values.Skip(1)))
        {
            if (to.Value >= (1 - LargestFall) * from.Value) continue;
            return new(
                WarningCodes.DoubtfulRates,
                Invariant($"The price index falls from {from.Value} to {to.Value} at {to.Date:yyyy-MM-dd}. ")
                + "It must hold price levels on one base, not rates of inflation.");
        }

        return null;
    }

    private static int Month(DateOnly date) => BookingPeriod.Month.IndexOf(date);

    private double At(DateOnly date, string role) =>
        byPeriod.TryGetValue(spacing.IndexOf(date), out double value)
            ? value
            : throw new ArgumentException(
                Invariant($"The price index has no value for {date:yyyy-MM-dd}{role}. It is {spacing.Adjective}, ")
                + Invariant($"with dates from {Values[0].Date:yyyy-MM-dd} to {Values[^1].Date:yyyy-MM-dd}."));
}
