using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting.Assessments;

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

    /// <summary>Every file that the run read; null when that is not known, as in a record of release 1.0 or 1.1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<InputFile>? Files { get; init; }

    /// <summary>The files, or else the one of which releases 1.0 and 1.1 kept a hash.</summary>
    internal IReadOnlyList<InputFile> KnownFiles =>
        Files ?? (Sha256 is null ? [] : [new() { Key = OptionTable.Losses.Key, Path = Name, Sha256 = Sha256 }]);

    /// <summary>The source of events that were read from a file, with its hash, options, unit, columns and warnings.</summary>
    /// <param name="name">The file's name, or a description of the data. Of an absolute path, only the name is kept.</param>
    /// <param name="events">What <c>LossFile.Read</c> returned.</param>
    public static InputSource Of(string name, ILossLedger events)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(events);
        if (Path.IsPathFullyQualified(name)) name = Path.GetFileName(name);
        return new()
        {
            Name = name,
            Sha256 = events.Sha256,
            Unit = events.Unit,
            Warnings = events.Warnings,
            Columns = events.Columns,
            Files = events is LossTable table ? [.. FilesOf(table, name)] : null,
        };
    }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(InputSource? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    private static IEnumerable<InputFile> FilesOf(LossTable table, string name)
    {
        string key = OptionTable.Losses.Key;
        string path = table.FileName is { } file && Path.GetFileName(name) != file ? file : name;
        yield return new()
        {
            Key = key,
            Path = path.Replace(Path.DirectorySeparatorChar, '/'),
            Sha256 = table.Sha256,
            Options = ReadingOptions.KeysOf(table.Options),
        };
        if (table.Options.Rates.Count == 0) yield break;
        string rates =
            string.Concat(table.Options.Rates.Select(rate => Invariant($"{rate.Currency},{rate.Rate:R},{rate.Date:O}\n")));
        yield return new()
        {
            Key = $"{key}.{OptionTable.Rates.Key}",
            Sha256 = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(rates))),
        };
    }
}
