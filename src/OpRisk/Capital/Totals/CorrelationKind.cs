namespace OpRisk.Capital;

/// <summary>What the entries of <see cref="CellCorrelations"/> are.</summary>
public enum CorrelationKind
{
    /// <summary>The copula's own parameters.</summary>
    Copula,

    /// <summary>Spearman's rank correlations. The parameter is 2 sin(πρ/6): exact for the Gaussian, close for the t.</summary>
    Spearman,

    /// <summary>Kendall's rank correlations. The parameter is sin(πτ/2).</summary>
    Kendall,
}
