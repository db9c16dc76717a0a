using OpRisk.CharacteristicFunctions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// A stable distribution, fitted to the recorded losses through their characteristic function. Such a fit follows the body of the
/// sample, so read its tail check before relying on it.
/// </summary>
public sealed record StableSeverity : ISeverityEstimator
{
    /// <summary>
    /// A stable distribution is negative at times unless α &lt; 1 and β = 1, so the choice about that has no default.
    /// </summary>
    public StableSeverity(NegativeMassRule negativeMass) => NegativeMass = Guard.Defined(negativeMass);

    /// <summary>What becomes of the probability below zero.</summary>
    public NegativeMassRule NegativeMass { get; }

    /// <inheritdoc/>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
        ((ISeverityEstimator)this).TryFit(losses, collectionThreshold).OrThrow();

    Outcome<SeverityFit> ISeverityEstimator.TryFit(ReadOnlySpan<double> losses, double collectionThreshold) =>
        new StableEcfFitter { Execution = Execution.Default.Nested() }.TryFit(losses)
            .Select(fit => SeverityFit.FromRecorded("stable", fit, NegativeMass));
}
