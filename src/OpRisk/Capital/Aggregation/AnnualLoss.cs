using System.Collections.Concurrent;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The distribution of one year's total loss. Each level is worked out when first asked for, and kept. Threads can share it.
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

    /// <summary>P(Z &gt; amount): the chance that a year costs more, whose reciprocal is the amount's return period.</summary>
    public double Survival(double amount) =>
        Guard.NotNaN(amount) < 0 ? 1 : double.IsPositiveInfinity(amount) ? 0 : Math.Clamp(ComputeSurvival(amount), 0, 1);

    /// <summary>Computes the figures at a level strictly between 0 and 1.</summary>
    protected abstract RiskMeasures Compute(double level);

    /// <summary>Searches the log-odds of the level at which VaR passes the amount, as far as nine decimals.</summary>
    private protected virtual double ComputeSurvival(double amount)
    {
        const double LargestLogOdds = 21;

        // A VaR that equals the amount counts as below it, so that an atom there is left out.
        double Excess(double logOdds)
        {
            double valueAtRisk = Math.Min(Compute(1 / (1 + Math.Exp(-logOdds))).ValueAtRisk, double.MaxValue / 2);
            return ((valueAtRisk - amount) / Math.Max(valueAtRisk + amount, double.Epsilon)) - 1e-12;
        }

        double inner = 0;
        double direction = Excess(inner) > 0 ? -1 : 1;
        for (; Math.Abs(inner) < LargestLogOdds; inner += 3 * direction)
        {
            double outer = inner + (3 * direction);
            if (Excess(outer) * direction > 0)
                return 1 / (1 + Math.Exp(Roots.Find(Excess, Math.Min(inner, outer), Math.Max(inner, outer), 1e-6)));
        }

        return direction > 0 ? 0 : 1;
    }

    private RiskMeasures MeasureOnce(double level)
    {
        RiskMeasures risk = Compute(level);
        if (double.IsInfinity(risk.ValueAtRisk))
            risk = With(risk, WarningCodes.Overflow, "VaR is too large for a double; the tail is far too heavy to be credible.");
        if (double.IsFinite(risk.ExpectedLoss)) return risk;

        risk = risk with { ExpectedShortfall = double.PositiveInfinity, ShortfallStandardError = null };
        const string NoMean = "The severity has no finite mean, so expected loss and expected shortfall are infinite.";
        return With(risk, WarningCodes.InfiniteMean, NoMean);
    }

    private static RiskMeasures With(RiskMeasures risk, string code, string message) =>
        risk.Warnings.Any(warning => warning.Code == code)
            ? risk
            : risk with { Warnings = [.. risk.Warnings, new(code, message)] };
}
