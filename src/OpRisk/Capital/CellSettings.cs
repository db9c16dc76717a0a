using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>How one cell is modelled.</summary>
public sealed record CellSettings
{
    /// <summary>
    /// The fit to the yearly counts; Poisson by default. <see cref="DispersionRule"/> chooses between that and negative binomial.
    /// </summary>
    public IFrequencyEstimator Frequency
    {
        get;
        init => field = Guard.NotNull(value, nameof(Frequency));
    } = new PoissonMaximumLikelihood();

    /// <summary>
    /// The fit to the amounts; by default, the losses themselves up to an automatic threshold and a GPD above it.
    /// </summary>
    public ISeverityEstimator Severity { get; init => field = Guard.NotNull(value, nameof(Severity)); } = new SplicedSeverity();

    /// <summary>
    /// The smallest loss that the bank records; 0 by default. Fits allow for it, and events below it are left out.
    /// </summary>
    public double CollectionThreshold { get; init => field = Guard.NonNegative(value, nameof(CollectionThreshold)); }

    /// <summary>
    /// Whether capital also covers the unrecorded losses, by the fitted law of all losses and the frequency λ/(1 − F(H)).
    /// That needs a parametric severity or body. By default it covers the recorded losses, at their own frequency.
    /// </summary>
    public bool GrossUp { get; init; }

    /// <summary>
    /// The largest possible single loss; null, the default, for none. Larger modelled losses count as this much.
    /// </summary>
    public double? LossCap { get; init => field = value is { } cap ? Guard.Positive(cap, nameof(LossCap)) : null; }

    /// <summary>Cover for each loss of the cell; null, the default, for none.</summary>
    public Insurance? Insurance { get; init; }

    /// <summary>Whether both laws are given, so that the cell needs no events.</summary>
    internal bool IsScenario => Frequency is FixedFrequency && Severity is FixedSeverity;
}
