using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>Checked counts with the lengths of their periods, and the likelihoods that the frequency estimators share.</summary>
internal sealed class CountSample
{
    private readonly (double Count, double Years)[] periods;

    public CountSample(ReadOnlySpan<int> counts, ReadOnlySpan<double> years)
    {
        if (counts.IsEmpty) throw new ArgumentException("counts is empty; it needs at least 1 period.", nameof(counts));
        if (!years.IsEmpty) Guard.SameLength(counts.Length, years.Length, nameof(counts), nameof(years));
        periods = new (double, double)[counts.Length];
        for (int i = 0; i < counts.Length; i++)
        {
            if (counts[i] < 0) throw Guard.BadElement(nameof(counts), i, counts[i], "be 0 or more");
            periods[i] = (counts[i], years.IsEmpty ? 1 : years[i]);
            if (periods[i].Years is not (>= 1e-6 and <= 1e6))
                throw Guard.BadElement(nameof(years), i, years[i], "lie in [1e-6, 1e6]");
        }

        Years = periods.Sum(period => period.Years);
        Rate = periods.Sum(period => period.Count) / Years;
        if (Rate > PoissonFrequency.LargestMean)
            throw new ArgumentException(
                Invariant($"counts average {Rate:G3} a year; the limit is {PoissonFrequency.LargestMean:N0}."), nameof(counts));
    }

    public int Periods => periods.Length;

    public double Years { get; }

    /// <summary>The maximum-likelihood mean under both distributions.</summary>
    public double Rate { get; }

    /// <summary>
    /// Whether the likelihood rises from the Poisson limit. For whole years: whether the variance (divisor n) exceeds the mean.
    /// </summary>
    public bool IsOverdispersed => periods.Sum(p => (Math.Pow(p.Count - (Rate * p.Years), 2) - p.Count) / p.Years) > 1e-9 * Rate;

    /// <summary>The counts' variance over the Poisson one: Pearson's χ² for each degree of freedom.</summary>
    public double Dispersion =>
        periods.Sum(p => Math.Pow(p.Count - (Rate * p.Years), 2) / (Rate * p.Years)) / (Periods - 1);

    public double PoissonLogLikelihood => periods.Sum(p => PoissonFrequency.ProbabilityLn(p.Count, Rate * p.Years));

    /// <summary>
    /// A period of t years has mean λt and size rt, so that independent periods add up to the yearly distribution.
    /// </summary>
    public double NegativeBinomialLogLikelihood(double size) =>
        periods.Sum(p => NegativeBinomialFrequency.ProbabilityLn(p.Count, Rate * p.Years, size * p.Years));

    public LikelihoodFit<IFrequency> FitPoisson(params ModelWarning[] warnings) => new()
    {
        Model = new PoissonFrequency(Rate),
        SampleSize = Periods,
        LogLikelihood = PoissonLogLikelihood,
        Parameters = [new(nameof(IFrequency.Mean), Rate, Rate > 0 ? Math.Sqrt(Rate / Years) : null)],
        Covariance = Rate > 0 ? [[Rate / Years]] : null,
        Warnings = warnings,
    };
}
