using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Fits a GPD to the losses above a threshold. The search covers every shape above −1, needs no starting value and does not
/// depend on the unit.
/// </summary>
public sealed record GpdMaximumLikelihood : IEstimator<GpdDistribution>
{
    /// <summary>An estimator for the losses strictly above <paramref name="threshold"/>.</summary>
    public GpdMaximumLikelihood(double threshold) => Threshold = Guard.Finite(threshold);

    /// <summary>The threshold u, which becomes the model's location.</summary>
    public double Threshold { get; init => field = Guard.Finite(value, nameof(Threshold)); }

    /// <summary>Fits the tail.</summary>
    /// <param name="sample">The whole sample, so that the fit knows what share lies in the tail.</param>
    /// <exception cref="ArgumentException">A value is not finite, or the exceedances are fewer than 3 or all equal.</exception>
    public GpdFit Fit(ReadOnlySpan<double> sample) => Fit(Exceedances(sample, Threshold), Threshold, sample.Length);

    FitResult<GpdDistribution> IEstimator<GpdDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);

    /// <summary>The values above the threshold, checked to be enough for a fit.</summary>
    internal static double[] Exceedances(ReadOnlySpan<double> sample, double threshold)
    {
        Guard.Sample(sample, 3);
        double[] above = Ranked.Above(sample, threshold);
        if (above.Length < 3)
        {
            throw new ArgumentException(
                Invariant($"sample has {above.Length} exceedances of the threshold {threshold} among {sample.Length} values; ")
                + "a GPD fit needs at least 3.",
                nameof(sample));
        }

        return above.AsSpan().ContainsAnyExcept(above[0])
            ? above
            : throw new ArgumentException(
                "The tail of sample is constant: "
                + Invariant($"all {above.Length} exceedances of {threshold} equal {above[0]}."), nameof(sample));
    }

    /// <summary>Fits exceedances that are known to be valid. The fit keeps them, for its intervals.</summary>
    internal static GpdFit Fit(ReadOnlyMemory<double> exceedances, double threshold, int observations)
    {
        using var unit = new UnitSample(exceedances.Span, threshold);
        var profile = new GpdProfile(unit);
        if (profile.ScanEnd > ShapeProfile.HighestT)
            throw new ArgumentException(
                Invariant($"The excesses over {threshold} span more than 300 orders of magnitude, which is too many to fit."));
        ProfilePoint? peak = profile.HighestPeak();
        // With no peak, the best law with ξ ≥ −1 is the uniform one up to the largest value.
        var model = new GpdDistribution(threshold, Math.Max(unit.Range * (peak?.Scale ?? 1), double.Epsilon), peak?.Shape ?? -1);
        ProfilePoint? regular = peak?.Shape > FitEvidence.RegularShape ? peak : null;
        double[][]? covariance = regular is { } point ? profile.Covariance(point) : null;
        return new(exceedances, regular)
        {
            Model = model,
            SampleSize = unit.Count,
            Observations = observations,
            LogLikelihood = unit.InOwnUnit(peak?.LogLikelihood ?? 0),
            Parameters = Parameters(model, covariance),
            Covariance = FitEvidence.InOwnUnit(covariance, model.Scale),
            Warnings = FitEvidence.Warnings(unit, "exceedances", model.Shape, covariance),
        };
    }

    internal static ParameterEstimate[] Parameters(GpdDistribution model, double[][]? covariance) =>
        FitEvidence.Parameters([(nameof(model.Scale), model.Scale), (nameof(model.Shape), model.Shape)], model.Scale, covariance);
}
