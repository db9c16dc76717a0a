namespace OpRisk.Extremes;

/// <summary>How <see cref="DanielssonDeVries"/> scales the best k of the subsamples up to the whole sample.</summary>
public enum DanielssonDeVriesForm
{
    /// <summary>The second-order ratio r is 1, which gives Hall's exponent ⅔. It is the steadiest of the three.</summary>
    FixedSecondOrder,

    /// <summary>
    /// r comes from the first four moments of the log-excesses, pooled over the subsamples, and is kept within [½, 2].
    /// </summary>
    EstimatedSecondOrder,

    /// <summary>
    /// As Morita, Bueno and Pires (2008) print it, for comparison only: a pilot at 1% of the sample, the mean of each subsample's
    /// own β,
    /// and the exponent 2β/(1 + 2β), which is right only when γ = 1.
    /// </summary>
    AsPrinted,
}
