using System.Text.Json.Serialization;
using OpRisk.Capital;

namespace OpRisk.Reporting;

/// <summary>Where a run's events came from, so that a reader can tie a report to its input.</summary>
public sealed record InputSource
{
    /// <summary>The file's name, or a description of the data.</summary>
    public required string Name { get; init; }

    /// <summary>The SHA-256 hash of the file, in hexadecimal.</summary>
    public string? Sha256 { get; init; }

    /// <summary>The unit of the amounts, such as "million DKK".</summary>
    public string? Unit { get; init; }

    /// <summary>What the reader of the file warned of. Reports show these first among the run's warnings.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>Every column of the file, with what it was used for; null when that is not known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ColumnUse>? Columns { get; init; }

    /// <summary>The source of events that were read from a file, with its hash, unit, columns and warnings.</summary>
    /// <param name="name">The file's name, or a description of the data.</param>
    /// <param name="events">What <c>LossFile.Read</c> returned.</param>
    public static InputSource Of(string name, ILossLedger events)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(events);
        return new()
        {
            Name = name,
            Sha256 = events.Sha256,
            Unit = events.Unit,
            Warnings = events.Warnings,
            Columns = events.Columns,
        };
    }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(InputSource? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}
