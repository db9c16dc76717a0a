namespace OpRisk.Capital;

/// <summary>One of a cell's <see cref="CellSettings.Scenarios"/>, and what it adds to the capital.</summary>
/// <param name="Name">Its name; "Scenario 2" for the second of a cell if it has none.</param>
/// <param name="Cell">Its cell.</param>
/// <param name="Scenario">The scenario, as it was given.</param>
/// <param name="Contribution">
/// The fall in <see cref="CapitalResult.Capital"/> without it. Contributions need not add up to the effect of all scenarios.
/// </param>
public sealed record ScenarioCapital(string Name, string Cell, Scenario Scenario, double Contribution)
{
    /// <summary>The fitted rate and severity, as in <see cref="ScenarioFit.Parameters"/>; empty if nothing was fitted.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; init; } = [];

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(ScenarioCapital? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}
