using System.Runtime.CompilerServices;

namespace OpRisk.Statistics;

/// <summary>A stable merge sort of keys with their items, which counts the inversions that it undoes.</summary>
internal static class PairSort
{
    /// <summary>An integer that orders as the value does; −0 and 0 give the same one.</summary>
    public static long Key(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return bits < 0 ? long.MinValue - bits : bits;
    }

    /// <summary>Sorts by key, and returns the number of pairs that were strictly out of order.</summary>
    /// <param name="pairs">The pairs to sort.</param>
    /// <param name="scratch">At least as long as <paramref name="pairs"/>.</param>
    public static long Sort(Span<(long Key, long Item)> pairs, Span<(long Key, long Item)> scratch)
    {
        pairs.CopyTo(scratch);
        return SortInto(scratch[..pairs.Length], pairs);
    }

    // Both spans hold the same pairs on entry. Depth first, so that most merges run in cache.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long SortInto(Span<(long Key, long Item)> source, Span<(long Key, long Item)> sorted)
    {
        if (source.Length < 2) return 0;
        int half = source.Length / 2;
        long inversions = source.Length == 2
            ? 0
            : SortInto(sorted[..half], source[..half]) + SortInto(sorted[half..], source[half..]);

        // Merging from both ends gives two independent chains of work, and needs no test for an exhausted half.
        // Arithmetic replaces the branch that random data would mispredict half of the time.
        int left = 0, right = half, leftEnd = half - 1, rightEnd = source.Length - 1;
        long moved = 0;
        for (int front = 0, back = rightEnd; front < half; front++, back--)
        {
            int takeRight = source[right].Key < source[left].Key ? 1 : 0;
            int first = left + ((right - left) & -takeRight);
            sorted[front] = source[first];
            right += takeRight;
            left += 1 - takeRight;

            int takeLeft = source[rightEnd].Key < source[leftEnd].Key ? 1 : 0;
            int last = rightEnd + ((leftEnd - rightEnd) & -takeLeft);
            sorted[back] = source[last];
            leftEnd -= takeLeft;
            rightEnd -= 1 - takeLeft;
            moved += ((first - front) & -takeRight) + ((last - back) & (takeLeft - 1));
        }

        if (source.Length % 2 == 1)
        {
            sorted[half] = source[left <= leftEnd ? left : right];
            if (left > leftEnd) moved += right - half;
        }

        // An element of the right half moves forward by one place for each inversion.
        return inversions + moved;
    }
}
