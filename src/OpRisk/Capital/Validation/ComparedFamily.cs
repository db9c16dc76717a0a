using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>
/// A family of a <see cref="SeverityComparison"/>, as an estimator of the distribution of a recorded loss.
/// </summary>
internal sealed class ComparedFamily(string name, Func<ReadOnlySpan<double>, Outcome<FitResult<IDistribution>>> fit)
    : IEstimator<IDistribution>
{
    public string Name => name;

    public static ComparedFamily[] All(double collectionThreshold)
    {
        var gammaEcf = new GammaEcfFitter { Execution = Execution.Default.Nested() };
        return
        [
            .. Enum.GetValues<SeverityFamily>().Select(family => Parametric(family, collectionThreshold)),
            Gpd(collectionThreshold),
            Of("stable, by ECF", new StableSeverity(NegativeMassRule.Condition)),
            Of("Gamma, by ECF", new EstimatedSeverity<GammaDistribution>(gammaEcf, NegativeMassRule.Condition)),
            Of("averaged", new AveragedSeverity()),
        ];

        ComparedFamily Of(string name, ISeverityEstimator estimator) => new(
            name,
            losses => Outcome.Catching<FitResult<IDistribution>>(losses, x => estimator.Fit(x, collectionThreshold)));
    }

    public FitResult<IDistribution> Fit(ReadOnlySpan<double> sample) => fit(sample).OrThrow();

    public Outcome<FitResult<IDistribution>> TryFit(ReadOnlySpan<double> sample) => fit(sample);

    private static ComparedFamily Parametric(SeverityFamily family, double threshold) => new(
        ParametricSeverity.NameOf(family),
        losses => new TruncatedMaximumLikelihood(family) { Lower = threshold }.TryFit(losses)
            .Select(
                fit => WithModel(fit, threshold > 0 ? new TruncatedDistribution(fit.Model, threshold) : fit.Model)));

    /// <summary>
    /// It starts just below the threshold, so that its likelihood covers the same losses as the others'.
    /// </summary>
    private static ComparedFamily Gpd(double threshold) => new(
        "GPD",
        losses => new GpdMaximumLikelihood(Math.Max(0, Math.BitDecrement(threshold))).TryFit(losses)
            .Select(fit => WithModel(fit, fit.Model)));

    private static FitResult<IDistribution> WithModel<TModel>(LikelihoodFit<TModel> fit, IDistribution recorded) =>
        new LikelihoodFit<IDistribution>
        {
            Model = recorded,
            SampleSize = fit.SampleSize,
            LogLikelihood = fit.LogLikelihood,
            Parameters = fit.Parameters,
            Warnings = fit.Warnings,
        };
}
