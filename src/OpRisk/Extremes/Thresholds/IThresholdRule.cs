namespace OpRisk.Extremes;

/// <summary>
/// Decides where the tail of a sample begins, and fits a GPD there. A rule is immutable, so threads can share it.
/// </summary>
public interface IThresholdRule
{
    /// <summary>Chooses the threshold.</summary>
    /// <param name="sample">The whole sample, in any order; never changed.</param>
    /// <exception cref="ArgumentException">The sample leaves no tail that can be fitted; the message says why.</exception>
    ThresholdChoice Choose(ReadOnlySpan<double> sample);

    /// <summary>The same, with a refusal as a value.</summary>
    internal Outcome<ThresholdChoice> TryChoose(ReadOnlySpan<double> sample) => Outcome.Catching(sample, Choose);
}
