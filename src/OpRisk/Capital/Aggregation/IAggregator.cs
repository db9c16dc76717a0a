using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>
/// Turns a frequency and a severity into the distribution of the annual loss. An aggregator is immutable, so threads can share
/// it.
/// </summary>
public interface IAggregator
{
    /// <summary>The distribution of the sum of one year's losses.</summary>
    /// <param name="frequency">The distribution of the number of losses a year.</param>
    /// <param name="severity">The distribution of one loss, which must never be negative.</param>
    /// <exception cref="ArgumentException">The severity can be negative, or the work is beyond this method's limits.</exception>
    AnnualLoss Aggregate(IFrequency frequency, IDistribution severity);
}
