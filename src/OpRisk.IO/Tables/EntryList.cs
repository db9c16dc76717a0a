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

/// <summary>A list that grows by blocks, so that it never copies its entries nor holds room for twice as many.</summary>
internal sealed class EntryList
{
    private const int Shift = 13;
    private const int BlockLength = 1 << Shift;

    private Entry[][] blocks = [];

    public int Count { get; private set; }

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

    public void RemoveTotals()
    {
        int kept = 0;
        for (int i = 0; i < Count; i++)
        {
            if (this[i].Suspicion != Suspicion.Total) this[kept++] = this[i];
        }

        Count = kept;
    }
}
