using System.ComponentModel;
using OpRisk.Capital;
using OpRisk.Copulas;

namespace OpRisk.Reporting;

/// <summary>The stored form of a <see cref="CellDependence"/>.</summary>
public sealed record DependenceRecord
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public DependenceRecord() { }

    /// <inheritdoc cref="CellDependence.Copula"/>
    public IMultivariateCopula? Copula { get; init; }

    /// <inheritdoc cref="CellDependence.Cells"/>
    public IReadOnlyList<string> Cells { get; init; } = [];

    /// <summary>The AIC of each family that was fitted, by its description.</summary>
    public IReadOnlyDictionary<string, double> Aic { get; init; } = new Dictionary<string, double>();

    /// <inheritdoc cref="CellDependence.Assumption"/>
    public required string Assumption { get; init; }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(DependenceRecord? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    internal static DependenceRecord Of(CellDependence dependence) => new()
    {
        Copula = dependence.Copula,
        Cells = dependence.Cells,
        Aic = dependence.Candidates.ToDictionary(fit => $"{fit.Model}", fit => fit.Aic),
        Assumption = dependence.Assumption,
    };
}
