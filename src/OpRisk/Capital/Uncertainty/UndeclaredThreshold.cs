namespace OpRisk.Capital;

/// <summary>
/// Looks for losses that were recorded only above some amount, which nobody declared. Whole distributions thin out towards
/// their smallest value; a truncated one is as dense there as at its quartile. The test is ours.
/// </summary>
internal static class UndeclaredThreshold
{
    private const int LeastLosses = 40;
    private const int MostLosses = 4000;

    public static ModelWarning? Find(FittedCell[] cells)
    {
        FittedCell[] open = [.. cells.Where(cell => cell.Data is { Losses.Length: > 0, Settings.CollectionThreshold: 0 })];
        if (!open.Any(DependsOnThreshold)) return null;
        if (Warning(Merged(open)) is { } wholeBank) return wholeBank;
        return open.Where(DependsOnThreshold)
            .Select(cell => Warning(cell.Data.Losses) is { } warning ? warning with { Cell = cell.Data.Name } : null)
            .FirstOrDefault(warning => warning is not null);
    }

    private static bool DependsOnThreshold(FittedCell cell) => cell.Severity.Estimator.UsesCollectionThreshold;

    /// <summary>An even share of every cell's losses, from its smallest on, in ascending order.</summary>
    private static double[] Merged(FittedCell[] cells)
    {
        int stride = 1 + (cells.Sum(cell => cell.Data.Losses.Length) / MostLosses);
        return [.. cells.SelectMany(cell => cell.Data.Losses.Where((_, i) => i % stride == 0)).Order()];
    }

    private static ModelWarning? Warning(double[] ascending)
    {
        int count = ascending.Length;
        if (count < LeastLosses) return null;
        double smallest = ascending[0];
        double quartile = ascending[count / 4];
        double median = ascending[count / 2];

        // For a whole lognormal this ratio is about 2.2 at 40 losses and 3.8 at 1,000; for a Pareto it is 0.7.
        double thinning = Math.Log(quartile / smallest) / Math.Log(median / quartile);
        if (!(thinning < Math.Min(1.6, 0.25 * Math.Log(count)))) return null;
        double suggested = RoundedDown(smallest);
        return new(
            WarningCodes.UndeclaredThreshold,
            Invariant($"The losses start abruptly at {smallest:#,0.######}, as if smaller ones were not recorded. ")
            + Invariant($"If so, set the collection threshold, perhaps to {suggested:#,0.######}: it changes the fit."));
    }

    /// <summary>To one digit, or to two if that would lose over a tenth.</summary>
    public static double RoundedDown(double amount)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(amount)));
        double oneDigit = Math.Floor(amount / unit) * unit;
        return oneDigit >= 0.9 * amount ? oneDigit : Math.Floor(10 * amount / unit) * unit / 10;
    }
}
