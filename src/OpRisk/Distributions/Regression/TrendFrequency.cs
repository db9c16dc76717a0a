namespace OpRisk.Distributions;

/// <summary>
/// Next year's frequency from the log-linear trend of the yearly counts, whether or not that trend is significant.
/// <see cref="TrendRule"/> follows a trend only when the evidence supports it.
/// </summary>
public sealed record TrendFrequency : IFrequencyEstimator
{
    /// <summary>
    /// A business volume, to which the rate is proportional: one for each year of the window, and last of all next
    /// year's. A part-year takes the volume of a whole one. By default none.
    /// </summary>
    public IReadOnlyList<double>? Volumes
    {
        get;
        init => field = value is null ? null : CountPeriods.PositiveCopy(value, nameof(Volumes));
    }

    /// <summary>Covariates, each with a value for each year of the window, and last of all next year's.</summary>
    public IReadOnlyList<Covariate> Covariates
    {
        get;
        init => field = Covariate.Checked(value, nameof(Covariates));
    } = [];

    /// <summary>
    /// Forecasts the year after the last period: Poisson, or negative binomial if the counts are overdispersed.
    /// </summary>
    /// <param name="counts">
    /// The number of losses in each period, from the earliest, with a 0 for every empty one.
    /// </param>
    /// <param name="years">The length of each period in years; leave it empty when each is one year.</param>
    /// <exception cref="ArgumentException">
    /// The periods are too few, columns are collinear, or every event lies in the first or the last period.
    /// </exception>
    public TrendFit Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default)
    {
        var sample = new CountSample(counts, years);
        double[] lengths = YearlyTrend.Lengths(counts, years);
        RequireNextYear(Volumes?.Count, nameof(Volumes), counts.Length);
        foreach (Covariate each in Covariates) RequireNextYear(each.Values.Count, each.Name, counts.Length);
        if (sample.Rate == 0)
            return YearlyTrend.Beside(null, sample.FitPoisson(), followsTrend: false, 0, new double[counts.Length], []);

        YearlyTrend trend =
            YearlyTrend.Fit(counts.ToArray(), Periods(lengths, first: 0), Periods([1], first: counts.Length)).OrThrow();
        List<ModelWarning> warnings = [.. trend.Warnings];
        double events = sample.Rate * sample.Years;
        if (Math.Round(events) < TrendRule.LeastEvents)
            warnings.Add(new(WarningCodes.SmallSample, Invariant($"The trend rests on only {events:F0} events.")));
        return YearlyTrend.Beside(trend, trend.NextYear(trend.Rate), true, sample.Rate, trend.FittedCounts, warnings);
    }

    FitResult<IFrequency> IFrequencyEstimator.Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) =>
        Fit(counts, years);

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(TrendFrequency? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    IFrequencyEstimator IFrequencyEstimator.ForFirstYears(int years) => new TrendFrequency
    {
        Volumes = Volumes?.Take(years + 1).ToArray(),
        Covariates = [.. Covariates.Select(covariate => covariate.Slice(0, years + 1))],
    };

    private static void RequireNextYear(int? values, string name, int years)
    {
        if (values is null || values == years + 1) return;
        throw new ArgumentException(
            Invariant($"'{name}' has {values} values, but needs {years + 1}: ")
            + Invariant($"one for each of {years} years, then next year's."));
    }

    private CountPeriods Periods(double[] lengths, int first) => new(lengths)
    {
        Volumes = Volumes?.Skip(first).Take(lengths.Length).ToArray(),
        Covariates = [.. Covariates.Select(covariate => covariate.Slice(first, lengths.Length))],
    };
}
