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
    private const double CappedInAYear = 2;

    // In its bank's counts a cell weighs as at most this many, so that one busy cell cannot speak for all.
    private const double MostOfACell = 30;

    /// <summary>The losses that matter; null if only their number is known.</summary>
    public MaterialLosses? Material { get; private init; }

    public double Rate => Counts.Sum() / Years.Sum();

    public static WeightedCounts Of(LossHistory history)
    {
        ReadOnlySpan<double> losses = history.Losses.Span;
        if (losses.IsEmpty) return new([.. history.Counts.Select(count => (double)count)], history.Years, null);

        var material = MaterialLosses.Of(losses);
        double smallest = material.Smallest;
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
        return new(Array.ConvertAll(sums, sum => scale * sum), history.Years, cap) { Material = material };
    }

    /// <summary>The counts of the rest of this cell's bank, each cell by its say in this one; null if there are none.</summary>
    public WeightedCounts? OfOthers(IEnumerable<WeightedCounts> others)
    {
        double[] sums = new double[Years.Length];
        foreach (WeightedCounts other in others)
        {
            if (Material is not { } own || other.Material is not { } theirs) continue;
            double weight = theirs.SayIn(own) * Math.Min(1, MostOfACell / other.Counts.Sum());
            for (int year = 0; year < sums.Length; year++) sums[year] += weight * other.Counts[year];
        }

        return sums.Sum() > 0 ? new(sums, Years, null) : null;
    }

    /// <summary>The cap for some losses in ascending order, which were recorded over so many years.</summary>
    public static double CapOf(ReadOnlySpan<double> losses, double years) =>
        CapOf(losses, years, MaterialLosses.Of(losses).Smallest);

    private static double CapOf(ReadOnlySpan<double> losses, double years, double smallest) =>
        Math.Max(losses[^Math.Clamp((int)Math.Round(CappedInAYear * years), 1, losses.Length)], smallest);
}
