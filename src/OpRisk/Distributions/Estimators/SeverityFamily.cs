namespace OpRisk.Distributions;

/// <summary>The families that <see cref="TruncatedMaximumLikelihood"/> fits.</summary>
public enum SeverityFamily
{
    /// <summary><see cref="LogNormalDistribution"/>.</summary>
    LogNormal,

    /// <summary><see cref="WeibullDistribution"/>.</summary>
    Weibull,

    /// <summary><see cref="GammaDistribution"/>.</summary>
    Gamma,

    /// <summary><see cref="BurrDistribution"/>.</summary>
    Burr,

    /// <summary>The exponential distribution, as a <see cref="GammaDistribution"/> of shape 1.</summary>
    Exponential,
}
