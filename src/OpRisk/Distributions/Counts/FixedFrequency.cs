using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>A frequency that is given and not fitted, such as one from a scenario.</summary>
/// <param name="law">The distribution of the number of recorded losses a year.</param>
public sealed class FixedFrequency(IFrequency law) : IFrequencyEstimator
{
    /// <summary>The distribution of the number of recorded losses a year.</summary>
    public IFrequency Law { get; } = Guard.NotNull(law);

    bool IFrequencyEstimator.IsGiven => true;

    /// <summary>Returns the distribution, whatever the counts.</summary>
    public FitResult<IFrequency> Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default) =>
        new() { Model = Law, SampleSize = 0 };
}
