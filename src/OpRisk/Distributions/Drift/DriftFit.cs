namespace OpRisk.Distributions;

/// <summary>
/// Next year's frequency by a <see cref="DriftingFrequency"/>. A level is in losses a year, of the sizes that the whole window
/// had: amounts that grow raise it, though their number does not change. <see cref="TrendFit.FittedCounts"/> follows the level as
/// it was known at each year's end, and <see cref="TrendFit.FollowsTrend"/> says whether next year's is a quarter away from the
/// past mean.
/// </summary>
public sealed class DriftFit : TrendFit
{
    internal DriftFit() { }

    /// <summary>Each past period's losses, weighted by amount.</summary>
    public required IReadOnlyList<double> WeightedCounts { get; init; }

    /// <summary>The amount from which a loss has the full weight; null for a fit to plain counts.</summary>
    public double? Cap { get; init; }

    internal override MethodNote Method => new(
        "Time",
        "A cell's level of losses may drift, grow or have passing shocks. It is measured on amounts up to a cap, so small "
        + "losses hardly count and amounts that grow do. The frequency is next year's level.");
}
