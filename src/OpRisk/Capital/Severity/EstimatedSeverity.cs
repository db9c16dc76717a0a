using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// A severity from any <see cref="IEstimator{TModel}"/>, your own included. The estimator is not told of a collection threshold,
/// so its law describes the recorded losses as they are.
/// </summary>
/// <typeparam name="TModel">The law that the estimator fits.</typeparam>
/// <param name="estimator">The estimator.</param>
/// <param name="negativeMass">What becomes of any probability below zero.</param>
public sealed class EstimatedSeverity<TModel>(IEstimator<TModel> estimator, NegativeMassRule negativeMass) : ISeverityEstimator
    where TModel : IDistribution
{
    /// <summary>The estimator.</summary>
    public IEstimator<TModel> Estimator { get; } = Guard.NotNull(estimator);

    /// <summary>What becomes of any probability below zero.</summary>
    public NegativeMassRule NegativeMass { get; } = Guard.Defined(negativeMass);

    internal string Method { get; init; } = estimator?.GetType().Name ?? "";

    /// <inheritdoc/>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0)
    {
        FitResult<TModel> fit = Estimator.Fit(losses);
        IDistribution law = fit.Model;
        List<ModelWarning> warnings = [.. fit.Warnings];
        if (law.InverseCumulativeDistribution(0) < 0)
        {
            bool setToZero = NegativeMass == NegativeMassRule.SetToZero;
            warnings.RemoveAll(warning => warning.Code == WarningCodes.MassBelowZero);
            warnings.Add(new(
                WarningCodes.NegativeMass,
                Invariant($"The fitted law is negative with probability {law.CumulativeDistribution(0):G3}; ")
                + Invariant($"those values are {(setToZero ? "set to zero" : "ruled out")}.")));
            law = setToZero ? new ClampedDistribution(law, lower: 0) : new TruncatedDistribution(law, lower: 0);
        }

        return new()
        {
            Method = Method,
            Model = law,
            SampleSize = fit.SampleSize,
            Converged = fit.Converged,
            Parameters = fit.Parameters,
            Covariance = fit.Covariance,
            Warnings = warnings,
        };
    }
}
