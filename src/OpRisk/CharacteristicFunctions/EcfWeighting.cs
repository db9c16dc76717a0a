namespace OpRisk.CharacteristicFunctions;

/// <summary>How an ECF fit weights its residuals.</summary>
public enum EcfWeighting
{
    /// <summary>
    /// Generalised least squares, the default: an unweighted fit, then one weighted by the inverse of the residuals' covariance
    /// at that estimate, with a ridge. It comes close to maximum likelihood.
    /// </summary>
    Gls,

    /// <summary>Ordinary least squares, as in Furtado and Alvarenga (2008).</summary>
    None,
}
