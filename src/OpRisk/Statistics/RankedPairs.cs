namespace OpRisk.Statistics;

/// <summary>The ranks of paired samples, and the counts that compare each row with all the others in O(n log n).</summary>
internal sealed record RankedPairs(RankedSample First, RankedSample Second)
{
    public int Count => First.Count;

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

    /// <summary>Kendall's τ-b with its standard error, from each row's balance of concordant and discordant partners.</summary>
    /// <param name="allowForTies">Whether the error includes τ-b's denominator. The usual one does not, and is too low under many ties.</param>
    public (double Tau, double StandardError) Kendall(bool allowForTies)
    {
        // The sign of a difference is [below] + [at or below] − 1; multiplying out two of them gives these counts.
        long firstTied = First.TiedPairs, secondTied = Second.TiedPairs;
        long[] neither = Dominated(false, false), first = firstTied == 0 ? neither : Dominated(true, false);
        long[] second = secondTied == 0 ? neither : Dominated(false, true), both = Dominated(true, true);
        double[] balance = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            balance[i] = neither[i] + first[i] + second[i] + both[i] + Count
                - First.Below[i] - First.AtOrBelow[i] - Second.Below[i] - Second.AtOrBelow[i];
        }

        double tau = Correlations.TauB(balance.Sum() / 2, Count, firstTied, secondTied), all = 0.5 * Count * (Count - 1.0);
        double firstUntied = 1 - (firstTied / all), secondUntied = 1 - (secondTied / all);
        for (int i = 0; i < Count && allowForTies; i++)
        {
            double ties = ((First.AtOrBelow[i] - First.Below[i]) / firstUntied) + ((Second.AtOrBelow[i] - Second.Below[i]) / secondUntied);
            balance[i] = (balance[i] / Math.Sqrt(firstUntied * secondUntied)) + (0.5 * tau * ties);
        }

        return (tau, 2 * Deviations.Norm(balance) / Count / (Count - 1));
    }
}
