using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A severity that is given and not fitted: any <see cref="IDistribution"/>, your own included.</summary>
public sealed class FixedSeverity : ISeverityEstimator
{
    /// <summary>Takes the law of all losses; under a collection threshold, the recorded ones are those that reach it.</summary>
    /// <exception cref="ArgumentException">The law can be negative.</exception>
    public FixedSeverity(IDistribution law) => Law = CompoundModel.NeverNegative(Guard.NotNull(law), nameof(law));

    /// <summary>The law of all losses.</summary>
    public IDistribution Law { get; }

    /// <summary>Returns the law, whatever the losses.</summary>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
        SeverityFit.FromGroundUp("given", new() { Model = Law, SampleSize = 0 }, Guard.NonNegative(collectionThreshold));
}
