using System.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>The ranks of paired samples, and the counts that compare each row with all the others in O(n log n).</summary>
internal sealed class RankedPairs(RankedSample first, RankedSample second)
{
    /// <summary>Up to this many rows, such as ten or twenty years of months, comparing all pairs is quicker.</summary>
    private const int MostForAllPairs = 256;

    public RankedSample First { get; } = first;

    public RankedSample Second { get; } = second;

    public int Count => First.Count;

    /// <summary>Kendall's τ-b.</summary>
    public double Tau => Correlations.TauB(0.5 * Balance.Sum(), Count, First.TiedPairs, Second.TiedPairs);

    /// <summary>For each row, its concordant partners less its discordant ones.</summary>
    private long[] Balance =>
        field ??= Count <= MostForAllPairs && Vector.IsHardwareAccelerated ? CompareAllPairs() : CountBalance();

    /// <summary>Checks the samples and ranks them.</summary>
    public static RankedPairs Of(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int minimumCount)
    {
        Correlations.CheckPairs(x, y, minimumCount);
        return new(RankedSample.Of(x), RankedSample.Of(y));
    }

    /// <summary>For each row, the number of rows that lie below it in both samples, or the sum of their weights.</summary>
    /// <param name="firstTies">Whether a tie in the first sample counts as below.</param>
    /// <param name="secondTies">The same for the second.</param>
    /// <param name="weights">One for each row; null counts the rows.</param>
    public long[] Dominated(bool firstTies, bool secondTies, long[]? weights = null)
    {
        int[] order = First.Order, firstLimit = firstTies ? First.AtOrBelow : First.Below;
        int[] place = Second.AtOrBelow, secondLimit = secondTies ? Second.AtOrBelow : Second.Below;
        // A Fenwick tree over the second ranks holds the rows that the sweep over the first has passed.
        long[] tree = new long[Count + 1], sums = new long[Count];
        int entered = 0;
        foreach (int row in order)
        {
            for (; entered < firstLimit[row]; entered++)
            {
                long weight = weights?[order[entered]] ?? 1;
                for (int k = place[order[entered]]; k < tree.Length; k += k & -k) tree[k] += weight;
            }

            for (int k = secondLimit[row]; k > 0; k &= k - 1) sums[row] += tree[k];
        }

        return sums;
    }

    /// <summary>Each row's influence on τ-b. The standard error is the <see cref="Deviations.Norm"/> of these.</summary>
    /// <param name="allowForTies">
    /// Whether to include τ-b's denominator. The usual error does not, and is too low under many ties.
    /// </param>
    public double[] TauInfluence(bool allowForTies)
    {
        double all = 0.5 * Count * (Count - 1.0), tau = Tau;
        double firstUntied = 1 - (First.TiedPairs / all), secondUntied = 1 - (Second.TiedPairs / all);
        double[] influence = Array.ConvertAll(Balance, balance => balance / all);
        for (int i = 0; i < Count && allowForTies; i++)
        {
            double ties =
                ((First.AtOrBelow[i] - First.Below[i]) / firstUntied) + ((Second.AtOrBelow[i] - Second.Below[i]) / secondUntied);
            influence[i] = (influence[i] / Math.Sqrt(firstUntied * secondUntied)) + (0.5 * tau * ties / all);
        }

        return influence;
    }

    private long[] CompareAllPairs()
    {
        // A register holds many rows, and each partner in turn is compared with all of them.
        int width = Vector<short>.Count;
        Span<short> x = stackalloc short[Count + width];
        Span<short> y = stackalloc short[Count + width];
        for (int i = 0; i < Count; i++) (x[i], y[i]) = ((short)First.Below[i], (short)Second.Below[i]);
        Span<short> sums = stackalloc short[Count + width];
        for (int start = 0; start < Count; start += width)
        {
            (Vector<short> xs, Vector<short> ys, Vector<short> sum) = (new(x[start..]), new(y[start..]), default);
            for (int j = 0; j < Count; j++)
                sum += Sign(xs - new Vector<short>(x[j])) * Sign(ys - new Vector<short>(y[j]));
            sum.CopyTo(sums[start..]);
        }

        long[] balance = new long[Count];
        for (int i = 0; i < Count; i++) balance[i] = sums[i];
        return balance;

        static Vector<short> Sign(Vector<short> gaps) => Vector.Clamp(gaps, -Vector<short>.One, Vector<short>.One);
    }

    private long[] CountBalance()
    {
        // The sign of a difference is [below] + [at or below] − 1; multiplying out two of them gives these counts.
        bool firstTied = First.TiedPairs > 0, secondTied = Second.TiedPairs > 0;
        long[] neither = Dominated(false, false), first = firstTied ? Dominated(true, false) : neither;
        long[] second = secondTied ? Dominated(false, true) : neither, balance = Dominated(true, true);
        for (int i = 0; i < Count; i++)
            balance[i] += neither[i] + first[i] + second[i] + Count - First.Below[i] - First.AtOrBelow[i] - Second.Below[i]
                - Second.AtOrBelow[i];
        return balance;
    }
}
