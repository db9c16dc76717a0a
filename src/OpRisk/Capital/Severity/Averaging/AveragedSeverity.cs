using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// A severity averaged over lognormal, Weibull and generalised Pareto tails above many thresholds, each weighted by how
/// well it explains the losses. It takes any number of losses from one up, and never switches method.
/// </summary>
/// <remarks>
/// The fit describes recorded losses only. It has no <see cref="SeverityFit.GroundUp"/>, so
/// <see cref="CellSettings.GrossUp"/> changes no figure and gives a warning.
/// </remarks>
public sealed record AveragedSeverity : ISeverityEstimator
{
    /// <summary>What is believed of the tail before any loss is seen.</summary>
    public TailPrior Prior { get; init => field = Guard.NotNull(value, nameof(Prior)); } = new();

    /// <summary>
    /// Whether the cell shares what it knows of tail heaviness with the other cells of a capital run; true by default.
    /// When false it neither learns from them nor informs them.
    /// </summary>
    public bool LearnFromOtherCells { get; init; } = true;

    /// <inheritdoc/>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
        new SeverityPool([new SeverityPosterior(this, losses, collectionThreshold)]).Fit(0);
}
