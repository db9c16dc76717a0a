namespace OpRisk.Capital;

/// <summary>What insurance takes off the bank's VaR. Basel II lets it take at most 20%.</summary>
public sealed record InsuranceRelief
{
    private const double LeastRetainedShare = 0.8;

    /// <summary>The total VaR without insurance.</summary>
    public required double GrossValueAtRisk { get; init; }

    /// <summary>The total VaR with every recovery counted.</summary>
    public required double NetValueAtRisk { get; init; }

    /// <summary>The larger of the net VaR and 80% of the gross VaR.</summary>
    public double Capital => Math.Max(NetValueAtRisk, LeastRetainedShare * GrossValueAtRisk);

    /// <summary>Whether the 20% cap decides the capital.</summary>
    public bool IsCapped => Capital > NetValueAtRisk;
}
