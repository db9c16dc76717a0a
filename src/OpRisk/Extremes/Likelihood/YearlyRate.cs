using OpRisk.Numerics;

namespace OpRisk.Extremes.Likelihood;

/// <summary>The estimated rate of exceedances, as it enters the return level of one period.</summary>
/// <param name="Hazard">ln(rate × period): the cumulative hazard of that level within the tail.</param>
/// <param name="Count">The Poisson count behind the rate.</param>
internal readonly record struct YearlyRate(double Hazard, double Count)
{
    /// <summary>Searches run on the logarithm of the hazard, so they start no lower than this.</summary>
    private const double LeastHazard = 1e-4;

    public double StartingHazard => Math.Max(Hazard, LeastHazard);

    public static double HazardOf(double periodYears, double rate)
    {
        double hazard = Math.Log(Guard.Positive(periodYears)) + Math.Log(rate);
        return hazard >= -1e-12
            ? Math.Max(0, hazard)
            : throw Guard.OutOfRange(
                nameof(periodYears), periodYears, Invariant($"be at least {1 / rate:G6}, where the fitted tail begins"));
    }

    /// <summary>The count's log-likelihood, less its maximum, at the rate that gives another hazard.</summary>
    public double LogLikelihood(double hazard) => Count * (hazard - Hazard - Accurate.ExpM1(hazard - Hazard));

    public double Slope(double hazard) => -Count * Accurate.ExpM1(hazard - Hazard);
}
