using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>One cell of a <see cref="StressProjection"/>.</summary>
/// <param name="name">The cell's name.</param>
/// <param name="counts">The regression of its past counts.</param>
/// <param name="path">The periods ahead, with the stressed volumes and covariates.</param>
/// <param name="severity">The distribution of one of the losses that were counted.</param>
public sealed class StressCell(string name, CountRegressionFit counts, CountPeriods path, IDistribution severity)
{
    /// <summary>The cell's name.</summary>
    public string Name { get; } = Guard.NotNull(name);

    /// <summary>The regression of its past counts.</summary>
    public CountRegressionFit Counts { get; } = Guard.NotNull(counts);

    /// <summary>The periods ahead.</summary>
    public CountPeriods Path { get; } = Guard.NotNull(path);

    /// <summary>The distribution of one loss.</summary>
    public IDistribution Severity { get; } = CompoundModel.NeverNegative(Guard.NotNull(severity), nameof(severity));
}
