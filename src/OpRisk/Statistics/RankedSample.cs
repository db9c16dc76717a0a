namespace OpRisk.Statistics;

/// <summary>The order of a sample, with its ties. It is all that rank methods need of the data.</summary>
internal sealed class RankedSample
{
    private RankedSample(int[] order, int[] below, int[] atOrBelow) => (Order, Below, AtOrBelow) = (order, below, atOrBelow);

    public int Count => Order.Length;

    /// <summary>The indices of the values, from the smallest to the largest.</summary>
    public int[] Order { get; }

    /// <summary>For each value, how many are smaller.</summary>
    public int[] Below { get; }

    /// <summary>For each value, how many are no larger: its maximum rank.</summary>
    public int[] AtOrBelow { get; }

    /// <summary>The number of pairs of equal values.</summary>
    public long TiedPairs { get; private set; }

    public static RankedSample Of(ReadOnlySpan<double> sample)
    {
        int n = sample.Length;
        var pairs = new (long Key, long Item)[n];
        for (int i = 0; i < n; i++) pairs[i] = (PairSort.Key(sample[i]), i);
        PairSort.Sort(pairs, new (long, long)[n]);

        var ranked = new RankedSample(new int[n], new int[n], new int[n]);
        for (int start = 0, end = 0; start < n; start = end)
        {
            while (end < n && pairs[end].Key == pairs[start].Key) end++;
            ranked.TiedPairs += (end - start) * (end - start - 1L) / 2;
            for (int k = start; k < end; k++)
            {
                int index = ranked.Order[k] = (int)pairs[k].Item;
                (ranked.Below[index], ranked.AtOrBelow[index]) = (start, end);
            }
        }

        return ranked;
    }

    /// <summary>The ranks from 1 to n, with ties sharing their average, each divided by <paramref name="divisor"/>.</summary>
    public double[] AverageRanks(double divisor = 1)
    {
        double[] ranks = new double[Count];
        for (int i = 0; i < ranks.Length; i++) ranks[i] = 0.5 * (1.0 + Below[i] + AtOrBelow[i]) / divisor;
        return ranks;
    }

    /// <summary>The order of the negated sample.</summary>
    public RankedSample Reversed()
    {
        int[] FromTop(int[] counts) => Array.ConvertAll(counts, k => Count - k);
        return new([.. Enumerable.Reverse(Order)], FromTop(AtOrBelow), FromTop(Below)) { TiedPairs = TiedPairs };
    }

    /// <summary>This sample after its k-th smallest value is replaced by the k-th smallest of another, ties and all.</summary>
    public RankedSample WithTiesOf(RankedSample pattern)
    {
        var tied = new RankedSample(Order, new int[Count], new int[Count]) { TiedPairs = pattern.TiedPairs };
        for (int k = 0; k < Count; k++)
            (tied.Below[Order[k]], tied.AtOrBelow[Order[k]]) =
                (pattern.Below[pattern.Order[k]], pattern.AtOrBelow[pattern.Order[k]]);
        return tied;
    }

    /// <summary>For each value, the sum of the weights of the values that are at least as large.</summary>
    public double[] SumsAtOrAbove(ReadOnlySpan<double> weights)
    {
        double[] fromPosition = new double[Count + 1];
        for (int k = Count - 1; k >= 0; k--) fromPosition[k] = fromPosition[k + 1] + weights[Order[k]];
        return Array.ConvertAll(Below, k => fromPosition[k]);
    }
}
