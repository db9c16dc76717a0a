using System.ComponentModel;

namespace OpRisk.Capital;

/// <summary>The bank's annual loss under three kinds of dependence between its cells.</summary>
public sealed record CapitalTotals
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CapitalTotals() { }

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
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TotalCapital() { }

    /// <summary>The figures, with their numerical or simulation error.</summary>
    public required RiskMeasures Risk { get; init; }

    /// <summary>The total's distribution: any level, with no new fit. A stored record knows only its own level.</summary>
    public AnnualLoss AnnualLoss { get => field ?? new StoredLevel(Risk); internal init; }

    /// <summary>The one-year VaR.</summary>
    public double ValueAtRisk => Risk.ValueAtRisk;

    /// <summary>The expected shortfall; +∞ when any cell's mean is.</summary>
    public double ExpectedShortfall => Risk.ExpectedShortfall;

    /// <summary>The interval for VaR; null without replicates.</summary>
    public ConfidenceInterval? ValueAtRiskInterval { get; init; }

    /// <summary>
    /// 1 − VaR/(the sum of the cells' VaRs), which can be negative; null when that sum is 0 or either is infinite.
    /// </summary>
    public double? Diversification { get; init; }

    private (RiskMeasures, ConfidenceInterval?, double?) Figures => (Risk, ValueAtRiskInterval, Diversification);

    /// <summary>Compares the figures, which is all that a record stores.</summary>
    public bool Equals(TotalCapital? other) => other is not null && Figures.Equals(other.Figures);

    /// <inheritdoc/>
    public override int GetHashCode() => Figures.GetHashCode();

    private sealed class StoredLevel(RiskMeasures risk) : AnnualLoss
    {
        public override double ExpectedLoss => risk.ExpectedLoss;

        protected override RiskMeasures Compute(double level) => level == risk.Level
            ? risk
            : throw new InvalidOperationException(Invariant($"A stored total has the level {risk.Level} only. Run the model."));
    }
}
