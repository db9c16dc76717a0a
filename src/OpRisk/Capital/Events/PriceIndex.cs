using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// A price index, which restates amounts in the money of one date. Each value covers the whole calendar month, quarter,
/// half-year or year that holds its date: the longest of these that the two closest dates allow. One missing month or
/// quarter is bridged by the geometric mean of its neighbours, and the last value stands for up to three further months;
/// a run warns of both. Any other day without a value is an error.
/// </summary>
public sealed record PriceIndex
{
    // Consumer prices hardly ever fall by this much from one value to the next.
    private const double LargestFall = 0.1;

    // Levels that are all this small, and move steeply, are rates of inflation in per cent.
    private const double LargestInflation = 25;

    // Prices seldom stay below those of a year before for this long, and for a third of the time.
    private const int MonthsOfDeflation = 18;

    // The longest gap that is bridged, and the longest that publication may lag.
    private const int SpareMonths = 3;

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
        byPeriod = ByPeriod();
    }

    /// <summary>The values, from the earliest.</summary>
    public IReadOnlyList<PriceLevel> Values { get; }

    /// <summary>The day whose money the amounts are restated in; by default, the last day of the window.</summary>
    public DateOnly? Target { get; init; }

    /// <summary>
    /// The last month of a fiscal year, from 1 to 12, if the values are for such years or their halves or quarters. By default
    /// they are for calendar periods.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not a month.</exception>
    public int? FiscalYearEnd
    {
        get;
        init
        {
            field = value is { } month ? Guard.InRange(month, 1, 12, nameof(FiscalYearEnd)) : null;
            byPeriod = ByPeriod();
        }
    }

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

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(PriceIndex? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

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

    /// <summary>The doubts about the values that a window uses.</summary>
    internal IEnumerable<ModelWarning> Review(ObservationWindow window)
    {
        int[] ends = [PeriodOf(window.Start), PeriodOf(window.End), PeriodOf(Target ?? window.End)];
        (int first, int last) = (ends.Min(), ends.Max());
        (int from, int to) = (IsBridged(first) ? first - 1 : first, IsBridged(last) ? last + 1 : last);
        PriceLevel[] used = [.. Values.Where(level => PeriodOf(level.Date) >= from && PeriodOf(level.Date) <= to)];
        ModelWarning?[] warnings = [Slip(used) ?? Deflation(used), Gaps(first, last), FiscalDates()];
        return warnings.OfType<ModelWarning>();
    }

    private static int Month(DateOnly date) => BookingPeriod.Month.IndexOf(date);

    private static ModelWarning? Slip(PriceLevel[] used)
    {
        IEnumerable<FactorStep> steps =
            used.Zip(used.Skip(1), (from, to) => new FactorStep(from.Date, from.Value, to.Date, to.Value));
        if (FactorStep.MostDoubtful(steps, LargestFall) is not { } step) return null;
        string message = $"The price index {step}. Check both values: it must hold levels on one base, not rates of inflation.";
        bool areRates = used.All(level => level.Value < LargestInflation);
        return new(WarningCodes.DoubtfulRates, message) { Weight = areRates ? WarningWeight.Grave : step.Weight };
    }

    private ModelWarning? Deflation(PriceLevel[] used)
    {
        int perYear = 12 / spacing.Months;
        int falls = used.Zip(used.Skip(perYear)).Count(pair => pair.Second.Value < pair.First.Value);
        int compared = used.Length - perYear;
        if (falls * spacing.Months < MonthsOfDeflation || 3 * falls < compared) return null;
        return new(
            WarningCodes.DoubtfulRates,
            Invariant($"The price index is lower than a year before in {falls} of {compared} {spacing.Name}s. ")
            + "It must hold levels on one base, not rates of inflation or levels with the previous year as 100.");
    }

    private ModelWarning? Gaps(int first, int last)
    {
        int latest = PeriodOf(Values[^1].Date);
        int[] bridged = [.. Enumerable.Range(first, last - first + 1).Where(period => period < latest && IsBridged(period))];
        List<string> sentences = [];
        if (bridged.Length > 0)
        {
            DateOnly before = Values.Last(level => PeriodOf(level.Date) < bridged[0]).Date;
            string others = bridged.Length > 1 ? Invariant($" and {bridged.Length - 1} more") : "";
            sentences.Add(
                Invariant($"The price index lacks the {spacing.Name} after {before:yyyy-MM}{others}, ")
                + "for which the geometric mean of the values on either side was taken.");
        }

        if (last > latest)
            sentences.Add(Invariant($"The price index ends in {Values[^1].Date:yyyy-MM}, so no loss is restated beyond that."));
        return sentences.Count == 0 ? null : new(WarningCodes.IndexGap, string.Join(' ', sentences));
    }

    private ModelWarning? FiscalDates()
    {
        if (spacing != BookingPeriod.Year || Values.Count == 1) return null;
        if (FiscalYearEnd is { } month)
        {
            string message = Invariant($"The price index was applied to years that end with {new DateOnly(1, month, 1):MMMM}.");
            return new(WarningCodes.FiscalYears, message) { Weight = WarningWeight.Note };
        }

        DateOnly dated = Values[0].Date;
        if (dated.Month is 1 or 12 || Values.Any(level => level.Date.Month != dated.Month)) return null;
        return new(
            WarningCodes.FiscalYears,
            Invariant($"The price index is dated in {dated:MMMM}, and was applied to calendar years. ")
            + $"Set {nameof(FiscalYearEnd)} to the last month of its years.");
    }

    private int PeriodOf(DateOnly date) => (Month(date) + 12 - (FiscalYearEnd ?? 12)) / spacing.Months;

    private Dictionary<int, double> ByPeriod() => Values.ToDictionary(level => PeriodOf(level.Date), level => level.Value);

    private bool IsBridged(int period) => spacing.Months <= SpareMonths
        && !byPeriod.ContainsKey(period) && byPeriod.ContainsKey(period - 1) && byPeriod.ContainsKey(period + 1);

    private double At(DateOnly date, string role)
    {
        int period = PeriodOf(date);
        if (byPeriod.TryGetValue(period, out double value)) return value;
        if (IsBridged(period)) return Math.Sqrt(byPeriod[period - 1]) * Math.Sqrt(byPeriod[period + 1]);
        int monthsLate = (period - PeriodOf(Values[^1].Date)) * spacing.Months;
        if (monthsLate is > 0 and <= SpareMonths) return Values[^1].Value;
        throw new ArgumentException(
            Invariant($"The price index has no value for {date:yyyy-MM-dd}{role}. It is {spacing.Adjective}, ")
            + Invariant($"with dates from {Values[0].Date:yyyy-MM-dd} to {Values[^1].Date:yyyy-MM-dd}. ")
            + "Add a value or an estimate for that date, or shorten the window.");
    }
}
