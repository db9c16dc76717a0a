using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Why capital moved between two runs. The six parts add up to <see cref="Change"/>, and a factor that did not change gets
/// exactly zero. The four factors share the change of the cells in both runs by Shapley's value: each gets its mean effect over
/// every order in which they could be changed.
/// </summary>
public sealed record CapitalChange
{
    internal CapitalChange() { }

    /// <summary>The earlier capital.</summary>
    public required double Before { get; init; }

    /// <summary>The later capital.</summary>
    public required double After { get; init; }

    /// <summary>The later less the earlier.</summary>
    public double Change => After - Before;

    /// <summary>From the cells that only the earlier run has.</summary>
    public required double RemovedCells { get; init; }

    /// <summary>From the number of losses a year, a shock to it included.</summary>
    public required double Frequency { get; init; }

    /// <summary>From the size of the losses, a shock or a change of severity model included.</summary>
    public required double Severity { get; init; }

    /// <summary>From the basis and the copula.</summary>
    public required double Dependence { get; init; }

    /// <summary>From the level, caps, insurance, floors and named scenarios, and any new collection threshold.</summary>
    public required double Settings { get; init; }

    /// <summary>From the cells that only the later run has.</summary>
    public required double NewCells { get; init; }

    /// <summary>The same for each cell's <see cref="CellCapital.AllocatedCapital"/>, largest change first.</summary>
    public IReadOnlyList<CellContribution> Cells { get; init; } = [];

    /// <summary>The largest standard deviation of a part over other seeds; null unless a total is simulated.</summary>
    public double? SimulationError { get; init; }

    /// <summary>The unit of the amounts; null if it is not known.</summary>
    public string? Unit { get; init; }

    /// <summary>The input files and reading options that differ, as far as both runs are records that hold them.</summary>
    public IReadOnlyList<InputChange> Inputs { get; init; } = [];

    /// <summary>Every reason to doubt the split.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>
    /// Compares two results, two stored records, or one of each. Cells are paired by name, whatever its case and spaces.
    /// </summary>
    /// <param name="before">The earlier run.</param>
    /// <param name="after">The later run.</param>
    /// <param name="execution">Threads and cancellation.</param>
    /// <exception cref="ArgumentException">
    /// The runs have different units, a capital is infinite, or a record rests on code of the user's own.
    /// </exception>
    public static CapitalChange Between(ICapitalRun before, ICapitalRun after, Execution? execution = null)
    {
        CapitalSnapshot earlier = Guard.NotNull(before).ToSnapshot();
        CapitalSnapshot later = Guard.NotNull(after).ToSnapshot();
        return new Attribution(earlier.SpeltAs(later), later, execution ?? Execution.Default).Change() with
        {
            Inputs = [.. InputChange.Between(earlier, later).Select(input => input.Change)],
        };
    }
}

/// <summary>One cell's part in a <see cref="CapitalChange"/>. A new or removed cell has no split.</summary>
/// <param name="Name">The cell's name.</param>
/// <param name="Before">Its earlier part of the capital; null for a new cell.</param>
/// <param name="After">Its later part; null for a removed cell.</param>
/// <param name="Frequency">The change from the frequencies.</param>
/// <param name="Severity">The change from the severities.</param>
/// <param name="Settings">The change from the settings.</param>
public sealed record CellContribution(
    string Name, double? Before, double? After, double Frequency, double Severity, double Settings)
{
    /// <summary>The change from the basis and the copula, and from the coming and going of other cells.</summary>
    public double Dependence { get; init; }

    /// <summary>The later part less the earlier.</summary>
    public double Change => (After ?? 0) - (Before ?? 0);
}
