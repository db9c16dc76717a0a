using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Basel III's standardised approach (OPE25): capital is the business indicator component times the internal loss multiplier.
/// The defaults are the Basel text's, in euros; restate the three amounts if your figures are in another currency or unit.
/// </summary>
public sealed record Basel3Standardised
{
    private const int LongestHistory = 10;

    /// <summary>The largest business indicator in bucket 1; 1 billion by default.</summary>
    public double Bucket1Limit { get; init => field = Guard.Positive(value, nameof(Bucket1Limit)); } = 1e9;

    /// <summary>The largest business indicator in bucket 2; 30 billion by default.</summary>
    public double Bucket2Limit { get; init => field = Guard.Positive(value, nameof(Bucket2Limit)); } = 30e9;

    /// <summary>
    /// The smallest event that enters the annual losses; 20,000 by default. A supervisor may raise it to 100,000 in
    /// buckets 2 and 3.
    /// </summary>
    public double LossThreshold { get; init => field = Guard.NonNegative(value, nameof(LossThreshold)); } = 20_000;

    /// <summary>The discretion to let losses move a bucket-1 bank's multiplier, which is otherwise 1.</summary>
    public bool UseLossesInBucket1 { get; init; }

    /// <summary>The discretion to set the multiplier to 1 for every bank.</summary>
    public bool MultiplierIsOne { get; init; }

    /// <summary>The discretion to use a multiplier above 1 even when it rests on fewer than five years.</summary>
    public bool UseShortHistoryAboveOne { get; init; }

    /// <summary>Capital from annual losses that are already totalled.</summary>
    /// <param name="businessIndicator">The <see cref="BusinessIndicator.Value"/>.</param>
    /// <param name="annualLosses">Net losses by year, oldest first, with 0 for an empty year. The last ten count.
    /// A year is negative when its recoveries exceed its losses.</param>
    /// <exception cref="ArgumentException">The indicator is negative, a figure is not finite, or the limits cross.</exception>
    public Basel3Capital Calculate(double businessIndicator, ReadOnlySpan<double> annualLosses) =>
        FromAnnualLosses(businessIndicator, annualLosses, annualLosses.Length);

    /// <summary>Capital with the annual losses taken from events. Those left out are counted in the warnings.</summary>
    /// <param name="businessIndicator">The <see cref="BusinessIndicator.Value"/>.</param>
    /// <param name="events">
    /// Events by accounting date, each net of its own recoveries. An <see cref="ILossLedger"/> has each booking and insurance
    /// recovery counted in its own year, and the threshold tested on the event's net total within the window.
    /// </param>
    /// <param name="window">
    /// Whole accounting years; by default, the calendar years that the usable events span. A first or last one in most of
    /// which nothing was recorded is then flagged, and counts only in part towards the five years that are needed.
    /// </param>
    /// <exception cref="ArgumentException">An amount is not finite, or the window is not a whole number of years.</exception>
    public Basel3Capital Calculate(double businessIndicator, IEnumerable<LossEvent> events, ObservationWindow? window = null)
    {
        if (window is not null && !double.IsInteger(window.Years))
            throw new ArgumentException($"window must be a whole number of years, but is {window}.", nameof(window));
        window = window?.LastYears(LongestHistory);
        BookedLosses? booked = BookedLosses.Of(Guard.NotNull(events), window, LossThreshold, LongestHistory);
        var screen = new EventScreen(
            booked?.NetEvents ?? events,
            _ => (_, _) => LossThreshold,
            window,
            span => booked?.Window ?? span.CalendarYears.LastYears(LongestHistory));

        double[] annualLosses = new double[(int)screen.Window.Years];
        for (int i = 0; i < screen.Events.Count; i++)
        {
            if (!screen.Counts(i)) continue;
            foreach ((DateOnly date, double amount) in booked?.EntriesOf(i) ?? [(screen.Events[i].Date, screen.Events[i].Amount)])
                annualLosses[Math.Min(screen.Window.YearOf(date), annualLosses.Length - 1)] += amount;
        }

        RecordingSpan? recording = booked is null ? screen.Recording : booked.Recording;
        double yearsOfData = window is null && recording is not null ? Math.Max(1, recording.Years) : annualLosses.Length;
        Basel3Capital capital = FromAnnualLosses(businessIndicator, annualLosses, yearsOfData);
        return capital with { Window = screen.Window, Warnings = [.. screen.Warnings(), .. capital.Warnings] };
    }

    private Basel3Capital FromAnnualLosses(double businessIndicator, ReadOnlySpan<double> annualLosses, double yearsOfData)
    {
        Guard.NonNegative(businessIndicator);
        if (Bucket2Limit <= Bucket1Limit)
            throw Guard.OutOfRange(nameof(Bucket2Limit), Bucket2Limit, $"exceed {nameof(Bucket1Limit)}");
        for (int i = 0; i < annualLosses.Length; i++)
        {
            if (!double.IsFinite(annualLosses[i])) throw Guard.BadElement(nameof(annualLosses), i, annualLosses[i], "be finite");
        }

        double[] used = [.. annualLosses[Math.Max(0, annualLosses.Length - LongestHistory)..]];
        int bucket = businessIndicator <= Bucket1Limit ? 1 : businessIndicator <= Bucket2Limit ? 2 : 3;
        double component = (0.12 * businessIndicator) + (0.03 * Math.Max(businessIndicator - Bucket1Limit, 0))
            + (0.03 * Math.Max(businessIndicator - Bucket2Limit, 0));
        bool isShort = yearsOfData < ObservationWindow.ShortestRegulatoryYears;
        double lossComponent = 15 * Math.Max(0, used.Sum(loss => loss / (isShort ? yearsOfData : used.Length)));

        bool lossesCount = !MultiplierIsOne && component > 0 && (bucket > 1 || UseLossesInBucket1);
        double multiplier = lossesCount ? Math.Log(Math.E - 1 + Math.Pow(lossComponent / component, 0.8)) : 1;
        if (isShort) multiplier = UseShortHistoryAboveOne ? Math.Max(multiplier, 1) : 1;
        return new()
        {
            Bucket = bucket,
            BusinessIndicatorComponent = component,
            LossComponent = lossComponent,
            InternalLossMultiplier = multiplier,
            AnnualLosses = used,
            Warnings = lossesCount && isShort
                ? [new(WarningCodes.ShortHistory, Invariant($"There are {yearsOfData:0.##} years of losses, not five, ")
                    + $"so the multiplier is {(UseShortHistoryAboveOne ? "at least " : "")}1.")]
                : [],
        };
    }
}
