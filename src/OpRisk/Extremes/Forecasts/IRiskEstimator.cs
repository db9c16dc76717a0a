namespace OpRisk.Extremes;

/// <summary>
/// Estimates the value at risk and expected shortfall of the next loss. It is immutable, so threads can share it.
/// </summary>
public interface IRiskEstimator
{
    /// <summary>Estimates both measures.</summary>
    /// <param name="losses">Past losses, with gains negative; never changed.</param>
    /// <param name="level">Strictly between 0 and 1, such as 0.99.</param>
    /// <exception cref="ArgumentException">The losses cannot be fitted; the message says why.</exception>
    RiskEstimate Estimate(ReadOnlySpan<double> losses, double level);

    /// <summary>The same, with a refusal as a value.</summary>
    internal Outcome<RiskEstimate> TryEstimate(ReadOnlySpan<double> losses, double level) =>
        Outcome.Catching(losses, window => Estimate(window, level));
}
