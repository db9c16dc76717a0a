using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>What an <see cref="AveragedSeverity"/> averaged, and what its answer rests on.</summary>
/// <remarks>
/// The three shares, with that of any peers, add to 1. Each is the part of a small rise in that source's heaviness that would
/// pass into
/// <see cref="Heaviness"/>: at a share of 0.3, a prior 10% heavier makes the answer 3% heavier.
/// </remarks>
public sealed record SeverityAveraging
{
    private readonly Lazy<SeverityBand> band;

    internal SeverityAveraging(Func<SeverityBand> band) => this.band = new(band);

    /// <summary>Every family above every threshold, by rising threshold. The weights add to 1.</summary>
    public required IReadOnlyList<SeverityCandidate> Candidates { get; init; }

    /// <summary>The prior that was used.</summary>
    public required TailPrior Prior { get; init; }

    /// <summary>The heaviness of the averaged tail, as <see cref="TailPrior"/> defines it.</summary>
    public required double Heaviness { get; init; }

    /// <summary>The share of the answer that comes from the cell's own losses.</summary>
    public required double OwnDataShare { get; init; }

    /// <summary>The share of the answer that comes from the prior.</summary>
    public required double PriorShare { get; init; }

    /// <summary>The share of the answer that comes from the other cells.</summary>
    public required double OtherCellsShare { get; init; }

    /// <summary>What the cell's peers lent it; null without any. The candidates share the rest of the weight.</summary>
    public PeerCandidate? Peers { get; init; }

    /// <summary>The pointwise 90% band about the averaged distribution. It is computed on first use.</summary>
    public SeverityBand Band => band.Value;
}

/// <summary>The peers' tail, as one more candidate.</summary>
/// <param name="Share">Its weight in the average.</param>
/// <param name="Threshold">The amount from which the peers' shape is used.</param>
/// <param name="Model">The cell's severity up to that amount, and the peers' shape above it.</param>
/// <param name="Without">The cell's severity without its peers.</param>
public sealed record PeerCandidate(double Share, double Threshold, IDistribution Model, IDistribution Without);

/// <summary>One family above one threshold.</summary>
public sealed record SeverityCandidate
{
    private readonly Lazy<IDistribution> model;

    internal SeverityCandidate(Func<IDistribution> model) => this.model = new(model);

    /// <summary>The family of the losses above the threshold.</summary>
    public required TailFamily Family { get; init; }

    /// <summary>Where the family takes over from the sample's own distribution.</summary>
    public required double Threshold { get; init; }

    /// <summary>The number of losses from the threshold up.</summary>
    public required int Exceedances { get; init; }

    /// <summary>Its weight in the average.</summary>
    public required double Weight { get; init; }

    /// <summary>The heaviness of its tail.</summary>
    public required double Heaviness { get; init; }

    /// <summary>
    /// The distribution of a recorded loss if this candidate had all the weight. It is built on first use.
    /// </summary>
    public IDistribution Model => model.Value;
}

/// <summary>A pointwise band: at each probability, the true quantile lies between those of two distributions.</summary>
/// <param name="Confidence">The posterior probability of that, at any one point.</param>
/// <param name="Lower">The lighter edge.</param>
/// <param name="Upper">The heavier edge.</param>
public sealed record SeverityBand(double Confidence, IDistribution Lower, IDistribution Upper);
