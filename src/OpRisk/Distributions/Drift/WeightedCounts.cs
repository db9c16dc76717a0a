namespace OpRisk.Distributions;

/// <summary>
/// Yearly counts in which each loss weighs by its amount, up to a cap. They hardly see small losses, they do see amounts that
/// grow, and they are scaled to vary as Poisson counts do. The weights are ours.
/// </summary>
/// <param name="Counts">The weighted count of each year.</param>
/// <param name="Years">The length of each year.</param>
/// <param name="Cap">The amount from which a loss has the full weight; null if all have.</param>
internal sealed record WeightedCounts(double[] Counts, double[] Years, double? Cap)
{
    // The cap is the loss that the cell reaches this often in a year.
    internal static double CappedInAYear = 3;

    public double Rate => Counts.Sum() / Years.Sum();

    public static WeightedCounts Of(LossHistory history)
    {
        ReadOnlySpan<double> losses = history.Losses.Span;
        if (losses.IsEmpty) return new([.. history.Counts.Select(count => (double)count)], history.Years, null);

        double smallest = MaterialLosses.Of(losses).Smallest;
        double cap = CapOf(losses, history.Years.Sum(), smallest);
        double[] sums = new double[history.Years.Length];
        double squares = 0;
        for (int i = 0; i < losses.Length; i++)
        {
            // Losses too small to matter fade out faster still, however many they are.
            double weight = Math.Min(losses[i] / cap, 1) * Math.Min(losses[i] / smallest, 1);
            sums[history.YearOf(i)] += weight;
            squares += weight * weight;
        }

        double scale = sums.Sum() / squares;
        return new(Array.ConvertAll(sums, sum => scale * sum), history.Years, cap);
    }

    /// <summary>The cap for some losses in ascending order, which were recorded over so many years.</summary>
    public static double CapOf(ReadOnlySpan<double> losses, double years) => CapOf(losses, years, MaterialLosses.Of(losses).Smallest);

    private static double CapOf(ReadOnlySpan<double> losses, double years, double smallest) =>
        Math.Max(losses[^Math.Clamp((int)Math.Round(CappedInAYear * years), 1, losses.Length)], smallest);
}
