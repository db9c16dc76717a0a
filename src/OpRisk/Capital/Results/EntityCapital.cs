namespace OpRisk.Capital;

/// <summary>One entity's capital. Its cells are the bank's, fitted to the losses of all entities together.</summary>
/// <param name="Name">The <see cref="LossEvent.Entity"/>; null for the losses and scenarios that name none.</param>
/// <param name="Events">The number of its events that entered the fits.</param>
/// <param name="AllocatedCapital">Its part of <see cref="CapitalResult.Capital"/>, to which the parts add up exactly.</param>
/// <param name="StandAloneCapital">
/// The capital with only its share of each cell's rate, and its scenarios. The basis is the bank's, and it has the bank's
/// insurance to itself.
/// </param>
/// <param name="Cells">Its part of each cell, in the order of <see cref="CapitalResult.Cells"/>.</param>
public sealed record EntityCapital(
    string? Name, int Events, double AllocatedCapital, double StandAloneCapital, IReadOnlyList<EntityCell> Cells)
{
    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(EntityCapital? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}

/// <summary>An entity's part of one cell.</summary>
/// <param name="Cell">The cell's name.</param>
/// <param name="Share">
/// Its share of the cell's losses, each capped so that no single one decides it. What a scenario adds goes to that scenario's
/// entity, if it names one.
/// </param>
/// <param name="AllocatedCapital">That share of the cell's <see cref="CellCapital.AllocatedCapital"/>.</param>
public sealed record EntityCell(string Cell, double Share, double AllocatedCapital);
