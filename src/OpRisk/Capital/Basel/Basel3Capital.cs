namespace OpRisk.Capital;

/// <summary>Capital under <see cref="Basel3Standardised"/>, with each step of the formula.</summary>
public sealed record Basel3Capital
{
    internal Basel3Capital() { }

    /// <summary>The size bucket: 1, 2 or 3.</summary>
    public required int Bucket { get; init; }

    /// <summary>BIC: 12%, 15% and 18% of the business indicator's parts in the three buckets.</summary>
    public required double BusinessIndicatorComponent { get; init; }

    /// <summary>LC: 15 times the mean of <see cref="AnnualLosses"/>.</summary>
    public required double LossComponent { get; init; }

    /// <summary>ILM: ln(e − 1 + (LC/BIC)^0.8), or 1 where the rules say so.</summary>
    public required double InternalLossMultiplier { get; init; }

    /// <summary>The annual losses that were used, oldest first.</summary>
    public required IReadOnlyList<double> AnnualLosses { get; init; }

    /// <summary>The years of <see cref="AnnualLosses"/>; null when they were given as totals.</summary>
    public ObservationWindow? Window { get; init; }

    /// <summary>BIC × ILM.</summary>
    public double Capital => BusinessIndicatorComponent * InternalLossMultiplier;

    /// <summary>12.5 times the capital.</summary>
    public double RiskWeightedAssets => Basel2.RiskWeight * Capital;

    /// <summary>The events that were left out, and a history that was too short.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
