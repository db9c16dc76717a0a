using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A severity that is given and not fitted: any <see cref="IDistribution"/>, your own included.</summary>
public sealed class FixedSeverity : ISeverityEstimator
{
    /// <summary>
    /// Takes the distribution of all losses; under a collection threshold, the recorded ones are those that reach it.
    /// </summary>
    /// <exception cref="ArgumentException">The distribution can be negative.</exception>
    public FixedSeverity(IDistribution law) => Law = CompoundModel.NeverNegative(Guard.NotNull(law), nameof(law));

    /// <summary>The distribution of all losses.</summary>
    public IDistribution Law { get; }

    bool ISeverityEstimator.IsGiven => true;

    /// <summary>Returns the distribution, whatever the losses.</summary>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
        ((ISeverityEstimator)this).TryFit(losses, Guard.NonNegative(collectionThreshold)).OrThrow();

    Outcome<SeverityFit> ISeverityEstimator.TryFit(ReadOnlySpan<double> losses, double collectionThreshold)
    {
        if (Law.Survival(Math.BitDecrement(collectionThreshold)) > 1e-300)
            return SeverityFit.FromGroundUp("given", new() { Model = Law, SampleSize = 0 }, collectionThreshold);
        return new Refusal(
            Invariant($"The given severity, {Law}, lies wholly below the collection threshold of {collectionThreshold:G6}."),
            nameof(collectionThreshold));
    }
}
