using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The largest losses, counted in bins whose edges are the losses of rank 1, 2, 3, 4, 6, 8, 12, 17, 24 and so on from
/// the top. The likelihood uses only these counts, so its cost does not grow with the sample and rounding does it no
/// harm. Ours: edges, counts and weights all vary continuously with the losses, and a new edge fades in as the sample
/// grows.
/// </summary>
internal sealed class TailBins
{
    /// <summary>
    /// A loss counts as spread over ±1%. So a heap of rounded amounts on an edge falls half on each side.
    /// </summary>
    public const double Resolution = 0.01;

    private static readonly double HazardOfABin = Math.Log(2) / 2;

    /// <summary>Steps of √2. Losses further down say nothing about the tail that these do not.</summary>
    private static readonly int[] EdgeRanks =
        [1536, 1086, 768, 543, 384, 272, 192, 136, 96, 68, 48, 34, 24, 17, 12, 8, 6, 4, 3, 2, 1];

    private static readonly int[] ThresholdRanks = [1536, 768, 384, 192, 96, 48, 24, 12];

    private readonly AveragingRevision revision;
    private readonly DelayedEntry? entry;

    // The number of losses above the lowest edge.
    private readonly double fitted;

    /// <param name="ascending">All the losses.</param>
    /// <param name="bottom">The lowest edge that a tail may start from.</param>
    /// <param name="revision">The constants.</param>
    /// <param name="entry">What was recorded of those losses, if not all.</param>
    public TailBins(ReadOnlySpan<double> ascending, TailEdge bottom, AveragingRevision revision, DelayedEntry? entry = null)
    {
        (this.revision, this.entry, fitted) = (revision, entry, bottom.Above);
        int count = ascending.Length;
        List<TailEdge> edges = bottom.Above <= EdgeRanks[0] ? [bottom] : [];
        foreach (int rank in EdgeRanks.Where(rank => rank <= bottom.Rank))
        {
            double amount = ascending[^rank];
            if (amount < bottom.Amount) continue;

            // Losses on the collection threshold are above it, not spread about it.
            double clearance = Math.Min(1, ((amount / bottom.Amount) - 1) / Resolution);
            double above = Math.Min(fitted, CountAbove(ascending, amount));
            edges.Add(new(amount, fitted - (clearance * (fitted - above)), rank));
        }

        edges.Add(new(ascending[^1] * (1 + Resolution), 0, 0));
        Edges = edges;
        Thresholds = [.. ChooseThresholds(count)];
    }

    public IReadOnlyList<TailThreshold> Thresholds { get; }

    /// <summary>In ascending order. Ties can make neighbours equal.</summary>
    private List<TailEdge> Edges { get; }

    private static double CountAbove(ReadOnlySpan<double> ascending, double amount)
    {
        int from = OrderStatistic.CountAtMost(ascending, amount * (1 - Resolution));
        int to = OrderStatistic.CountAtMost(ascending, amount * (1 + Resolution));
        double above = ascending.Length - to;
        foreach (double loss in ascending[from..to]) above += 0.5 + (((loss / amount) - 1) / (2 * Resolution));
        return above;
    }

    /// <summary>
    /// The lowest edge, every second one, and any below outliers. Each has prior mass for the stretch below it.
    /// </summary>
    private IEnumerable<TailThreshold> ChooseThresholds(int count)
    {
        yield return Threshold(0, count, 0);
        double binsBelow = 0;
        double previous = Edges[0].Above;
        for (int i = 1; Edges[i].Rank > 1; i++)
        {
            (double amount, double above, int rank) = Edges[i];
            binsBelow += Math.Min(1, Math.Log(Edges[i - 1].Above / above) / HazardOfABin);
            if (rank < revision.LeastExceedances)
            {
                double mass = Math.Min(1, Math.Log(Edges[i + 1].Amount / amount, revision.OutlierRatio) - 1);
                if (mass > 0) yield return Threshold(i, count, Math.Log(mass) - (revision.OutlierBinCharge * binsBelow));
            }
            else if (ThresholdRanks.Contains(rank) && above < previous)
            {
                double mass = Math.Min(1, Math.Log2(previous / above));
                previous = above;
                yield return Threshold(i, count, Math.Log(mass) - (revision.BinCharge * binsBelow));
            }
        }
    }

    private TailThreshold Threshold(int edge, int count, double logPrior)
    {
        TailEdge start = Edges[edge];
        List<TailBin> bins = [];
        for (int i = edge + 1; i < Edges.Count; i++)
        {
            if (Edges[i].Amount <= Edges[i - 1].Amount) continue;
            double stopped = Math.Max(0, Edges[i - 1].Above - Edges[i].Above);

            // Only the losses that would have been recorded in a bin were at risk there.
            double recorded = entry?.RecordedBetween(Edges[i - 1].Above, Edges[i].Above) ?? 1;
            double weight = recorded / (1 + (recorded * stopped / revision.MostLossesInABin));
            bins.Add(new(Math.Log(Edges[i].Amount / start.Amount), weight * stopped, weight * Edges[i].Above));
        }

        return new(start.Amount, start.Above, start.Rank, count, fitted, logPrior, [.. bins]);
    }
}

/// <summary>
/// An edge between bins, with the count of losses above it and the rank, from the top, of the loss on it.
/// </summary>
internal readonly record struct TailEdge(double Amount, double Above, int Rank);

/// <summary>
/// A bin that ends at ln(x/u) = <paramref name="End"/>, with the weighted counts that stop in it and pass it.
/// </summary>
internal readonly record struct TailBin(double End, double Stopped, double Passed)
{
    /// <summary>The binomial log-likelihood at the bin's own rate, which no family can beat.</summary>
    public double BestLogLikelihood => Term(Stopped) + Term(Passed);

    private double Term(double count) => count > 0 ? count * Math.Log(count / (Stopped + Passed)) : 0;
}

/// <summary>A threshold u and the bins above it.</summary>
/// <param name="Amount">u.</param>
/// <param name="Above">The count of losses above it, those near it counting in part.</param>
/// <param name="Rank">The number of losses from it up.</param>
/// <param name="SampleSize">The number of all losses.</param>
/// <param name="TailCount">The number of those that the cell's tails rest on.</param>
/// <param name="LogPrior">The logarithm of its prior mass, less the charge for the bins below it.</param>
/// <param name="Bins">In ascending order.</param>
internal sealed record TailThreshold(
    double Amount, double Above, int Rank, int SampleSize, double TailCount, double LogPrior, TailBin[] Bins)
{
    /// <summary>The sample's cumulative hazard at the threshold.</summary>
    public double Hazard { get; } = Math.Log(SampleSize / Above);

    /// <summary>
    /// A rough median of ln(x/u), from which the search starts: the mean, as if the tail were Pareto.
    /// </summary>
    public double RoughMedian()
    {
        double exposure = 0;
        double start = 0;
        double reaching = 1;
        foreach (TailBin bin in Bins)
        {
            double passing = reaching * bin.Passed / Math.Max(bin.Stopped + bin.Passed, double.Epsilon);
            exposure += (bin.End - start) * (reaching + passing) / 2;
            (start, reaching) = (bin.End, passing);
        }

        return exposure * Math.Log(2);
    }
}
