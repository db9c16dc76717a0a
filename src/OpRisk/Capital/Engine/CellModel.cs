using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>What is aggregated for one cell: its fitted distributions after gross-up and cap, before and after insurance.</summary>
internal sealed class CellModel
{
    // A gross-up beyond this would be all extrapolation, and more losses than a lattice can resolve.
    public const double LeastRecordedShare = 1e-3;

    public CellModel(CellSettings settings, IFrequency frequency, SeverityFit fit)
    {
        IDistribution severity = fit.Model;
        if (settings is { GrossUp: true, CollectionThreshold: > 0 }
            && fit is { GroundUp: { } groundUp, RecordedShare: >= LeastRecordedShare and var share }
            && frequency.Scaled(1 / share) is { } raised)
        {
            (frequency, severity, IsGrossedUp) = (raised, groundUp, true);
        }

        if (settings.LossCap is { } cap) severity = new ClampedDistribution(severity, upper: cap);
        Gross = new(frequency, severity);
        Net = settings.Insurance is { } cover ? new(frequency, cover.Retained(severity)) : Gross;
    }

    public CompoundModel Gross { get; }

    /// <summary>The same object as <see cref="Gross"/> when the cell has no insurance.</summary>
    public CompoundModel Net { get; }

    public bool IsInsured => Net != Gross;

    public bool IsGrossedUp { get; }
}
