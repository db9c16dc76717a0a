using MathNet.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// The quasi-Poisson F test for a trend in counts, which allows for overdispersion. Run it on yearly counts: shocks
/// that last longer than one period look like a trend.
/// </summary>
/// <param name="DevianceDrop">How much the column of time lowers the Poisson deviance.</param>
/// <param name="Dispersion">The counts' variance about the trend, over the Poisson variance.</param>
/// <param name="F">The drop over the dispersion.</param>
/// <param name="DegreesOfFreedom">The periods less the columns.</param>
/// <param name="PValue">The probability of so large an F without a trend.</param>
public sealed record TrendTest(double DevianceDrop, double Dispersion, double F, int DegreesOfFreedom, double PValue)
{
    // Equal counts leave only rounding in both the drop and the dispersion.
    private const double LeastDrop = 1e-9;

    internal static TrendTest Between(CountLikelihood withoutTime, CountLikelihood withTime)
    {
        double drop = withoutTime.Deviance - withTime.Deviance;
        double dispersion = withTime.Dispersion;
        int degrees = withTime.DegreesOfFreedom;
        if (!(drop > LeastDrop && double.IsFinite(drop))) return new(0, dispersion, 0, degrees, 1);
        double f = drop / dispersion;
        double pValue = SpecialFunctions.BetaRegularized(degrees / 2.0, 0.5, degrees / (degrees + f));
        return new(drop, dispersion, f, degrees, pValue);
    }
}
