namespace OpRisk.Copulas;

/// <summary>The distribution that an estimator fits to one margin.</summary>
public enum MarginFamily
{
    /// <summary>The generalised extreme-value distribution, for block maxima.</summary>
    Gev,

    /// <summary>
    /// The generalised Pareto distribution from 0, which is the Lomax or Pareto II distribution when ξ is positive. Values must
    /// be positive.
    /// </summary>
    Gpd,

    /// <summary>The lognormal distribution. Values must be positive.</summary>
    LogNormal,
}
