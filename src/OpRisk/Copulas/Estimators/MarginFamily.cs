namespace OpRisk.Copulas;

/// <summary>The law that an estimator fits to one margin.</summary>
public enum MarginFamily
{
    /// <summary>The generalised extreme-value law, for block maxima.</summary>
    Gev,

    /// <summary>
    /// The generalised Pareto law from 0, which is the Lomax or Pareto II law when ξ is positive. Values must be positive.
    /// </summary>
    Gpd,

    /// <summary>The lognormal law. Values must be positive.</summary>
    LogNormal,
}
