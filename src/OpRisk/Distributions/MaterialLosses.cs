using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Where a cell's losses begin to matter, judged by money: however many smaller ones there are, they hold only a few percent of
/// it. Every figure here moves continuously with the losses. The method is ours, and stored settings pin its constants.
/// </summary>
/// <param name="Smallest">The smallest loss that matters.</param>
/// <param name="Count">The number of losses from it up, which need not be whole.</param>
/// <param name="TypicalLn">
/// The mean of ln(loss), weighted by money: the size of the cell's losses, to compare with others.
/// </param>
/// <param name="Money">The sum of the losses, with a freak one counting for less.</param>
internal readonly record struct MaterialLosses(double Smallest, double Count, double TypicalLn, double Money)
{
    // The cut is averaged over a band of the money, counted from the smallest loss. It is found twice: the second time, losses
    // below the first cut count for less the smaller they are, so that a mass of fees hardly moves it.
    private static readonly (double From, double To) FirstBand = (0.025, 0.055);
    private static readonly (double From, double To) SecondBand = (0.014, 0.036);

    // A freak loss must not make all the others look small. So a loss counts as no more than the one of this rank from the top,
    // or than this share of the largest if that is more.
    private const int CapRank = 4;
    private const double CapShare = 0.25;

    // A cell with this share of another's money has its full say in that one's fits.
    private const double FullSayFrom = 0.1;

    /// <param name="ascending">At least one loss; all positive.</param>
    public static MaterialLosses Of(ReadOnlySpan<double> ascending) =>
        Cut(ascending, SecondBand, fullFrom: Cut(ascending, FirstBand, fullFrom: ascending[0]).Smallest);

    /// <summary>How much these losses may tell of another cell's, from 0 to 1, given how much they matter beside it.</summary>
    public double SayIn(MaterialLosses learner) => Math.Pow(Math.Min(1, Money / learner.Money / FullSayFrom), 2);

    private static MaterialLosses Cut(ReadOnlySpan<double> ascending, (double From, double To) band, double fullFrom)
    {
        double cap = Math.Max(ascending[^Math.Min(CapRank, ascending.Length)], CapShare * ascending[^1]);
        double Weight(double loss) => Math.Min(loss / cap, 1) * Math.Min(loss / fullFrom, 1);
        double total = 0;
        foreach (double loss in ascending) total += Weight(loss);

        (double below, double smallestLn, double count, double typicalLn) = (0, 0, 0, 0);
        for (int first = 0, end; first < ascending.Length; first = end)
        {
            // Equal losses stand or fall together.
            double loss = ascending[first];
            bool isTied = first + 1 < ascending.Length && ascending[first + 1] == loss;
            end = isTied ? OrderStatistic.CountAtMost(ascending, loss) : first + 1;
            double share = (end - first) * Weight(loss) / total;
            double inBand = Math.Max(0, Math.Min(below + share, band.To) - Math.Max(below, band.From)) / (band.To - band.From);
            double lossLn = Math.Log(Math.Min(loss, cap));
            smallestLn += inBand * lossLn;
            count += inBand * (ascending.Length - first);
            typicalLn += share * lossLn;
            below += share;
        }

        double smallest = Math.Clamp(Math.Exp(smallestLn), ascending[0], ascending[^1]);
        return new(smallest, Math.Clamp(count, 1, ascending.Length), typicalLn, total * cap);
    }
}
