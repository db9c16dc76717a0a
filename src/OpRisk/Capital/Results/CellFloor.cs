namespace OpRisk.Capital;

/// <summary>What <see cref="CellSettings.Floor"/> did to a cell.</summary>
/// <param name="Statements">Each statement beside the data's amount, and whether it binds.</param>
/// <param name="ValueAtRiskWithoutFloor">The cell's VaR from its data alone.</param>
public sealed record CellFloor(IReadOnlyList<FloorStatement> Statements, double ValueAtRiskWithoutFloor)
{
    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(CellFloor? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}
