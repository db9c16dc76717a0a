namespace OpRisk.Distributions;

/// <summary>
/// The log-linear trend of yearly counts and its forecast for next year. The mean comes from the Poisson fit, which is
/// consistent whatever the dispersion; only the spread about it comes from the negative binomial one.
/// </summary>
internal sealed class YearlyTrend(int[] counts, CountPeriods past, CountRegressionFit fit, CountForecast forecast)
{
    private static readonly CountPeriods OneYear = new([1.0]);

    public double Rate => forecast.Mean;

    public double StandardError => forecast.StandardError;

    public double Growth => Math.Exp(fit.Parameters[1].Value) - 1;

    public double PValue => fit.TrendTest?.PValue ?? 1;

    public IReadOnlyList<double> FittedCounts => fit.FittedCounts;

    public IReadOnlyList<ModelWarning> Warnings => forecast.Warnings;

    /// <summary>The trend, as the start of a warning.</summary>
    public string Finding =>
        Invariant($"The yearly counts {(Growth > 0 ? "rise" : "fall")} by {100 * Math.Abs(Growth):0.#}% a year ")
        + (PValue < 0.001 ? "(p < 0.001)." : Invariant($"(p = {PValue:0.###})."));

    /// <summary>The periods of <see cref="IFrequencyEstimator.Fit"/>, where no lengths mean whole years.</summary>
    public static double[] Lengths(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) =>
        years.IsEmpty ? [.. Enumerable.Repeat(1.0, counts.Length)] : years.ToArray();

    public static Outcome<YearlyTrend> Fit(int[] counts, CountPeriods past, CountPeriods nextYear)
    {
        Outcome<CountRegressionFit> fit = new CountRegression().TryFit(counts, past);
        if (fit.IsRefused) return fit.Refusal;
        return fit.Value.TryForecast(nextYear).Select(forecast => new YearlyTrend(counts, past, fit.Value, forecast));
    }

    /// <summary>The trend in time alone; null when there is none to fit.</summary>
    public static YearlyTrend? Of(int[] counts, double[] years) =>
        counts.Length <= CountPeriods.MostPeriods ? Fit(counts, new(years), OneYear).Value : null;

    /// <summary>Next year's counts at this mean, as dispersed as the past ones are about the trend.</summary>
    public FitResult<IFrequency> NextYear(double mean)
    {
        var wider = new CountRegression { Family = CountFamily.NegativeBinomial };
        double size = wider.TryFit(counts, past).Value?.ThetaAlong(OneYear) ?? double.PositiveInfinity;
        double? error = Rate > 0 ? StandardError * (mean / Rate) : null;
        var rate = new ParameterEstimate(nameof(IFrequency.Mean), mean, error);
        return size < NegativeBinomialFrequency.LargestSize
            ? new()
            {
                Model = new NegativeBinomialFrequency(mean, Math.Max(size, NegativeBinomialFrequency.SmallestSize)),
                SampleSize = counts.Length,
                Parameters = [rate, new(nameof(NegativeBinomialFrequency.Size), size)],
            }
            : new() { Model = new PoissonFrequency(mean), SampleSize = counts.Length, Parameters = [rate] };
    }

    /// <summary>A chosen frequency, with the trend, if there is one, beside it.</summary>
    public static TrendFit Beside(
        YearlyTrend? trend, FitResult<IFrequency> chosen, bool followsTrend, double constantRate,
        IEnumerable<double> fittedCounts, IEnumerable<ModelWarning> warnings) => new()
        {
            Model = chosen.Model,
            SampleSize = chosen.SampleSize,
            Parameters = chosen.Parameters,
            Covariance = chosen.Covariance,
            Warnings = [.. warnings, .. chosen.Warnings],
            FollowsTrend = followsTrend,
            ConstantRate = constantRate,
            TrendRate = trend?.Rate,
            TrendRateStandardError = trend?.StandardError,
            Growth = trend?.Growth,
            PValue = trend?.PValue,
            FittedCounts = [.. fittedCounts],
        };
}
