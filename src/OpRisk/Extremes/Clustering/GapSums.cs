namespace OpRisk.Extremes;

/// <summary>What the estimators of the extremal index need of some gaps T between exceedances.</summary>
internal readonly record struct GapSums(double Count, double Sum, double Squares, bool HasLongGap)
{
    public const int LongestShortGap = 2;

    /// <summary>
    /// Ferro and Segers' (2003) 2(Σ(T − 1))²/(n Σ(T − 1)(T − 2)), at most 1. Their other formula, for gaps that are all short,
    /// is never below 16/9, and so always gives 1.
    /// </summary>
    public double IntervalsEstimate =>
        HasLongGap ? Math.Min(1, 2 * (Sum - Count) * (Sum - Count) / (Count * (Squares - (3 * Sum) + (2 * Count)))) : 1;

    public static GapSums operator +(GapSums a, GapSums b) =>
        new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares, a.HasLongGap || b.HasLongGap);

    public static GapSums Of(int gap) => new(1, gap, (double)gap * gap, gap > LongestShortGap);

    public static GapSums Of(int[] gaps) => gaps.Aggregate(default(GapSums), (sums, gap) => sums + Of(gap));
}
