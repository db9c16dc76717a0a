namespace OpRisk.Distributions;

/// <summary>Next year's frequency, with the constant rate and the trend's rate side by side.</summary>
public class TrendFit : FitResult<IFrequency>
{
    /// <summary>Whether <see cref="FitResult{TModel}.Model"/> rests on the trend.</summary>
    public required bool FollowsTrend { get; init; }

    /// <summary>The losses a year over all of the past.</summary>
    public required double ConstantRate { get; init; }

    /// <summary>The trend's forecast of next year's losses; null when no trend can be fitted.</summary>
    public double? TrendRate { get; init; }

    /// <summary>The standard error of <see cref="TrendRate"/>, which allows for overdispersion.</summary>
    public double? TrendRateStandardError { get; init; }

    /// <summary>The trend's change from one year to the next, such as 0.05 for a rise of 5%.</summary>
    public double? Growth { get; init; }

    /// <summary>The p-value of the <see cref="TrendTest"/>.</summary>
    public double? PValue { get; init; }

    /// <summary>The mean count of each past period under the model that was chosen.</summary>
    public required IReadOnlyList<double> FittedCounts { get; init; }

    internal virtual MethodNote Method => new(
        "Time",
        "A cell's yearly counts are tested for a trend. Where one is followed, the frequency is next year's "
        + "forecast, and not the past mean. The severity is taken as constant over time.");
}
