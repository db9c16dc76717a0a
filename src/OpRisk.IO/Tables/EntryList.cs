using System.Runtime.InteropServices;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>Why a row may be a total.</summary>
internal enum Suspicion : byte
{
    None,

    /// <summary>A word suggests it, but a real loss could have that word too.</summary>
    Labelled,

    /// <summary>It has no date or no cell, so it is either a total or a fault.</summary>
    Incomplete,

    /// <summary>It is one, and is to be removed.</summary>
    Total,

    /// <summary>The options leave it out. It stays until the totals are found, since they count it.</summary>
    Dropped,
}

/// <summary>One event in 20 bytes. Its amount, date and cell stay provisional until the whole file has been seen.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct Entry
{
    public double Amount;
    public DateReading Date;
    public int Row;
    public ushort Cell;
    public DecimalHint Hint;
    public Suspicion Suspicion;
}

/// <summary>What a row says beside its date, cell and amount.</summary>
/// <param name="Event">The number of its event's id; −1 without one.</param>
/// <param name="FirstRecovery">Where its recoveries start, in their own list.</param>
/// <param name="Currency">The currency of its amount, if that is to be converted.</param>
/// <param name="IsCredit">Whether a flag marks it as a credit.</param>
/// <param name="Entity">The number of its entity's spelling; 0 without one.</param>
internal readonly record struct Detail(int Event, int FirstRecovery, string? Currency, bool IsCredit, ushort Entity);

/// <summary>A list that grows by blocks, so that it never copies its entries nor holds room for twice as many.</summary>
internal sealed class EntryList
{
    private const int Shift = 13;
    private const int BlockLength = 1 << Shift;

    private Entry[][] blocks = [];

    public int Count { get; private set; }

    /// <summary>
    /// What else the row of each entry says; null unless the options ask for more than an entry holds.
    /// </summary>
    public List<Detail>? Details { get; init; }

    public ref Entry this[int index] => ref blocks[index >> Shift][index & (BlockLength - 1)];

    public void Add(in Entry entry)
    {
        if (Count == Limits.Events) throw Findings.OverLimit("the file", Limits.Events, "events", entry.Row);
        if (Count % BlockLength == 0)
        {
            if (Count >> Shift == blocks.Length) Array.Resize(ref blocks, Math.Max(4, 2 * blocks.Length));
            blocks[Count >> Shift] = GC.AllocateUninitializedArray<Entry>(BlockLength);
        }

        this[Count++] = entry;
    }

    /// <summary>The amount of a row's first entry; null if it has none. Entries are in the order of their rows.</summary>
    public double? AmountInRow(int row)
    {
        (int from, int to) = (0, Count);
        while (from < to)
        {
            int middle = from + ((to - from) / 2);
            (from, to) = this[middle].Row < row ? (middle + 1, to) : (from, middle);
        }

        return from < Count && this[from].Row == row ? this[from].Amount : null;
    }

    public void RemoveAll(Suspicion kind)
    {
        int kept = 0;
        for (int i = 0; i < Count; i++)
        {
            if (this[i].Suspicion == kind) continue;
            Details?[kept] = Details[i];
            this[kept++] = this[i];
        }

        Count = kept;
    }
}
