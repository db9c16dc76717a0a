namespace OpRisk.Distributions;

/// <summary>
/// Next year's frequency by a <see cref="DriftingFrequency"/>, with the path of its level. A level is in losses a year, of the
/// sizes that the whole window had: amounts that grow raise it, though their number does not change.
/// </summary>
public sealed class DriftFit : FitResult<IFrequency>
{
    internal DriftFit() { }

    /// <summary>The losses a year over all of the past.</summary>
    public required double ConstantRate { get; init; }

    /// <summary>Each past year's losses, weighted by amount, as a yearly rate.</summary>
    public required IReadOnlyList<double> Observed { get; init; }

    /// <summary>The level in each past year, as it was known at that year's end.</summary>
    public required IReadOnlyList<double> Levels { get; init; }

    /// <summary>The amount from which a loss has the full weight; null for a fit to plain counts.</summary>
    public double? Cap { get; init; }
}
