using System.Buffers;
using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>
/// The three correlations of paired samples. Each throws an <see cref="ArgumentException"/> for unequal lengths, fewer than
/// two pairs, a value that is not finite, or a constant sample.
/// </summary>
public static class Correlations
{
    /// <summary>Pearson's linear correlation. It estimates nothing when a variance is infinite, as it is for ξ ≥ ½.</summary>
    public static double Pearson(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        CheckPairs(x, y, 2);
        return Linear(x.ToArray(), y.ToArray());
    }

    /// <summary>Spearman's ρ: the linear correlation of the ranks, with ties sharing their average rank.</summary>
    public static double Spearman(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var ranks = RankedPairs.Of(x, y, 2);
        return Linear(ranks.First.AverageRanks(), ranks.Second.AverageRanks());
    }

    /// <summary>Kendall's τ-b, which allows for ties, in O(n log n) time.</summary>
    public static double Kendall(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        CheckPairs(x, y, 2);
        int n = x.Length;
        // Touching fresh pages would cost a large sample more than sorting it.
        (long, long)[] rented = ArrayPool<(long, long)>.Shared.Rent(n), spare = ArrayPool<(long, long)>.Shared.Rent(n);
        Span<(long Key, long Item)> pairs = rented.AsSpan(0, n), scratch = spare;
        for (int i = 0; i < n; i++) pairs[i] = (PairSort.Key(x[i]), PairSort.Key(y[i]));
        PairSort.Sort(pairs, scratch);

        // Key by y instead. Sorting each run of equal x first leaves only the discordant pairs as inversions.
        long tiedX = TiedPairs(pairs), tiedBoth = 0;
        for (int start = 0, end = 0; start < n; start = end)
        {
            for (long key = pairs[start].Key; end < n && pairs[end].Key == key; end++) pairs[end].Key = pairs[end].Item;
            if (end - start == 1) continue;
            PairSort.Sort(pairs[start..end], scratch);
            tiedBoth += TiedPairs(pairs[start..end]);
        }

        long discordant = PairSort.Sort(pairs, scratch), tiedY = TiedPairs(pairs);
        ArrayPool<(long, long)>.Shared.Return(rented);
        ArrayPool<(long, long)>.Shared.Return(spare);
        return TauB(((long)n * (n - 1) / 2) - tiedX - tiedY + tiedBoth - (2 * discordant), n, tiedX, tiedY);
    }

    internal static void CheckPairs(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int minimumCount) =>
        RefusePairs(x, y, minimumCount)?.Throw();

    internal static Refusal? RefusePairs(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int minimumCount) =>
        Refuse.UnlessSameLength(x.Length, y.Length, nameof(x), nameof(y))
        ?? Refuse.UnlessFinite(x, minimumCount)
        ?? Refuse.UnlessFinite(y, minimumCount)
        ?? Refuse.IfConstant(x)
        ?? Refuse.IfConstant(y);

    /// <summary>τ-b from the number of concordant pairs less the number of discordant ones.</summary>
    internal static double TauB(double balance, long count, long tiedX, long tiedY)
    {
        long all = count * (count - 1) / 2;
        return Math.Clamp(balance / Math.Sqrt((double)(all - tiedX) * (all - tiedY)), -1, 1);
    }

    private static long TiedPairs(ReadOnlySpan<(long Key, long Item)> sorted)
    {
        long tied = 0, run = 0;
        for (int i = 1; i < sorted.Length; i++) tied += run = sorted[i].Key == sorted[i - 1].Key ? run + 1 : 0;
        return tied;
    }

    private static double Linear(Span<double> x, Span<double> y)
    {
        Centre(x);
        Centre(y);
        return Math.Clamp(TensorPrimitives.Dot<double>(x,
            y) / Math.Sqrt(TensorPrimitives.Dot<double>(x, x) * TensorPrimitives.Dot<double>(y, y)), -1, 1);
    }

    private static void Centre(Span<double> values)
    {
        // Scaling by a power of two is exact, and keeps the squares in range.
        int exponent = Math.Clamp(Math.ILogB(TensorPrimitives.MaxMagnitude<double>(values)), -1000, 1000);
        TensorPrimitives.Multiply(values, Math.ScaleB(1.0, -exponent), values);
        // The second pass removes what rounding the first mean left.
        for (int pass = 0; pass < 2; pass++)
            TensorPrimitives.Subtract(values, TensorPrimitives.Sum<double>(values) / values.Length, values);
    }
}
