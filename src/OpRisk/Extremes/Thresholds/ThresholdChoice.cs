namespace OpRisk.Extremes;

/// <summary>A threshold, the GPD fit above it, and the alternatives that were weighed.</summary>
public sealed class ThresholdChoice
{
    /// <summary>The fit above the chosen threshold.</summary>
    public required GpdFit Fit { get; init; }

    /// <summary>The chosen threshold.</summary>
    public double Threshold => Fit.Threshold;

    /// <summary>The thresholds that the rule weighed, highest first; empty for a rule that weighs none.</summary>
    public IReadOnlyList<ThresholdCandidate> Candidates { get; init; } = [];

    /// <summary>The warnings of the chosen fit.</summary>
    public IReadOnlyList<ModelWarning> Warnings => Fit.Warnings;
}

/// <summary>One threshold that a rule weighed.</summary>
public sealed class ThresholdCandidate
{
    /// <summary>The fit above this threshold.</summary>
    public required GpdFit Fit { get; init; }

    /// <summary>Whether the shape here agrees with the shape at every higher candidate.</summary>
    public required bool IsStable { get; init; }

    /// <summary>The threshold.</summary>
    public double Threshold => Fit.Threshold;

    /// <summary>The number of losses above it.</summary>
    public int Exceedances => Fit.Exceedances;

    /// <summary>The fitted shape ξ.</summary>
    public double Shape => Fit.Model.Shape;
}
