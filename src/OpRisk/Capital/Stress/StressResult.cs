namespace OpRisk.Capital;

/// <summary>The losses of one period, or of a whole path.</summary>
/// <param name="ExpectedEvents">The mean number of losses.</param>
/// <param name="ExpectedLoss">The mean of their sum; +∞ when a severity's mean is.</param>
/// <param name="Quantiles">The quantiles of their sum, at <see cref="StressResult.Levels"/>.</param>
public sealed record ProjectedLoss(double ExpectedEvents, double ExpectedLoss, IReadOnlyList<double> Quantiles);

/// <summary>The losses along a path. Expected losses add up over its periods; quantiles do not.</summary>
/// <param name="Periods">Each period on its own.</param>
/// <param name="Total">All the periods together.</param>
public sealed record ProjectedPath(IReadOnlyList<ProjectedLoss> Periods, ProjectedLoss Total);

/// <summary>What a <see cref="StressProjection"/> found.</summary>
public sealed record StressResult
{
    internal StressResult() { }

    /// <summary>The levels of the quantiles.</summary>
    public required IReadOnlyList<double> Levels { get; init; }

    /// <summary>All the cells together.</summary>
    public required ProjectedPath Bank { get; init; }

    /// <summary>Each cell on its own, by name.</summary>
    public required IReadOnlyDictionary<string, ProjectedPath> Cells { get; init; }

    /// <summary>Every reason to doubt the figures, those of the regressions included.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
