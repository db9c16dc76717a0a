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
    public GpdFit Fit(ReadOnlySpan<double> sample) => TryFit(sample).OrThrow();

    FitResult<GpdDistribution> IEstimator<GpdDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);

    Outcome<FitResult<GpdDistribution>> IEstimator<GpdDistribution>.TryFit(ReadOnlySpan<double> sample) =>
        TryFit(sample).Select<FitResult<GpdDistribution>>(fit => fit);

    internal Outcome<GpdFit> TryFit(ReadOnlySpan<double> sample)
    {
        Outcome<double[]> tail = Exceedances(sample, Threshold);
        return tail.IsRefused ? tail.Refusal : TryFit(tail.Value, Threshold, sample.Length);
    }

    /// <summary>The values above the threshold, if they are enough for a fit.</summary>
    internal static Outcome<double[]> Exceedances(ReadOnlySpan<double> sample, double threshold)
    {
        if (Refuse.UnlessFinite(sample, 3) is { } refusal) return refusal;
        double[] above = Ranked.Above(sample, threshold);
        if (above.Length < 3)
        {
            string found = Invariant($"{above.Length} exceedances of the threshold {threshold} among {sample.Length}");
            return new Refusal($"sample has {found} values; a GPD fit needs at least 3.", nameof(sample));
        }

        if (above.AsSpan().ContainsAnyExcept(above[0])) return above;
        string ties = Invariant($"all {above.Length} exceedances of {threshold} equal {above[0]}");
        return new Refusal($"The tail of sample is constant: {ties}.", nameof(sample));
    }

    /// <summary>Fits three or more exceedances that differ. The fit keeps them, for its intervals.</summary>
    internal static Outcome<GpdFit> TryFit(
        ReadOnlyMemory<double> exceedances, double threshold, int observations, int belowPeaks = 0)
    {
        Outcome<UnitSample> mapped = UnitSample.Of(exceedances.Span, threshold);
        if (mapped.IsRefused) return mapped.Refusal;
        using UnitSample unit = mapped.Value;
        var profile = new GpdProfile(unit);
        if (profile.ScanEnd > ShapeProfile.HighestT)
        {
            const string Cause = "span more than 300 orders of magnitude, which is too many to fit";
            return new Refusal(Invariant($"The excesses over {threshold} {Cause}."));
        }

        ProfilePoint? peak = profile.HighestPeak();
        // With no peak, the best distribution with ξ ≥ −1 is the uniform one up to the largest value.
        double scale = Math.Max(unit.Range * (peak?.Scale ?? 1), double.Epsilon);
        var model = new GpdDistribution(threshold, scale, peak?.Shape ?? -1);
        ProfilePoint? regular = peak?.Shape > FitEvidence.RegularShape ? peak : null;
        double[][]? covariance = regular is { } point ? profile.Covariance(point) : null;
        return new GpdFit(exceedances, regular)
        {
            Model = model,
            SampleSize = unit.Count,
            Observations = observations,
            BelowPeaks = belowPeaks,
            LogLikelihood = unit.InOwnUnit(peak?.LogLikelihood ?? 0),
            Parameters = Parameters(model, covariance),
            Covariance = FitEvidence.InOwnUnit(covariance, model.Scale),
            Warnings = FitEvidence.Warnings(unit, belowPeaks > 0 ? "clusters" : "exceedances", model.Shape, covariance),
        };
    }

    internal static ParameterEstimate[] Parameters(GpdDistribution model, double[][]? covariance) =>
        FitEvidence.Parameters([(nameof(model.Scale), model.Scale), (nameof(model.Shape), model.Shape)], model.Scale, covariance);
}
