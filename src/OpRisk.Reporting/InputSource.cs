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
}
