using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Follows the trend of the yearly counts when the <see cref="TrendTest"/> finds one, and is otherwise
/// <see cref="DispersionRule"/>. Its safeguards are ours: a trend needs 20 events; a fall needs stronger evidence than
/// a rise; empty first or last years are taken for a gap in recording; and the forecast stays near the rates observed.
/// </summary>
public sealed record TrendRule : IFrequencyEstimator
{
    /// <summary>With fewer events, a false alarm would more than double the rate.</summary>
    internal const int LeastEvents = 20;

    // Chance alone hardly ever leaves years empty in which this many events were due.
    private const int LeastDueInAGap = 15;

    // A step in the counts, as when a firm is bought, looks like steep growth. Real growth is seldom faster than this.
    private const double LargestYearlyFactor = 1.5;

    // A fall is limited by the rate of several years, since the latest losses are often booked late.
    private const int RecentPeriods = 3;

    // The rate of a shorter part-year is too noisy to set a limit.
    private const double ShortestPeriod = 0.5;

    /// <summary>The p-value below which a rise is followed, strictly between 0 and 1; 0.05 by default.</summary>
    public double Significance { get; init => field = Guard.Level(value, nameof(Significance)); } = 0.05;

    /// <summary>
    /// The p-value below which a fall is followed; 0.01 by default, as too little capital is the worse error.
    /// </summary>
    public double FallSignificance { get; init => field = Guard.Probability(value, nameof(FallSignificance)); } = 0.01;

    /// <inheritdoc cref="IFrequencyEstimator.Fit"/>
    public TrendFit Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default)
    {
        double constantRate = new CountSample(counts, years).Rate;
        var all = new History(counts.ToArray(), YearlyTrend.Lengths(counts, years));
        YearlyTrend? trend = all.Trend();
        bool rises = trend is null ? all.Counts[^1] == all.Events : IsFound(trend, all) && trend.Growth > 0;
        int skipped = rises && all.Events >= LeastEvents ? PeriodsBeforeRecording(all) : 0;
        if (skipped == 0) return Choose(all, trend, constantRate, skipped, []);

        History recorded = all.From(skipped);
        var late = new ModelWarning(
            WarningCodes.LateStart,
            "The first years are empty, as if recording began late. The frequency rests on the last "
            + Invariant($"{recorded.Years.Sum():0.##} years, with {recorded.Rate:G4} losses a year; ")
            + Invariant($"all years have {constantRate:G4}."));
        return Choose(recorded, recorded.Trend(), constantRate, skipped, [late]);
    }

    FitResult<IFrequency> IFrequencyEstimator.Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) =>
        Fit(counts, years);

    /// <summary>
    /// The warning for a constant rate that was fitted to counts with a trend; null when they have none.
    /// </summary>
    internal static ModelWarning? WarningForConstantRate(ReadOnlySpan<int> counts, ReadOnlySpan<double> years)
    {
        var all = new History(counts.ToArray(), YearlyTrend.Lengths(counts, years));
        return all.Trend() is { } trend && new TrendRule().IsFound(trend, all)
            ? NotFollowed(trend, all, "To follow it, use DriftingFrequency.")
            : null;
    }

    private static ModelWarning NotFollowed(YearlyTrend trend, History history, string advice) => new(
        WarningCodes.Trend,
        Invariant($"{trend.Finding} The model has their mean, {history.Rate:G4} losses a year, ")
        + Invariant($"where the trend gives {trend.Rate:G4} for next year. {advice}"));

    /// <summary>
    /// The empty first periods, if too many events were due in them, and the part-recorded one that follows.
    /// </summary>
    private static int PeriodsBeforeRecording(History all)
    {
        int empty = Array.FindIndex(all.Counts, count => count > 0);
        // A rate needs a whole year behind it.
        while (empty > 0 && all.From(empty).Years.Sum() < 1) empty--;
        History since = all.From(empty);
        if (since.Rate * all.Years[..empty].Sum() < LeastDueInAGap) return 0;
        return since.From(1) is var later && later.Years.Sum() >= 1 && later.Rate > since.Rate ? empty + 1 : empty;
    }

    private static bool StopsEarly(History history)
    {
        int recorded = Array.FindLastIndex(history.Counts, count => count > 0) + 1;
        return history.Events / history.Years[..recorded].Sum() * history.Years[recorded..].Sum() >= LeastDueInAGap;
    }

    private static double Limited(YearlyTrend trend, History history)
    {
        double busiest = history.Counts.Select((count, i) => count / Math.Max(history.Years[i], ShortestPeriod)).Max();
        double recent = history.From(Math.Max(0, history.Counts.Length - RecentPeriods)).Rate;
        return trend.Growth > 0
            ? Math.Min(trend.Rate, LargestYearlyFactor * Math.Max(busiest, recent))
            : Math.Max(trend.Rate, Math.Min(recent, history.Rate) / LargestYearlyFactor);
    }

    private bool IsFound(YearlyTrend trend, History history) =>
        history.Events >= LeastEvents && trend.PValue < Significance;

    private TrendFit Choose(
        History history, YearlyTrend? trend, double constantRate, int skipped, List<ModelWarning> warnings)
    {
        if (trend is not null && IsFound(trend, history))
        {
            string? objection =
                trend.Growth > 0 ? null
                : StopsEarly(history) ? "The last years are empty: if the risk has gone, fix the cell's frequency."
                : trend.PValue >= FallSignificance ? Invariant($"A fall is followed only below p = {FallSignificance}.")
                : null;
            if (objection is null) return Follow(trend);
            warnings.Add(NotFollowed(trend, history, objection));
        }

        IEnumerable<double> level = new double[skipped].Concat(history.Years.Select(years => years * history.Rate));
        return YearlyTrend.Beside(
            trend, new DispersionRule().Fit(history.Counts, history.Years), false, constantRate, level, warnings);

        TrendFit Follow(YearlyTrend found)
        {
            double rate = Limited(found, history);
            string limit =
                rate == found.Rate ? "" : Invariant($" The trend's {found.Rate:G4} is too far from any seen.");
            warnings.Add(new(
                WarningCodes.TrendFollowed,
                Invariant($"{found.Finding} The model has {rate:G4} losses next year, not their mean of ")
                + Invariant($"{history.Rate:G4}.{limit}")));
            IEnumerable<double> fitted = new double[skipped].Concat(found.FittedCounts);
            return YearlyTrend.Beside(found, found.NextYear(rate), true, constantRate, fitted, warnings);
        }
    }

    private sealed record History(int[] Counts, double[] Years)
    {
        public double Events => Counts.Sum(count => (double)count);

        public double Rate => Events / Years.Sum();

        public History From(int period) => new(Counts[period..], Years[period..]);

        public YearlyTrend? Trend() => YearlyTrend.Of(Counts, Years);
    }
}
