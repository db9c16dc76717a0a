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
    /// <summary>The latest revision, with the prior that suits it. It may improve between releases.</summary>
    public static AveragedSeverity Recommended { get; } =
        new() { Revision = 2, Prior = new() { Heaviness = 0.72, Uncertainty = 0.14, Spread = 0.18 } };

    /// <summary>What is believed of the tail before any loss is seen.</summary>
    public TailPrior Prior { get; init => field = Guard.NotNull(value, nameof(Prior)); } = new();

    /// <summary>
    /// Whether the cell shares what it knows of tail heaviness with the other cells of a capital run; true by default.
    /// When false it neither learns from them nor informs them.
    /// </summary>
    public bool LearnFromOtherCells { get; init; } = true;

    /// <summary>
    /// Which set of the method's constants to use; 1 by default, and in stored settings that name none. A released revision never
    /// changes.
    /// </summary>
    public int Revision { get; init => field = Guard.InRange(value, 1, AveragingRevision.All.Length, nameof(Revision)); } = 1;

    internal AveragingRevision Constants => AveragingRevision.All[Revision - 1];

    ISeverityMethod ISeverityEstimator.Method => Constants;

    bool ISeverityEstimator.AllowsForDelayedEntry => true;

    /// <inheritdoc/>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
        new SeverityPool([new CellLikelihood(this, losses, collectionThreshold)]).Fit(0);
}
