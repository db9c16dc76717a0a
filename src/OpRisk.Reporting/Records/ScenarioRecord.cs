using OpRisk.Capital;

namespace OpRisk.Reporting;

/// <summary>The stored form of a <see cref="ScenarioFit"/>.</summary>
public sealed record ScenarioRecord
{
    /// <inheritdoc cref="ScenarioFit.Family"/>
    public required ScenarioFamily Family { get; init; }

    /// <inheritdoc cref="ScenarioFit.Parameters"/>
    public required IReadOnlyList<ParameterEstimate> Parameters { get; init; }

    /// <inheritdoc cref="ScenarioFit.Statements"/>
    public required IReadOnlyList<FittedStatement> Statements { get; init; }

    /// <inheritdoc cref="ScenarioFit.OtherFamilyValueAtRisk"/>
    public double? OtherFamilyValueAtRisk { get; init; }

    internal static ScenarioRecord Of(ScenarioFit fit) => new()
    {
        Family = fit.Family,
        Parameters = fit.Parameters,
        Statements = fit.Statements,
        OtherFamilyValueAtRisk = fit.OtherFamilyValueAtRisk,
    };
}
