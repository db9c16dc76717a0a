using System.Collections;
using OpRisk.Capital;
using OpRisk.IO.Bookings;
using OpRisk.IO.Tables;

namespace OpRisk.IO;

/// <summary>The loss events of a file, in the file's order, with a record of how they were read. Immutable.</summary>
public sealed class LossTable : ILossLedger
{
    private readonly EntryList entries;
    private readonly string[] cells;
    private readonly EventGroups? groups;

    internal LossTable(Table table, Ledger ledger, LossFileOptions options, string sha256, IReadOnlyList<ModelWarning> warnings)
    {
        (entries, groups, cells) = (ledger.Events, ledger.Groups, table.Cells);
        (Sha256, Warnings, Columns, Reconciliation) = (sha256, warnings, [.. table.Columns], ledger.Reconciliation);
        Layout = table.Layout with { Currency = ledger.Currency };
        (Unit, Options) = (ledger.Unit, options with { Execution = Execution.Default });
    }

    /// <summary>The file's name without its folder; null when a stream was read.</summary>
    public string? FileName { get; internal set; }

    /// <summary>The options that it was read with.</summary>
    public LossFileOptions Options { get; }

    /// <summary>The SHA-256 hash of the file's bytes, in lower-case hexadecimal.</summary>
    public string Sha256 { get; }

    /// <summary>The encoding, columns and formats that were used.</summary>
    public FileLayout Layout { get; }

    /// <summary>Rows that were left out, such as totals and footnotes, and readings that deserve a check.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; }

    /// <inheritdoc/>
    public IReadOnlyList<ColumnUse> Columns { get; }

    /// <inheritdoc/>
    public Reconciliation Reconciliation { get; }

    /// <inheritdoc/>
    public DatePrecision DatePrecision => Layout.DatePrecision;

    /// <summary>
    /// The unit that a header or title states, such as "thousand EUR"; or null. Amounts are not scaled by it.
    /// </summary>
    public string? Unit { get; }

    /// <summary>The number of events; at least one.</summary>
    public int Count => entries.Count;

    /// <summary>The event at a position, from 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such position.</exception>
    public LossEvent this[int index]
    {
        get
        {
            ref Entry entry = ref At(index);
            return new(entry.Date.Day, cells[entry.Cell], entry.Amount) { Entity = groups?.EntityOf(index) };
        }
    }

    /// <summary>
    /// The line of the text file, or row of the sheet, on which the event at a position first appears; from 1.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such position.</exception>
    public int RowOf(int index) => At(index).Row;

    /// <inheritdoc/>
    public IReadOnlyList<Booking> BookingsOf(int index)
    {
        ref Entry entry = ref At(index);
        return groups?.BookingsOf(index) ?? [new(entry.Date.Day, entry.Amount)];
    }

    /// <inheritdoc/>
    public IEnumerator<LossEvent> GetEnumerator()
    {
        for (int i = 0; i < Count; i++) yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ref Entry At(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
        return ref entries[index];
    }
}
