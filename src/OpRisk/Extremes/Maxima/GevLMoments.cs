using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Fits a GEV distribution to block maxima by unbiased L-moments (probability-weighted moments). It is steady in small samples
/// with a moderate shape, but its shape is always below 1, so it cannot show an infinite mean.
/// </summary>
public sealed record GevLMoments : IEstimator<GevDistribution>
{
    /// <inheritdoc/>
    public FitResult<GevDistribution> Fit(ReadOnlySpan<double> sample)
    {
        Guard.Sample(sample, 5);
        Guard.NotConstant(sample);
        using UnitSample unit = UnitSample.Of(sample, TensorPrimitives.Min(sample)).OrThrow();
        var moments = SampleLMoments.Of(unit);
        double skewness = moments.Third / moments.Second, ln2 = Math.Log(2), ln3 = Math.Log(3);
        if (Math.Abs(skewness) > 1 - 1e-12)
        {
            throw new ArgumentException(
                Invariant($"sample has an L-skewness of {skewness:G3}, which no GEV has: ")
                + "all values but one are tied, or as good as tied.", nameof(sample));
        }

        double shape =
            Roots.Find(xi => (2 * Accurate.ShapeExp(xi, ln3) / Accurate.ShapeExp(xi, ln2)) - 3 - skewness, -50, 1, 1e-16);
        double mean = GevDistribution.StandardMean(shape);
        double scale = moments.Second / ((1 + (shape * mean)) * Accurate.ShapeExp(shape, ln2));
        GevDistribution model = GevMaximumLikelihood.InOwnUnit(unit, moments.First - (scale * mean), scale, shape);
        return new()
        {
            Model = model,
            SampleSize = unit.Count,
            Parameters = GevMaximumLikelihood.Parameters(model, null),
            Warnings = SampleLMoments.Warnings(unit, "maxima", model, shape),
        };
    }
}
