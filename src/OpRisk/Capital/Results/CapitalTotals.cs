namespace OpRisk.Capital;

/// <summary>The bank's annual loss under three kinds of dependence between its cells.</summary>
public sealed record CapitalTotals
{
    /// <summary>The cells' figures added up.</summary>
    public required TotalCapital Comonotonic { get; init; }

    /// <summary>With independent cells, by FFT.</summary>
    public required TotalCapital Independent { get; init; }

    /// <summary>With the cells joined by <see cref="CapitalResult.Dependence"/>, by simulation.</summary>
    public required TotalCapital Copula { get; init; }

    /// <summary>The total on one basis.</summary>
    public TotalCapital On(TotalBasis basis) =>
        Numerics.Guard.Defined(basis) switch
        {
            TotalBasis.Comonotonic => Comonotonic,
            TotalBasis.Independent => Independent,
            _ => Copula,
        };
}

/// <summary>The bank's annual loss under one kind of dependence.</summary>
public sealed record TotalCapital
{
    /// <summary>The figures, with their numerical or simulation error.</summary>
    public required RiskMeasures Risk { get; init; }

    /// <summary>The one-year VaR.</summary>
    public double ValueAtRisk => Risk.ValueAtRisk;

    /// <summary>The expected shortfall; +∞ when any cell's mean is.</summary>
    public double ExpectedShortfall => Risk.ExpectedShortfall;

    /// <summary>The bootstrap interval for VaR; null without replicates.</summary>
    public ConfidenceInterval? ValueAtRiskInterval { get; init; }

    /// <summary>
    /// 1 − VaR/(the sum of the cells' VaRs), which can be negative; null when that sum is 0 or either is infinite.
    /// </summary>
    public double? Diversification { get; init; }
}
