using System.ComponentModel;
using OpRisk.Copulas;
using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>What <see cref="CapitalChange"/> can compare: a <see cref="CapitalResult"/>, or a stored record.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICapitalRun
{
    /// <summary>The run's fitted distributions and settings.</summary>
    CapitalSnapshot ToSnapshot();
}

/// <summary>What a run's capital can be worked out from again, without its events.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record CapitalSnapshot
{
    /// <inheritdoc cref="CapitalResult.Capital"/>
    public required double Capital { get; init; }

    /// <inheritdoc cref="CapitalResult.Settings"/>
    public required CapitalModel Settings { get; init; }

    /// <inheritdoc cref="CapitalResult.Cells"/>
    public required IReadOnlyList<CellSnapshot> Cells { get; init; }

    /// <inheritdoc cref="CellDependence.Copula"/>
    public IMultivariateCopula? Copula { get; init; }

    /// <inheritdoc cref="CellDependence.Cells"/>
    public IReadOnlyList<string> CopulaCells { get; init; } = [];

    /// <summary>The unit of the amounts; null if it is not known.</summary>
    public string? Unit { get; init; }

    /// <inheritdoc cref="CapitalResult.CapitalWarning"/>
    public ModelWarning? CapitalWarning { get; init; }

    /// <summary>The files and reading options that are known.</summary>
    public IReadOnlyList<InputSnapshot> Inputs { get; init; } = [];

    /// <summary>Whether the run had no others.</summary>
    public bool ListsAllInputs { get; init; }

    /// <summary>This run with its cells named as a later run names them.</summary>
    internal CapitalSnapshot SpeltAs(CapitalSnapshot later)
    {
        var laterName = CellSpellings.LaterName(Cells.Select(cell => cell.Name), later.Cells.Select(cell => cell.Name));
        var settings = Cells.ToDictionary(cell => laterName(cell.Name), cell => Settings.SettingsOf(cell.Name));
        return this with
        {
            Settings = Settings with { Cells = settings },
            Cells = [.. Cells.Select(cell => cell with { Name = laterName(cell.Name) })],
            CopulaCells = [.. CopulaCells.Select(laterName)],
        };
    }
}

/// <summary>A cell's two fits, before its settings act on them.</summary>
/// <param name="Name">The cell's name.</param>
/// <param name="Frequency">The number of recorded losses a year.</param>
/// <param name="Severity">Their severity.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record CellSnapshot(string Name, IFrequency Frequency, SeverityFit Severity);
