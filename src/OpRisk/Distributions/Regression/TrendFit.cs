using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>Next year's frequency, with the constant rate and the trend's rate side by side.</summary>
public sealed class TrendFit : FitResult<IFrequency>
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

    /// <summary>
    /// Next year's frequency at a mean drawn from its lognormal error, for an interval. Resampling counts from the
    /// model would not do: they would have no trend.
    /// </summary>
    internal IFrequency Redraw(Random random)
    {
        double relativeError = Parameters[0].StandardError is { } error && Model.Mean > 0 ? error / Model.Mean : 0;
        return WithMean(Model, Model.Mean * Math.Exp(relativeError * Draw.Normal(random)));
    }

    internal static IFrequency WithMean(IFrequency counts, double mean)
    {
        mean = Math.Min(mean, PoissonFrequency.LargestMean);
        return counts is NegativeBinomialFrequency wide
            ? new NegativeBinomialFrequency(mean, wide.Size)
            : new PoissonFrequency(mean);
    }
}
