namespace OpRisk.Distributions;

/// <summary>A frequency that is the same in every year.</summary>
internal sealed class ConstantRateModel(IFrequencyEstimator estimator, LossHistory history, FitResult<IFrequency> fit)
    : FrequencyModel(fit, new("Time", "Where a cell has one rate, its frequency and severity are taken as constant over time."))
{
    private const double MostEventsInAYear = 1e9;

    public override IEnumerable<ModelWarning?> Warnings =>
        [.. Fit.Warnings, estimator.IsGiven ? null : TrendRule.WarningForConstantRate(history.Counts, history.Years)];

    /// <summary>The same estimator on counts drawn from its fit.</summary>
    public override IFrequency Resample(Random random) =>
        estimator.Fit([.. history.Years.Select(years => DrawCount(random, years))], history.Years).Model;

    private int DrawCount(Random random, double years)
    {
        IFrequency yearly = Fit.Model;
        double count = yearly.Scaled(years, years)?.Sample(random) ?? Math.Round(years * yearly.Sample(random));
        return (int)Math.Min(MostEventsInAYear, count);
    }
}
