using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Where a cell's losses begin to matter, judged by money: however many smaller ones there are, they hold only a few percent of
/// it. Every figure here moves continuously with the losses. The method is ours.
/// </summary>
/// <param name="Smallest">The smallest loss that matters.</param>
/// <param name="Count">The number of losses from it up, which need not be whole.</param>
/// <param name="TypicalLn">The mean of ln(loss), weighted by money: the size of the cell's losses, to compare with others.</param>
internal readonly record struct MaterialLosses(double Smallest, double Count, double TypicalLn)
{
    // The cut is averaged over this band of the money, counted from the smallest loss.
    internal static double BandFrom = 0.02;
    internal static double BandTo = 0.04;

    // A freak loss must not make all the others look small. So a loss counts as no more than the one of this rank from the top,
    // or than this share of the largest if that is more.
    internal static double CapRank = 4;
    internal static double CapShare = 0.03;

    /// <param name="ascending">At least one loss; all positive.</param>
    public static MaterialLosses Of(ReadOnlySpan<double> ascending)
    {
        double cap = Math.Max(ascending[^Math.Min((int)CapRank, ascending.Length)], CapShare * ascending[^1]);
        double total = 0;
        foreach (double loss in ascending) total += Math.Min(loss / cap, 1);

        (double below, double smallestLn, double count, double typicalLn) = (0, 0, 0, 0);
        for (int first = 0, end; first < ascending.Length; first = end)
        {
            // Equal losses stand or fall together.
            double loss = ascending[first];
            bool isTied = first + 1 < ascending.Length && ascending[first + 1] == loss;
            end = isTied ? OrderStatistic.CountAtMost(ascending, loss) : first + 1;
            double share = (end - first) * Math.Min(loss / cap, 1) / total;
            double inBand = Math.Max(0, Math.Min(below + share, BandTo) - Math.Max(below, BandFrom)) / (BandTo - BandFrom);
            double lossLn = Math.Log(Math.Min(loss, cap));
            smallestLn += inBand * lossLn;
            count += inBand * (ascending.Length - first);
            typicalLn += share * lossLn;
            below += share;
        }

        return new(Math.Clamp(Math.Exp(smallestLn), ascending[0], ascending[^1]), Math.Clamp(count, 1, ascending.Length), typicalLn);
    }
}
