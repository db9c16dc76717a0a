using System.Collections.Concurrent;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The law of one year's total loss. Each level is worked out when first asked for, and kept. Threads can share it.
/// </summary>
public abstract class AnnualLoss
{
    private readonly ConcurrentDictionary<double, RiskMeasures> measured = new();

    /// <summary>The mean; +∞ when a severity's mean is.</summary>
    public abstract double ExpectedLoss { get; }

    /// <summary>Every figure at this level, with its error and any warnings.</summary>
    /// <param name="level">Strictly between 0 and 1, such as 0.999.</param>
    public RiskMeasures Measure(double level) => measured.GetOrAdd(Guard.Level(level), MeasureOnce);

    /// <summary>The smallest z with P(Z ≤ z) ≥ level. <see cref="Measure"/> has its error and warnings.</summary>
    public double ValueAtRisk(double level) => Measure(level).ValueAtRisk;

    /// <summary>The mean of the quantiles above the level; +∞ when the mean is.</summary>
    public double ExpectedShortfall(double level) => Measure(level).ExpectedShortfall;

    /// <summary>VaR less the expected loss; null when that is infinite.</summary>
    public double? UnexpectedLoss(double level) => Measure(level).UnexpectedLoss;

    /// <summary>Computes the figures at a level strictly between 0 and 1.</summary>
    protected abstract RiskMeasures Compute(double level);

    private RiskMeasures MeasureOnce(double level)
    {
        RiskMeasures risk = Compute(level);
        List<ModelWarning> warnings = [.. risk.Warnings];
        if (double.IsInfinity(risk.ValueAtRisk))
            warnings.Add(new(WarningCodes.Overflow, "VaR is too large for a double; the tail is far too heavy to be credible."));
        if (double.IsFinite(risk.ExpectedLoss)) return risk with { Warnings = warnings };

        warnings.Add(
            new(
                WarningCodes.InfiniteMean,
                "The severity has no finite mean, so expected loss and expected shortfall are infinite."));
        return risk with { ExpectedShortfall = double.PositiveInfinity, ShortfallStandardError = null, Warnings = warnings };
    }
}
