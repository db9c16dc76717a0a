namespace OpRisk.Capital;

/// <summary>Fits the distribution of one cell's single loss. An estimator is immutable, so threads can share it.</summary>
public interface ISeverityEstimator
{
    /// <summary>Fits the distribution.</summary>
    /// <param name="losses">The recorded losses, in any order; all positive, and none below the collection threshold.</param>
    /// <param name="collectionThreshold">The smallest loss that would have been recorded.</param>
    /// <exception cref="ArgumentException">
    /// The losses cannot support this model. <see cref="CapitalModel"/> then takes its fallback.
    /// </exception>
    SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0);

    /// <summary>The model that fits the cells of a bank that have this estimator.</summary>
    internal ISeverityMethod Method => BootstrapModel.Method;

    /// <summary>Whether the severity is the user's, whatever the losses.</summary>
    internal bool IsGiven => false;

    /// <summary>Whether the fit changes with the collection threshold.</summary>
    internal bool UsesCollectionThreshold => !IsGiven;

    /// <summary>Whether its model can fit losses that were recorded above different thresholds.</summary>
    internal bool AllowsForDelayedEntry => false;

    /// <summary>The estimator with its tail starting at an amount; null if it has no one tail threshold.</summary>
    internal ISeverityEstimator? AtThreshold(double threshold) => null;

    /// <summary>The fit, with a refusal as a value.</summary>
    internal Outcome<SeverityFit> TryFit(ReadOnlySpan<double> losses, double collectionThreshold) =>
        Outcome.Catching(losses, sample => Fit(sample, collectionThreshold));
}
