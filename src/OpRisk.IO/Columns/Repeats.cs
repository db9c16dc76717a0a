using System.Collections;
using System.Runtime.InteropServices;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO.Columns;

/// <summary>How the values of a column that may hold ids repeat.</summary>
/// <param name="Distinct">The different values.</param>
/// <param name="Rows">The rows whose value an earlier row has.</param>
/// <param name="InSameCell">Those of them that are in the cell of the first such row.</param>
/// <param name="Copies">Those that have its date and amount too.</param>
internal readonly record struct Repeats(int Distinct, int Rows, int InSameCell, int Copies)
{
    // So many amounts show whether a tenth of the rows are copies.
    private const int SampleSize = 1000;
    private const int RowsPerCopy = 10;
    private const int FewestCopiedAmounts = 3;

    /// <summary>
    /// Without ids: the rows that copy another, if there are too many for chance, or else 0. Ours: a fee recurs on
    /// other days and a round amount in other cells, so only an amount that is found on one day and in one cell counts.
    /// </summary>
    public static int CopiesAmong(EntryList entries)
    {
        ulong share = ulong.MaxValue / (ulong)Math.Max(1, entries.Count / SampleSize);
        return CopiesAmong(entries, share) == 0 ? 0 : CopiesAmong(entries, ulong.MaxValue);
    }

    /// <summary>Spreads keys evenly over the high bits: Knuth's multiplicative hash, by the golden ratio.</summary>
    public static ulong Scatter(ulong bits) => unchecked((bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15);

    // The sample is taken by a hash of the amount, so that it holds all the rows of an amount or none.
    private static int CopiesAmong(EntryList entries, ulong largestHash)
    {
        var byAmount = new Dictionary<double, (Entry First, int Rows, bool Scattered)>();
        for (int i = 0; i < entries.Count; i++)
        {
            ref Entry entry = ref entries[i];
            if (Scatter(BitConverter.DoubleToUInt64Bits(entry.Amount)) > largestHash) continue;
            ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(byAmount, entry.Amount, out bool known);
            if (!known) seen.First = entry;
            seen.Rows++;
            seen.Scattered |= seen.First.Cell != entry.Cell || seen.First.Date.Day != entry.Date.Day;
        }

        int[] copies =
            [.. byAmount.Values.Where(seen => seen is { Rows: > 1, Scattered: false }).Select(seen => seen.Rows - 1)];
        return copies.Length >= FewestCopiedAmounts && RowsPerCopy * copies.Length >= byAmount.Count ? copies.Sum() : 0;
    }
}

/// <summary>Keeps a hash of each value of a column that may hold ids, in 12 bytes a row.</summary>
/// <param name="column">The column.</param>
/// <param name="isNamed">Whether its header speaks of ids. If not, a 0 is taken for an empty field.</param>
internal sealed class IdWatch(int column, bool isNamed)
{
    // Above every ASCII code, so that ids of up to nine characters never collide, and counters stay in order.
    private const ulong Radix = 131;
    private const int SlotsPerId = 16;

    private readonly List<ulong> hashes = [];
    private readonly List<int> rows = [];
    private bool rising = true;

    public int Column => column;

    public void Add(ReadOnlySpan<char> id, int row)
    {
        if (hashes.Count == Limits.WatchedIds || Spelling.IsUnknown(id) || (!isNamed && id is "0")) return;
        ulong hash = 0;
        foreach (char c in id) hash = unchecked((hash * Radix) + c);
        rising &= hashes.Count == 0 || hash > hashes[^1];
        hashes.Add(hash);
        rows.Add(row);
    }

    /// <summary>The repeats among the rows that still have an entry.</summary>
    public Repeats Count(EntryList entries, string[] cells)
    {
        if (rising) return new(hashes.Count, 0, 0, 0);
        var firstOf = new Dictionary<ulong, int>();
        BitArray shared = SharedSlots();
        (int repeats, int inSameCell, int copies) = (0, 0, 0);
        for (int i = 0, at = 0; i < hashes.Count; i++)
        {
            if (!shared[Slot(hashes[i], shared.Length)]) continue;
            while (at < entries.Count && entries[at].Row < rows[i]) at++;
            if (at == entries.Count || entries[at].Row != rows[i] || firstOf.TryAdd(hashes[i], at)) continue;
            (Entry first, Entry entry) = (entries[firstOf[hashes[i]]], entries[at]);
            repeats++;
            if (cells[first.Cell] != cells[entry.Cell]) continue;
            inSameCell++;
            if (first.Amount == entry.Amount && first.Date.Day == entry.Date.Day) copies++;
        }

        return new(hashes.Count - repeats, repeats, inSameCell, copies);
    }

    private static int Slot(ulong hash, int slots) => (int)Math.BigMul(Repeats.Scatter(hash), (ulong)slots, out _);

    // An id that is alone in its slot does not repeat, which spares most of them the dictionary.
    private BitArray SharedSlots()
    {
        var taken = new BitArray(SlotsPerId * hashes.Count);
        var shared = new BitArray(taken.Length);
        foreach (ulong hash in hashes)
        {
            int slot = Slot(hash, taken.Length);
            if (taken[slot]) shared[slot] = true;
            taken[slot] = true;
        }

        return shared;
    }
}
