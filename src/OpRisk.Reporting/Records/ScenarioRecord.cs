using System.ComponentModel;
using OpRisk.Capital;

namespace OpRisk.Reporting;

/// <summary>The stored form of a <see cref="ScenarioFit"/>.</summary>
public sealed record ScenarioRecord
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ScenarioRecord() { }

    /// <inheritdoc cref="ScenarioFit.Family"/>
    public required ScenarioFamily Family { get; init; }

    /// <inheritdoc cref="ScenarioFit.Parameters"/>
    public required IReadOnlyList<ParameterEstimate> Parameters { get; init; }

    /// <inheritdoc cref="ScenarioFit.Statements"/>
    public required IReadOnlyList<FittedStatement> Statements { get; init; }

    /// <inheritdoc cref="ScenarioFit.OtherFamilyValueAtRisk"/>
    public double? OtherFamilyValueAtRisk { get; init; }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(ScenarioRecord? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    internal static ScenarioRecord Of(ScenarioFit fit) => new()
    {
        Family = fit.Family,
        Parameters = fit.Parameters,
        Statements = fit.Statements,
        OtherFamilyValueAtRisk = fit.OtherFamilyValueAtRisk,
    };
}
