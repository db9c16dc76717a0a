using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// A severity from any <see cref="IEstimator{TModel}"/>, your own included. The estimator is not told of a collection threshold,
/// so its distribution describes the recorded losses as they are.
/// </summary>
/// <typeparam name="TModel">The distribution that the estimator fits.</typeparam>
/// <param name="estimator">The estimator.</param>
/// <param name="negativeMass">What becomes of any probability below zero.</param>
public sealed class EstimatedSeverity<TModel>(IEstimator<TModel> estimator, NegativeMassRule negativeMass) : ISeverityEstimator
    where TModel : IDistribution
{
    /// <summary>The estimator.</summary>
    public IEstimator<TModel> Estimator { get; } = Guard.NotNull(estimator);

    /// <summary>What becomes of any probability below zero.</summary>
    public NegativeMassRule NegativeMass { get; } = Guard.Defined(negativeMass);

    /// <inheritdoc/>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
        SeverityFit.FromRecorded(Estimator.GetType().Name, Estimator.Fit(losses), NegativeMass);
}
