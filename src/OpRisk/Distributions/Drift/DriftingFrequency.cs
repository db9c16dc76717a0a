namespace OpRisk.Distributions;

/// <summary>
/// Next year's frequency from a level that drifts: recent years count for more, by as much as the past shows the level to move.
/// It never switches method. In a capital run each loss weighs by its amount up to a cap, so fees and refunds hardly count, and
/// amounts that grow do. Cells that learn their tails from each other also learn how fast the bank grows.
/// </summary>
public sealed record DriftingFrequency : IFrequencyEstimator
{
    // Too little capital is the worse error, so a level below the past mean is followed only to this power.
    private const double FallFollowed = 0.8;

    // Below this share of the past mean, the losses may have stopped being recorded.
    private const double SteepFall = 0.5;

    // A period that ended less than this many years ago may still lack losses that are dated by occurrence.
    private const double BookingYears = 1.5;

    // A smaller move is not worth a note.
    private const double NotableFactor = 1.25;

    /// <summary>Forecasts the year after the last period, with every loss counting alike.</summary>
    /// <param name="counts">The number of losses in each period, from the earliest, with a 0 for every empty one.</param>
    /// <param name="years">The length of each period in years; leave it empty when each is one year.</param>
    /// <exception cref="ArgumentException">There is no period, a count is negative, or a length is not positive.</exception>
    public DriftFit Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default) =>
        Forecast(new CountSample(counts, years), new(counts.ToArray(), YearlyTrend.Lengths(counts, years)), []);

    FitResult<IFrequency> IFrequencyEstimator.Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) => Fit(counts, years);

    FrequencyModel IFrequencyEstimator.FitCell(LossHistory history, IEnumerable<LossHistory> others)
    {
        DriftFit fit = Forecast(new CountSample(history.Counts, history.Years), history, others);
        return new(fit, fit.Method);
    }

    private static DriftFit Forecast(CountSample sample, LossHistory history, IEnumerable<LossHistory> others)
    {
        if (sample.Rate == 0) return Empty(sample);
        WeightedCounts weighted = history.Weighted;
        WeightedCounts? ofBank = weighted.OfOthers(others.Select(other => other.Weighted));
        LevelForecast Without(int unbooked) => new(weighted, ofBank is null ? null : new(ofBank, null, unbooked), unbooked);

        // The highest forecast is taken, so that a rise in the periods that may still be booking is followed, and no fall.
        LevelForecast[] forecasts = [.. Enumerable.Range(0, 1 + PeriodsStillBooking(history)).Select(Without)];
        LevelForecast forecast = forecasts.MaxBy(each => each.Level)!;
        double factor = forecast.Level / weighted.Rate;
        if (factor < 1) factor = Math.Pow(factor, FallFollowed);
        double mean = Math.Min(factor * sample.Rate, PoissonFrequency.LargestMean);
        double size = Math.Max(1 / forecast.Variation, NegativeBinomialFrequency.SmallestSize);
        double error = mean * Math.Sqrt(forecast.Doubt);
        double lossesPerCount = sample.Rate / weighted.Rate;
        return new()
        {
            Model = new NegativeBinomialFrequency(mean, size),
            SampleSize = sample.Periods,
            Parameters =
            [
                new(nameof(IFrequency.Mean), mean, error),
                new(nameof(NegativeBinomialFrequency.Size), size),
            ],
            ConstantRate = sample.Rate,
            FollowsTrend = IsNotable(factor),
            TrendRate = mean,
            TrendRateStandardError = error,
            Growth = Math.Exp(forecast.Growth) - 1,
            FittedCounts = [.. forecast.Past.Zip(weighted.Years, (level, years) => lossesPerCount * level * years)],
            WeightedCounts = [.. weighted.Counts.Select((count, year) => lossesPerCount * count / RecordedShare(year))],
            Cap = weighted.Cap,
            Warnings = [.. Warnings(factor, forecast, forecasts[0])],
        };

        double RecordedShare(int year) => weighted.Exposures[year] / weighted.Years[year];
    }

    /// <summary>At least half of the periods are always kept.</summary>
    private static int PeriodsStillBooking(LossHistory history) => history.IsDatedByOccurrence
        ? Enumerable.Range(0, history.Years.Length / 2).Count(later => history.Years[^later..].Sum() < BookingYears)
        : 0;

    private static bool IsNotable(double factor) => factor is <= 1 / NotableFactor or >= NotableFactor;

    private static DriftFit Empty(CountSample sample) => new()
    {
        Model = new PoissonFrequency(0),
        SampleSize = sample.Periods,
        Parameters = [new(nameof(IFrequency.Mean), 0)],
        ConstantRate = 0,
        FollowsTrend = false,
        WeightedCounts = new double[sample.Periods],
        FittedCounts = new double[sample.Periods],
    };

    private static IEnumerable<ModelWarning> Warnings(double factor, LevelForecast forecast, LevelForecast asBooked)
    {
        if (forecast != asBooked && (asBooked.LateBooking > 0.5 || forecast.Level > NotableFactor * asBooked.Level))
        {
            yield return new(
                WarningCodes.ThinLastYear,
                "The last periods have far fewer losses than those before them. Losses that are dated by occurrence are booked "
                + "late, so the frequency does not follow that fall.");
        }
        else if (forecast.LateBooking > 0.5)
        {
            yield return new(
                WarningCodes.ThinLastYear,
                "The last year has far fewer losses than those before it. They may not all be booked yet, so the frequency "
                + "follows that fall only in part.");
        }

        if (!IsNotable(factor)) yield break;
        string advice = factor < SteepFall ? " If losses are no longer recorded in full, capital is too low." : "";
        yield return new(
            WarningCodes.TrendFollowed,
            Invariant($"The level of losses has {(factor > 1 ? "risen" : "fallen")}: next year's is {factor:0.0#} times ")
            + $"the past mean.{advice}")
        {
            Weight = factor < SteepFall ? WarningWeight.Caution : WarningWeight.Note,
        };
    }
}
