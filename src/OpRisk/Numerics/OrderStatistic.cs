namespace OpRisk.Numerics;

/// <summary>Which order statistic is a quantile.</summary>
internal static class OrderStatistic
{
    /// <summary>
    /// The smallest rank k in 1..count with k/count ≥ probability. Rounding can put the plain ceiling one too high.
    /// </summary>
    public static int Rank(int count, double probability)
    {
        int rank = Math.Clamp((int)Math.Ceiling(count * probability), 1, count);
        if (rank > 1 && (rank - 1) / (double)count >= probability) return rank - 1;
        return rank < count && rank / (double)count < probability ? rank + 1 : rank;
    }

    /// <summary>How many values of an ascending span are at most x.</summary>
    public static int CountAtMost(ReadOnlySpan<double> ascending, double x)
    {
        int low = 0, high = ascending.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (ascending[middle] <= x) low = middle + 1;
            else high = middle;
        }

        return low;
    }
}
