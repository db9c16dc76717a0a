namespace OpRisk.Capital;

/// <summary>The frequency and severity that a <see cref="Scenario"/> implies, and how well they meet it.</summary>
public sealed record ScenarioFit
{
    internal ScenarioFit() { }

    /// <summary>The family of the severity.</summary>
    public required ScenarioFamily Family { get; init; }

    /// <summary>The Poisson frequency and the severity. Apply no collection threshold to them.</summary>
    public required CompoundModel Model { get; init; }

    /// <summary>Rate, then Mu and Sigma, or Location, Scale and Shape.</summary>
    public required IReadOnlyList<ParameterEstimate> Parameters { get; init; }

    /// <summary>Each statement beside the fitted amount, from the smallest.</summary>
    public required IReadOnlyList<FittedStatement> Statements { get; init; }

    /// <summary>The squared errors in the logarithms of the amounts above the threshold; 0 for an exact fit.</summary>
    public required double SumOfSquares { get; init; }

    /// <summary>The level of VaR.</summary>
    public required double Level { get; init; }

    /// <summary>The VaR of the scenario's annual loss.</summary>
    public required double ValueAtRisk { get; init; }

    /// <summary>The VaR if the same statements are fitted with the other family; null when they cannot be.</summary>
    public double? OtherFamilyValueAtRisk { get; init; }

    /// <summary>Every reason to doubt the fit.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
