namespace OpRisk.Capital;

/// <summary>The dependence between cells on which the headline capital rests.</summary>
public enum TotalBasis
{
    /// <summary>Every cell has its bad year at once, so VaRs add. This is Basel II's default.</summary>
    Comonotonic,

    /// <summary>The cells are independent.</summary>
    Independent,

    /// <summary>The cells' annual losses are joined by a copula.</summary>
    Copula,
}
