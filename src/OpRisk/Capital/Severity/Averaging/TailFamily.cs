namespace OpRisk.Capital;

/// <summary>
/// The families of tail that an <see cref="AveragedSeverity"/> weighs, each conditioned on exceeding a threshold.
/// </summary>
public enum TailFamily
{
    /// <summary>The lognormal, which thins out slowly.</summary>
    LogNormal,

    /// <summary>The Weibull, which thins out faster, and also stands for light and bounded tails.</summary>
    Weibull,

    /// <summary>The generalised Pareto with a positive shape: a power tail.</summary>
    Gpd,
}
