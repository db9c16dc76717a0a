using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>
/// One row of a <see cref="SeverityComparison"/>. A family that could not be fitted has only its refusal.
/// </summary>
public sealed record ComparedSeverity
{
    internal ComparedSeverity() { }

    /// <summary>The family and, unless it is maximum likelihood, the method.</summary>
    public required string Name { get; init; }

    /// <summary>Why the family could not be fitted; null when it was.</summary>
    public string? Refusal { get; init; }

    /// <summary>The distribution of a recorded loss.</summary>
    public IDistribution? Model { get; init; }

    /// <summary>The fitted parameters.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; init; } = [];

    /// <summary>Akaike's criterion, of which lower is better; null for a fit that maximises no likelihood.</summary>
    public double? Aic { get; init; }

    /// <summary>The upper-tail Anderson-Darling statistic, AU².</summary>
    public double? UpperTailStatistic { get; init; }

    /// <summary>
    /// Its bootstrap p-value, which is small when the family misses the large losses; null without replicates.
    /// </summary>
    public double? UpperTailPValue { get; init; }

    /// <summary>The one-year VaR that this severity gives with the frequency.</summary>
    public double? ValueAtRisk { get; init; }

    /// <summary>Every reason to doubt the row.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
