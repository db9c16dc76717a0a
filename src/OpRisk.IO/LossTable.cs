using System.Collections;
using OpRisk.Capital;

namespace OpRisk.IO;

/// <summary>The loss events of a file, in the file's order, with a record of how they were read. Immutable.</summary>
public sealed class LossTable : IReadOnlyList<LossEvent>
{
    private readonly List<LossEvent> events;

    internal LossTable(List<LossEvent> events, string sha256, FileLayout layout)
    {
        this.events = events;
        Sha256 = sha256;
        Layout = layout;
    }

    /// <summary>The SHA-256 hash of the file's bytes, in lower-case hexadecimal.</summary>
    public string Sha256 { get; }

    /// <summary>The encoding, columns and formats that were used.</summary>
    public FileLayout Layout { get; }

    /// <summary>Rows that were left out, such as totals and footnotes, and readings that deserve a check.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; } = [];

    /// <summary>The number of events.</summary>
    public int Count => events.Count;

    /// <summary>The event at a position, from 0.</summary>
    public LossEvent this[int index] => events[index];

    /// <inheritdoc/>
    public IEnumerator<LossEvent> GetEnumerator() => events.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
