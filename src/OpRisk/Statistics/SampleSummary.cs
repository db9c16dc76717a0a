using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>
/// The descriptive statistics of a sample. Its quartiles interpolate, as R's and numpy's do by default (type 7).
/// </summary>
public sealed record SampleSummary
{
    internal SampleSummary() { }

    /// <summary>The number of values.</summary>
    public required int SampleSize { get; init; }

    /// <summary>The mean.</summary>
    public required double Mean { get; init; }

    /// <summary>The standard deviation, with divisor n − 1.</summary>
    public required double StandardDeviation { get; init; }

    /// <summary>The adjusted skewness G₁, as in SAS and Excel; null for a constant sample or under three values.</summary>
    public double? Skewness { get; init; }

    /// <summary>The adjusted excess kurtosis G₂, as in SAS and Excel; null for a constant sample or under four values.</summary>
    public double? ExcessKurtosis { get; init; }

    /// <summary>The least value.</summary>
    public required double Minimum { get; init; }

    /// <summary>The 25% quantile.</summary>
    public required double LowerQuartile { get; init; }

    /// <summary>The median.</summary>
    public required double Median { get; init; }

    /// <summary>The 75% quantile.</summary>
    public required double UpperQuartile { get; init; }

    /// <summary>The largest value.</summary>
    public required double Maximum { get; init; }

    /// <summary>The most frequent value, or the least of several; null when no value repeats.</summary>
    public double? Mode { get; init; }

    /// <summary>The total.</summary>
    public double Sum => Mean * SampleSize;

    /// <summary>The variance, with divisor n − 1.</summary>
    public double Variance => StandardDeviation * StandardDeviation;

    /// <summary>The standard deviation over the mean; null when the mean is 0.</summary>
    public double? CoefficientOfVariation => Mean == 0 ? null : StandardDeviation / Mean;

    /// <summary>The distance between the quartiles.</summary>
    public double InterquartileRange => UpperQuartile - LowerQuartile;

    /// <summary>Summarises at least two finite values.</summary>
    public static SampleSummary Of(ReadOnlySpan<double> sample)
    {
        var sorted = new SortedSample(sample, minimumCount: 2);
        var moments = CentralMoments.Of(sorted.Values);
        (double mode, int repeats) = sorted.MostFrequent();
        double n = sample.Length;
        bool varies = repeats < n;
        return new()
        {
            SampleSize = sample.Length,
            Mean = moments.Mean,
            StandardDeviation = moments.SampleDeviation(sample.Length),
            Skewness = varies && n > 2 ? moments.Skewness * Math.Sqrt(n * (n - 1)) / (n - 2) : null,
            ExcessKurtosis = varies && n > 3 ? (((n + 1) * (moments.Kurtosis - 3)) + 6) * (n - 1) / ((n - 2) * (n - 3)) : null,
            Minimum = sorted.Values[0],
            LowerQuartile = sorted.Quantile(0.25),
            Median = sorted.Quantile(0.5),
            UpperQuartile = sorted.Quantile(0.75),
            Maximum = sorted.Values[^1],
            Mode = repeats > 1 ? mode : null,
        };
    }
}
