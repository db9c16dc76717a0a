namespace OpRisk.Capital;

/// <summary>What insurance takes off the bank's VaR. Basel II lets it take at most 20%.</summary>
public sealed record InsuranceRelief
{
    internal const double BaselCap = 0.2;

    /// <summary>The total VaR without insurance.</summary>
    public required double GrossValueAtRisk { get; init; }

    /// <summary>The total VaR with every recovery counted.</summary>
    public required double NetValueAtRisk { get; init; }

    /// <inheritdoc cref="CapitalModel.ReliefCap"/>
    public double Cap { get; init; } = BaselCap;

    /// <summary>The net VaR, or the gross VaR less the capped relief if that is larger.</summary>
    public double Capital => Cap == 1 ? NetValueAtRisk : Math.Max(NetValueAtRisk, (1 - Cap) * GrossValueAtRisk);

    /// <summary>Whether the cap decides the capital.</summary>
    public bool IsCapped => Capital > NetValueAtRisk;

    /// <summary>The interval that holds the model's exact net VaR; null without policies, which are simulated.</summary>
    public ConfidenceInterval? SimulationInterval { get; init; }

    /// <summary>The figures of each of <see cref="CapitalModel.Policies"/>, in their order; none if VaR is infinite.</summary>
    public IReadOnlyList<PolicyRelief> Policies { get; init; } = [];

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(InsuranceRelief? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}
