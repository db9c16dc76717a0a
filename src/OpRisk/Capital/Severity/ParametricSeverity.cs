using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// One parametric distribution for all of a cell's losses, by maximum likelihood that allows for the collection threshold.
/// </summary>
public sealed record ParametricSeverity : ISeverityEstimator
{
    /// <summary>An estimator for one family.</summary>
    public ParametricSeverity(SeverityFamily family) => Family = Guard.Defined(family);

    /// <summary>The family to fit.</summary>
    public SeverityFamily Family { get; }

    /// <inheritdoc/>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
        ((ISeverityEstimator)this).TryFit(losses, Guard.NonNegative(collectionThreshold)).OrThrow();

    Outcome<SeverityFit> ISeverityEstimator.TryFit(ReadOnlySpan<double> losses, double collectionThreshold) =>
        new TruncatedMaximumLikelihood(Family) { Lower = collectionThreshold }.TryFit(losses)
            .Select(fit => SeverityFit.FromGroundUp(NameOf(Family), fit, collectionThreshold));

    internal static string NameOf(SeverityFamily family) =>
        family switch
        {
            SeverityFamily.LogNormal => "lognormal",
            SeverityFamily.Exponential => "exponential",
            _ => family.ToString(),
        };
}
