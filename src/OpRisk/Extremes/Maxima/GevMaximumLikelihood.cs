using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Fits a GEV distribution to block maxima. The search covers every shape above −1, needs no starting value and does not depend
/// on the unit or the origin.
/// </summary>
public sealed record GevMaximumLikelihood : IEstimator<GevDistribution>
{
    /// <summary>Fits the distribution.</summary>
    /// <param name="sample">The block maxima.</param>
    /// <exception cref="ArgumentException">A value is not finite, or the values are fewer than 5 or all equal.</exception>
    public GevFit Fit(ReadOnlySpan<double> sample) => TryFit(sample).OrThrow();

    FitResult<GevDistribution> IEstimator<GevDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);

    Outcome<FitResult<GevDistribution>> IEstimator<GevDistribution>.TryFit(ReadOnlySpan<double> sample) =>
        TryFit(sample).Select<FitResult<GevDistribution>>(fit => fit);

    internal static Outcome<GevFit> TryFit(ReadOnlySpan<double> sample)
    {
        if ((Refuse.UnlessFinite(sample, 5) ?? Refuse.IfConstant(sample)) is { } refusal) return refusal;
        Outcome<UnitSample> mapped = UnitSample.Of(sample, TensorPrimitives.Min(sample));
        if (mapped.IsRefused) return mapped.Refusal;
        using UnitSample unit = mapped.Value;
        var profile = new GevProfile(unit);
        if (profile.HighestPeak() is not { } peak) return WithoutPeak(unit, profile);
        bool regular = peak.Shape > FitEvidence.RegularShape;
        double[][]? covariance = regular ? profile.Covariance(peak) : null;
        GevDistribution model = InOwnUnit(unit, peak.Location, peak.Scale, peak.Shape);
        return new GevFit(regular ? sample.ToArray() : [], regular ? peak : null)
        {
            Model = model,
            SampleSize = unit.Count,
            LogLikelihood = unit.InOwnUnit(peak.LogLikelihood),
            Parameters = Parameters(model, covariance),
            Covariance = FitEvidence.InOwnUnit(covariance, model.Scale),
            Warnings = FitEvidence.Warnings(unit, "maxima", model.Shape, covariance),
        };
    }

    internal static GevDistribution InOwnUnit(UnitSample unit, double location, double scale, double shape) =>
        new(unit.Origin + (unit.Range * location), Math.Max(unit.Range * scale, double.Epsilon), shape);

    internal static ParameterEstimate[] Parameters(GevDistribution model, double[][]? covariance) =>
        FitEvidence.Parameters(
            [("Location", model.Location), ("Scale", model.Scale), ("Shape", model.Shape)], model.Scale, covariance);

    /// <summary>
    /// The likelihood climbs without a peak to one end or both. Where it climbs from the Gumbel distribution towards ξ = −1, the
    /// fit there is the answer. Where it climbs the other way, the distribution collapses onto the least value and no estimate
    /// exists.
    /// </summary>
    private static GevFit WithoutPeak(UnitSample unit, GevProfile profile)
    {
        ProfilePoint gumbel = profile.At(0);
        bool bounded = gumbel.Slope < 0;
        double mean = TensorPrimitives.Sum(unit.Values) / unit.Count;
        GevDistribution model = bounded ? InOwnUnit(unit, mean, 1 - mean, -1) : InOwnUnit(unit, gumbel.Location, gumbel.Scale, 0);
        // Rounding must not leave the largest value outside the support.
        if (bounded && model.Location < unit.Largest) model = new(model.Location, unit.Largest - model.Location, -1);
        List<ModelWarning> warnings = FitEvidence.Warnings(unit, "maxima", model.Shape, null);
        if (!bounded)
        {
            warnings[0] = new(
                WarningCodes.NotConverged,
                "The likelihood rises without bound with the shape "
                + Invariant($"({unit.Values.Count(0.0)} of {unit.Count} values at the minimum), ")
                + "so it has no maximum. The model is the best Gumbel distribution, not a GEV estimate.");
        }

        return new([], null)
        {
            Model = model,
            SampleSize = unit.Count,
            Converged = bounded,
            LogLikelihood = unit.InOwnUnit(bounded ? -unit.Count * (Math.Log(1 - mean) + 1) : gumbel.LogLikelihood),
            Parameters = Parameters(model, null),
            Warnings = warnings,
        };
    }
}
