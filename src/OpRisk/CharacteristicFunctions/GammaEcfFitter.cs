using OpRisk.CharacteristicFunctions.Fitting;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions;

/// <summary>
/// Fits a Gamma distribution to the empirical characteristic function of positive values, starting from their mean and variance.
/// For shapes below about 0.3, maximum likelihood is far more precise.
/// </summary>
public sealed record GammaEcfFitter : EcfFitter<GammaDistribution>
{
    /// <summary>
    /// The grid, weighting and stopping rule of <see cref="StableEcfFitter.Paper"/>, which suit only losses with a median near
    /// 1,000.
    /// </summary>
    public static GammaEcfFitter Paper { get; } = new()
    {
        Grid = StableEcfFitter.Paper.Grid,
        Weighting = StableEcfFitter.Paper.Weighting,
        Solver = StableEcfFitter.Paper.Solver,
    };

    private protected override Outcome<EcfModel> CreateModel(
        ReadOnlySpan<double> sample, SampleProfile profile, ModulusSearch search, Execution execution)
    {
        if (Refuse.UnlessPositive(sample, SampleProfile.LeastSize) is { } refusal) return refusal;
        if (Start is not null) return new GammaEcfModel([Start]);
        Outcome<GammaDistribution> byMoments = GammaMoments.Match(sample);
        if (byMoments.IsRefused) return byMoments.Refusal;

        // One huge loss can carry the moments to where the function is flat, so the quartiles give a second start. It treats
        // the distribution as normal, with the median a third of a scale below the mean, which is near enough.
        double shape = Math.Max(0.5, Math.Pow(1.349 * profile.Median / profile.InterquartileRange, 2));
        double scale = profile.Median / (shape - (1 / 3.0));
        return new GammaEcfModel(double.IsNormal(scale) ? [byMoments.Value, new(shape, scale)] : [byMoments.Value]);
    }

    private protected override GammaDistribution CreateLaw(double[] natural) => new(natural[0], natural[1]);
}
