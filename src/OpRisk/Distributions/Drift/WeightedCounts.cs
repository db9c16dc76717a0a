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

    /// <summary>Each year's length, times the share of its weight that was recorded.</summary>
    public double[] Exposures { get; private init; } = Years;

    /// <summary>The weighted count of a year, with what was not recorded.</summary>
    public double Rate { get; private init; } = Counts.Sum() / Years.Sum();

    public static WeightedCounts Of(LossHistory history)
    {
        ReadOnlySpan<double> losses = history.Losses.Span;
        if (losses.IsEmpty) return new([.. history.Counts.Select(count => (double)count)], history.Years, null);

        ReadOnlySpan<double> completed = history.Unrecorded is null ? losses : history.Unrecorded.Completed;
        var material = MaterialLosses.Of(completed);
        double smallest = material.Smallest;
        double cap = CapOf(completed, history.Years.Sum(), smallest);
        double[] sums = new double[history.Years.Length];
        double squares = 0;
        for (int i = 0; i < losses.Length; i++)
        {
            double weight = WeightOf(losses[i]);
            sums[history.YearOf(i)] += weight;
            squares += weight * weight;
        }

        double scale = sums.Sum() / squares;
        var counts = new WeightedCounts(Array.ConvertAll(sums, sum => scale * sum), history.Years, cap) { Material = material };
        return history.Unrecorded is not { } unrecorded ? counts : counts with
        {
            Exposures = [.. history.Years.Zip(unrecorded.RecordedShares(WeightOf), (years, share) => years * share)],
            Rate = scale * unrecorded.Completed.Sum(WeightOf) / history.Years.Sum(),
        };

        // Losses too small to matter fade out faster still, however many they are.
        double WeightOf(double loss) => Math.Min(loss / cap, 1) * Math.Min(loss / smallest, 1);
    }

    /// <summary>The counts of the rest of this cell's bank, each cell by its say in this one; null if there are none.</summary>
    public WeightedCounts? OfOthers(IEnumerable<WeightedCounts> others)
    {
        double[] sums = new double[Years.Length];
        double[] hidden = new double[Years.Length];
        double rate = 0;
        foreach (WeightedCounts other in others)
        {
            if (Material is not { } own || other.Material is not { } theirs) continue;
            double weight = theirs.SayIn(own) * Math.Min(1, MostOfACell / other.Counts.Sum());
            rate += weight * other.Rate;
            for (int year = 0; year < sums.Length; year++)
            {
                sums[year] += weight * other.Counts[year];
                hidden[year] += weight * other.Rate * (Years[year] - other.Exposures[year]);
            }
        }

        if (!(sums.Sum() > 0)) return null;
        return new(sums, Years, null) { Exposures = [.. Years.Zip(hidden, (years, missed) => years - (missed / rate))] };
    }

    /// <summary>The cap for some losses in ascending order, which were recorded over so many years.</summary>
    public static double CapOf(ReadOnlySpan<double> losses, double years) =>
        CapOf(losses, years, MaterialLosses.Of(losses).Smallest);

    private static double CapOf(ReadOnlySpan<double> losses, double years, double smallest) =>
        Math.Max(losses[^Math.Clamp((int)Math.Round(CappedInAYear * years), 1, losses.Length)], smallest);
}
