namespace OpRisk.Capital;

/// <summary>What one of <see cref="CapitalModel.Policies"/> does, on the basis of the capital.</summary>
/// <param name="Name">The policy's name.</param>
/// <param name="ExpectedRecovery">Its mean payment in a year, after the haircut.</param>
/// <param name="Relief">
/// The rise in net VaR without it, before the cap on relief. The reliefs of several policies need not add up to their joint one.
/// </param>
public sealed record PolicyRelief(string Name, double ExpectedRecovery, double Relief)
{
    /// <summary>The error of the simulation in <see cref="ExpectedRecovery"/>.</summary>
    public ConfidenceInterval RecoveryInterval { get; init; }

    /// <summary>The chance that a year uses up the annual limit; null without one.</summary>
    public double? ExhaustionProbability { get; init; }
}
