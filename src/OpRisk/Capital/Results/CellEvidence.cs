using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>
/// Other fits to a cell's losses, to hold beside its severity. One that could not be computed is null, with a warning.
/// </summary>
public sealed record CellEvidence
{
    internal CellEvidence() { }

    /// <summary>The Hill estimate at the Danielsson–de Vries bootstrap's k. It estimates the same ξ as the GPD's shape.</summary>
    public BootstrapTailIndex? TailIndex { get; init; }

    /// <summary>The stable distribution fitted through the characteristic function.</summary>
    public EcfFit<StableDistribution>? Stable { get; init; }

    /// <summary>The Gamma distribution fitted through the characteristic function.</summary>
    public EcfFit<GammaDistribution>? Gamma { get; init; }
}
