namespace OpRisk.Statistics;

/// <summary>The figures of Tukey's box plot, on type-7 quartiles.</summary>
public sealed class BoxPlot
{
    internal BoxPlot() { }

    /// <summary>The least value within 1.5 interquartile ranges of the box.</summary>
    public required double LowerWhisker { get; init; }

    /// <summary>The 25% quantile.</summary>
    public required double LowerQuartile { get; init; }

    /// <summary>The median.</summary>
    public required double Median { get; init; }

    /// <summary>The 75% quantile.</summary>
    public required double UpperQuartile { get; init; }

    /// <summary>The largest value within 1.5 interquartile ranges of the box.</summary>
    public required double UpperWhisker { get; init; }

    /// <summary>The values beyond the whiskers, in ascending order.</summary>
    public required IReadOnlyList<double> Outliers { get; init; }

    /// <summary>The box plot of at least one finite value.</summary>
    public static BoxPlot Of(ReadOnlySpan<double> sample)
    {
        var sorted = new SortedSample(sample, minimumCount: 1);
        double[] values = sorted.Values;
        double lower = sorted.Quantile(0.25), upper = sorted.Quantile(0.75), reach = 1.5 * (upper - lower);
        int first = Array.FindIndex(values, x => x >= lower - reach), last = Array.FindLastIndex(values, x => x <= upper + reach);
        return new()
        {
            // A whisker never ends inside the box, which an interpolated quartile could otherwise cause.
            LowerWhisker = Math.Min(values[first], lower),
            LowerQuartile = lower,
            Median = sorted.Quantile(0.5),
            UpperQuartile = upper,
            UpperWhisker = Math.Max(values[last], upper),
            Outliers = [.. values.AsSpan(0, first), .. values.AsSpan(last + 1)],
        };
    }
}
