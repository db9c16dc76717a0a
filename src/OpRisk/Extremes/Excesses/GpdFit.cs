using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// A GPD fitted by maximum likelihood to the losses above a threshold, which is the model's location. Its risk measures are
/// those of one loss from the whole sample (peaks over threshold). The parameters are the scale and the shape.
/// </summary>
public sealed class GpdFit : LikelihoodFit<GpdDistribution>
{
    private readonly ReadOnlyMemory<double> exceedances;
    private readonly ProfilePoint? regularPeak;

    internal GpdFit(ReadOnlyMemory<double> exceedances, ProfilePoint? regularPeak) =>
        (this.exceedances, this.regularPeak) = (exceedances, regularPeak);

    /// <summary>The threshold u.</summary>
    public double Threshold => Model.Location;

    /// <summary>
    /// The number k of losses strictly above the threshold. It is <see cref="FitResult{TModel}.SampleSize"/>, unless only the
    /// peaks of clusters were fitted.
    /// </summary>
    public int Exceedances => SampleSize + BelowPeaks;

    /// <summary>The number n of losses in the whole sample.</summary>
    public required int Observations { get; init; }

    /// <summary>k/n, the estimated probability that a loss is above the threshold.</summary>
    public double ExceedanceProbability => (double)Exceedances / Observations;

    /// <summary>The exceedances that were not fitted, since their cluster has a higher peak.</summary>
    internal int BelowPeaks { get; init; }

    /// <summary>The quantile of one loss.</summary>
    /// <param name="level">At least 1 − k/n, and below 1.</param>
    public double ValueAtRisk(double level) => Model.AtHazard(HazardAt(level));

    /// <summary>The mean of a loss that is above the value at risk; +∞ for ξ ≥ 1.</summary>
    /// <param name="level">At least 1 − k/n, and below 1.</param>
    public double ExpectedShortfall(double level) => Model.MeanBeyondHazard(HazardAt(level));

    /// <summary>
    /// The value that one loss in <paramref name="period"/> exceeds on average. For years, use <see cref="ReturnLevelInYears"/>.
    /// </summary>
    /// <param name="period">The return period, counted in losses of the whole sample; at least n/k.</param>
    public double ReturnLevel(double period) => Model.AtHazard(HazardEvery(period));

    /// <summary>The value exceeded once in so many years on average, by a loss or by the peak of a cluster.</summary>
    /// <param name="periodYears">The return period; at least the mean time between those that were fitted.</param>
    /// <param name="observedYears">The length of time that the whole sample covers.</param>
    public double ReturnLevelInYears(double periodYears, double observedYears) =>
        Model.AtHazard(Rate(periodYears, observedYears).Hazard);

    /// <summary>The profile-likelihood interval for the shape; null when the fit is not regular (ξ ≤ −½).</summary>
    public ConfidenceInterval? ShapeInterval(double confidence = 0.95)
    {
        Guard.Level(confidence);
        if (regularPeak is not { } peak) return null;
        using UnitSample unit = UnitSample.Of(exceedances.Span, Threshold).OrThrow();
        return ProfileInterval.OfShape(new GpdProfile(unit), peak, confidence);
    }

    /// <summary>
    /// The profile-likelihood interval for <see cref="ValueAtRisk"/>, with k/n held fixed; null when the fit is not regular.
    /// </summary>
    public ConfidenceInterval? ValueAtRiskInterval(double level, double confidence = 0.95) =>
        QuantileInterval(HazardAt(level), confidence);

    /// <summary>
    /// The profile-likelihood interval for <see cref="ReturnLevel"/>, with k/n held fixed; null when the fit is not regular.
    /// </summary>
    public ConfidenceInterval? ReturnLevelInterval(double period, double confidence = 0.95) =>
        QuantileInterval(HazardEvery(period), confidence);

    /// <summary>
    /// The profile-likelihood interval for <see cref="ReturnLevelInYears"/>, which allows for the error of the Poisson rate too.
    /// It reaches no lower than the threshold, and is null when the fit is not regular.
    /// </summary>
    public ConfidenceInterval? ReturnLevelInYearsInterval(double periodYears, double observedYears, double confidence = 0.95)
    {
        YearlyRate rate = Rate(periodYears, observedYears);
        return QuantileInterval(rate.StartingHazard, confidence, rate);
    }

    private YearlyRate Rate(double periodYears, double observedYears) =>
        new(YearlyRate.HazardOf(periodYears, SampleSize / Guard.InRange(observedYears, 1e-6, 1e9)), SampleSize);

    private double HazardAt(double level) => TailLevel.Hazard(level, Exceedances, Observations);

    private double HazardEvery(double period) =>
        Guard.Finite(period) * ExceedanceProbability >= 1 - 1e-12
            ? Math.Max(0, Math.Log(period * ExceedanceProbability))
            : throw Guard.OutOfRange(
                nameof(period), period, Invariant($"be at least {1 / ExceedanceProbability:G6}, where the fitted tail begins"));

    private ConfidenceInterval? QuantileInterval(double hazard, double confidence, YearlyRate? rate = null)
    {
        Guard.Level(confidence);
        if (regularPeak is not { } peak) return null;
        if (hazard == 0) return new(Threshold, Threshold, confidence);
        using UnitSample unit = UnitSample.Of(exceedances.Span, Threshold).OrThrow();
        var profile = new GpdProfile(unit);
        // The search runs on the logarithm of the excess, in which the profile is nearly a parabola.
        double estimate = Math.Log(peak.Scale * Accurate.ShapeExp(peak.Shape, hazard));
        if (!double.IsFinite(estimate)) return new(Threshold, double.PositiveInfinity, confidence);
        (double lower, double upper, _) = ProfileInterval.Find(
            excessLn => AtExcess(Math.Exp(excessLn)),
            peak.LogLikelihood,
            estimate,
            step: 1 / Math.Sqrt(SampleSize),
            limits: (-700, 700),
            confidence);
        return new(Threshold + (unit.Range * Math.Exp(lower)), Threshold + (unit.Range * Math.Exp(upper)), confidence);

        double AtExcess(double excess)
        {
            if (rate is not { } count) return profile.AtQuantile(excess, hazard, peak.T);
            double AtHazard(double other) => profile.AtQuantile(excess, other, peak.T) + count.LogLikelihood(other);
            return ProfileInterval.Climb(hazardLn => AtHazard(Math.Exp(hazardLn)), Math.Log(hazard), -700, 7);
        }
    }
}
