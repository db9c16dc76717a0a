using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Fits a GPD to the losses above a threshold by unbiased L-moments (probability-weighted moments). It is steady in small samples
/// with a moderate shape, but its shape never exceeds 1, so it cannot show an infinite mean.
/// </summary>
public sealed record GpdLMoments : IEstimator<GpdDistribution>
{
    /// <summary>An estimator for the losses strictly above <paramref name="threshold"/>.</summary>
    public GpdLMoments(double threshold) => Threshold = Guard.Finite(threshold);

    /// <summary>The threshold u, which becomes the model's location.</summary>
    public double Threshold { get; init => field = Guard.Finite(value, nameof(Threshold)); }

    /// <inheritdoc/>
    public FitResult<GpdDistribution> Fit(ReadOnlySpan<double> sample)
    {
        double[] exceedances = GpdMaximumLikelihood.Exceedances(sample, Threshold).OrThrow();
        using UnitSample unit = UnitSample.Of(exceedances, Threshold).OrThrow();
        var moments = SampleLMoments.Of(unit);
        double belowOne = moments.FirstLessSecond / moments.Second, scale = unit.Range * moments.First * belowOne;
        if (!(scale > 0 && double.IsFinite(scale)))
            throw new ArgumentException(
                Invariant($"The L-moments of the excesses over {Threshold} give a scale of {scale}, which fits no GPD."),
                nameof(sample));
        var model = new GpdDistribution(Threshold, scale, 1 - belowOne);
        return new()
        {
            Model = model,
            SampleSize = unit.Count,
            Parameters = GpdMaximumLikelihood.Parameters(model, null),
            Warnings = SampleLMoments.Warnings(unit, "exceedances", model, model.Shape),
        };
    }
}
