using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>The losses that a frequency is fitted to.</summary>
/// <param name="counts">The number of losses in each year.</param>
/// <param name="years">The length of each year: 1 for all but perhaps the last.</param>
internal sealed class LossHistory(int[] counts, double[] years)
{
    public int[] Counts => counts;

    public double[] Years => years;

    /// <summary>The counts with each loss weighted by its amount.</summary>
    public WeightedCounts Weighted => field ??= WeightedCounts.Of(this);

    /// <summary>The amounts, in ascending order; empty if only the counts are known.</summary>
    public ReadOnlyMemory<double> Losses { get; init; }

    /// <summary>The year of the loss at a position.</summary>
    public Func<int, int> YearOf { get; init; } = _ => 0;

    /// <summary>
    /// What higher collection thresholds hid, which the counts include and the amounts do not; null if nothing.
    /// </summary>
    public UnrecordedLosses? Unrecorded { get; init; }

    /// <summary>Whether the last periods may lack losses that have yet to be booked.</summary>
    public bool IsDatedByOccurrence { get; init; }
}

/// <summary>The allowance for collection thresholds that differ.</summary>
/// <param name="Completed">The amounts as the lowest threshold would have recorded them, in ascending order.</param>
/// <param name="RecordedShares">The share of each year's losses that was recorded, by some weight of their amounts.</param>
internal sealed record UnrecordedLosses(double[] Completed, Func<Func<double, double>, double[]> RecordedShares);

/// <summary>
/// A cell's fitted frequency, with the doubt about it. The engine knows frequencies only through this class, whose own
/// behaviour suits a forecast of next year's rate.
/// </summary>
internal class FrequencyModel(FitResult<IFrequency> fit, MethodNote method)
{
    public FitResult<IFrequency> Fit => fit;

    public MethodNote Method => method;

    /// <summary>The fit's warnings, and what the history says against it.</summary>
    public virtual IEnumerable<ModelWarning?> Warnings => fit.Warnings;

    /// <summary>
    /// A draw from the posterior. For n Poisson events this is Jeffreys', Gamma(n + ½)/years.
    /// </summary>
    public IFrequency DrawRate(Random random)
    {
        IFrequency fitted = fit.Model;
        double events = EquivalentEvents();
        if (!double.IsNormal(events)) return fitted;
        return fitted.Scaled(Math.Exp(Draw.GammaLn(random, events + 0.5)) / events) ?? fitted;
    }

    /// <summary>A bootstrap's replicate. Counts drawn from next year's frequency would have no past to fit.</summary>
    public virtual IFrequency Resample(Random random) => DrawRate(random);

    /// <summary>
    /// Next year's counts with the doubt about their rate: the negative binomial of the same mean and variance.
    /// </summary>
    public IFrequency Predictive()
    {
        IFrequency fitted = fit.Model;
        double events = EquivalentEvents();
        if (!double.IsNormal(events) || fitted.Scaled(1) is null) return fitted;
        double variation = fitted is NegativeBinomialFrequency { Size: var known } ? 1 / known : 0;
        double size = 1 / (variation + ((1 + variation) / events));
        return new NegativeBinomialFrequency(
            fitted.Mean, Math.Clamp(size, NegativeBinomialFrequency.SmallestSize, NegativeBinomialFrequency.LargestSize));
    }

    /// <summary>The number of Poisson events that would give the rate's standard error; not finite for a given rate.</summary>
    private double EquivalentEvents()
    {
        var rate = fit.Parameters.FirstOrDefault(parameter => parameter.Name == nameof(IFrequency.Mean));
        return Math.Pow(fit.Model.Mean / (rate?.StandardError ?? 0), 2);
    }
}
