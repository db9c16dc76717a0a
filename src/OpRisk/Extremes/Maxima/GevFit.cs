using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>A GEV distribution fitted by maximum likelihood. The parameters are the location, the scale and the shape.</summary>
public sealed class GevFit : LikelihoodFit<GevDistribution>
{
    private readonly double[] maxima;
    private readonly ProfilePoint? regularPeak;

    internal GevFit(double[] maxima, ProfilePoint? regularPeak) => (this.maxima, this.regularPeak) = (maxima, regularPeak);

    /// <summary>The quantile of one block's maximum.</summary>
    public double ValueAtRisk(double level) => Model.InverseCumulativeDistribution(Guard.Level(level));

    /// <inheritdoc cref="GevDistribution.ExpectedShortfall"/>
    public double ExpectedShortfall(double level) => Model.ExpectedShortfall(level);

    /// <inheritdoc cref="GevDistribution.ReturnLevel"/>
    public double ReturnLevel(double period) => Model.ReturnLevel(period);

    /// <summary>
    /// The profile-likelihood interval for the shape; null when the fit is not regular (ξ ≤ −½) or did not converge.
    /// </summary>
    public ConfidenceInterval? ShapeInterval(double confidence = 0.95)
    {
        Guard.Level(confidence);
        if (regularPeak is not { } peak) return null;
        using UnitSample unit = UnitSample.Of(maxima, TensorPrimitives.Min(maxima)).OrThrow();
        return ProfileInterval.OfShape(new GevProfile(unit), peak, confidence);
    }

    /// <summary>
    /// The profile-likelihood interval for <see cref="ValueAtRisk"/>; null where <see cref="ShapeInterval"/> is.
    /// </summary>
    public ConfidenceInterval? ValueAtRiskInterval(double level, double confidence = 0.95) =>
        QuantileInterval(-Math.Log(Guard.Level(level)), confidence);

    /// <summary>
    /// The profile-likelihood interval for <see cref="ReturnLevel"/>; null where <see cref="ShapeInterval"/> is.
    /// </summary>
    public ConfidenceInterval? ReturnLevelInterval(double period, double confidence = 0.95) =>
        QuantileInterval(-Accurate.Log1P(-1 / GevDistribution.ReturnPeriod(period)), confidence);

    private ConfidenceInterval? QuantileInterval(double rate, double confidence)
    {
        Guard.Level(confidence);
        if (regularPeak is not { } peak) return null;
        using UnitSample unit = UnitSample.Of(maxima, TensorPrimitives.Min(maxima)).OrThrow();
        var profile = new GevProfile(unit);
        // The search runs on asinh((x − μ)/σ): linear in the body, and logarithmic far out, where a heavy tail's interval ends.
        double variate = -Math.Log(rate), estimate = Math.Asinh(Accurate.ShapeExp(peak.Shape, variate));
        if (!double.IsFinite(estimate)) return new(double.NegativeInfinity, double.PositiveInfinity, confidence);
        (double lower, double upper, _) = ProfileInterval.Find(
            s => profile.AtQuantile(peak.Location + (peak.Scale * Math.Sinh(s)), variate, peak),
            peak.LogLikelihood,
            estimate,
            step: 0.25 / Math.Sqrt(SampleSize),
            limits: (-700, 700),
            confidence);
        return new(
            Model.Location + (Model.Scale * Math.Sinh(lower)), Model.Location + (Model.Scale * Math.Sinh(upper)), confidence);
    }
}
