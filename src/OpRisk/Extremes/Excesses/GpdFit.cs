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
    /// The number k of losses strictly above the threshold; the same as <see cref="FitResult{TModel}.SampleSize"/>.
    /// </summary>
    public int Exceedances => SampleSize;

    /// <summary>The number n of losses in the whole sample.</summary>
    public required int Observations { get; init; }

    /// <summary>k/n, the estimated probability that a loss is above the threshold.</summary>
    public double ExceedanceProbability => (double)Exceedances / Observations;

    /// <summary>The quantile of one loss.</summary>
    /// <param name="level">At least 1 − k/n, and below 1.</param>
    public double ValueAtRisk(double level) => Model.AtHazard(HazardAt(level));

    /// <summary>The mean of a loss that is above the value at risk; +∞ for ξ ≥ 1.</summary>
    /// <param name="level">At least 1 − k/n, and below 1.</param>
    public double ExpectedShortfall(double level) => Model.MeanBeyondHazard(HazardAt(level));

    /// <summary>The value that one loss in <paramref name="period"/> exceeds on average.</summary>
    /// <param name="period">The return period, counted in losses of the whole sample; at least n/k.</param>
    public double ReturnLevel(double period) => Model.AtHazard(HazardEvery(period));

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

    private double HazardAt(double level) => TailLevel.Hazard(level, Exceedances, Observations);

    private double HazardEvery(double period) =>
        Guard.Finite(period) * ExceedanceProbability >= 1 - 1e-12
            ? Math.Max(0, Math.Log(period * ExceedanceProbability))
            : throw Guard.OutOfRange(
                nameof(period), period, Invariant($"be at least {1 / ExceedanceProbability:G6}, where the fitted tail begins"));

    private ConfidenceInterval? QuantileInterval(double hazard, double confidence)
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
            excessLn => profile.AtQuantile(Math.Exp(excessLn), hazard, peak.T),
            peak.LogLikelihood,
            estimate,
            step: 1 / Math.Sqrt(Exceedances),
            limits: (-700, 700),
            confidence);
        return new(Threshold + (unit.Range * Math.Exp(lower)), Threshold + (unit.Range * Math.Exp(upper)), confidence);
    }
}
