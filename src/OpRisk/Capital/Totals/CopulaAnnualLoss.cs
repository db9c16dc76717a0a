using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The total of cells joined by a copula, from plain years. Only the years' totals are kept; the few years whose cells are
/// needed are drawn again.
/// </summary>
internal sealed class CopulaAnnualLoss : JointAnnualLoss
{
    private const int BlocksInAChunk = 32;

    private readonly double[] totals;

    public CopulaAnnualLoss(CellLoss[] cells, JointYears years, CapitalModel settings)
        : base(cells, years, settings)
    {
        totals = new double[settings.CopulaYears];
        ForEachBlock(settings.Execution.Stage(0.2, 1), (_, block, index, blockTotals) =>
        {
            block.Draw(index);
            block.AddLosses(Tables, blockTotals);
        });
    }

    private delegate void BlockAction(int chunk, JointYears.Block block, int index, Span<double> totals);

    public override WeightedYears Thinned() => WeightedYears.OfCopula(Years, totals, Settings);

    private protected override double ComputeSurvival(double amount) =>
        totals.Count(total => total > amount) / (double)totals.Length;

    protected override (RiskMeasures Risk, Allocation Shares) Analyse(double level)
    {
        int count = totals.Length;
        int rank = OrderStatistic.Rank(count, level);

        // The VaR shares average over the ranks within a fifth of the tail's length on either side of VaR.
        int reach = Math.Max(5, (count - rank) / 5);
        int lowestRank = Math.Max(1, Math.Min(rank - reach, SimulatedQuantile.IntervalRanks(count, level, Confidence).Lower));
        double[] descending = Ranked.Largest(totals, count - lowestRank + 1);
        double AtRank(int r) => descending[count - Math.Clamp(r, 1, count)];
        RiskMeasures risk = SimulatedQuantile.Measure(count, AtRank, level, Confidence, ExpectedLoss);

        double valueAtRisk = risk.ValueAtRisk;
        double tailYears = count * (1 - level);
        int above = descending.Count(total => total > valueAtRisk);
        double tiedWeight = (tailYears - above) / totals.AsSpan().Count(valueAtRisk);
        (double[] near, double[] worst) = SumLosses(valueAtRisk, AtRank(rank - reach), AtRank(rank + reach), tiedWeight);
        return WithShortfall(risk, new(SharesOf(valueAtRisk, near), null), [.. worst.Select(sum => sum / tailYears)]);
    }

    /// <summary>For each cell: its losses in the years near VaR, and its losses, up to VaR, in the worst years.</summary>
    private (double[] Near, double[] Worst) SumLosses(double valueAtRisk, double nearFrom, double nearTo, double tiedWeight)
    {
        int chunks = ChunkedLoop.ChunkCount(totals.Length, BlocksInAChunk * JointYears.BlockSize);
        double[]?[] nearByChunk = new double[chunks][];
        double[]?[] worstByChunk = new double[chunks][];
        ForEachBlock(Settings.Execution, (chunk, block, index, blockTotals) =>
        {
            bool isDrawn = false;
            for (int year = 0; year < blockTotals.Length; year++)
            {
                double total = blockTotals[year];
                if (total < nearFrom || total == 0) continue;
                if (!isDrawn) block.Draw(index);
                isDrawn = true;
                double[] near = nearByChunk[chunk] ??= new double[Cells.Length];
                double[] worst = worstByChunk[chunk] ??= new double[Cells.Length];
                for (int cell = 0; cell < Cells.Length; cell++)
                {
                    double loss = Tables[cell].At(block.Position(year, cell));
                    if (total <= nearTo) near[cell] += loss;
                    if (total >= valueAtRisk) worst[cell] += (total > valueAtRisk ? 1 : tiedWeight) * Math.Min(loss, valueAtRisk);
                }
            }
        });
        return (AddUp(nearByChunk), AddUp(worstByChunk));

        double[] AddUp(double[]?[] byChunk) => [.. Cells.Select((_, cell) => byChunk.Sum(sums => sums?[cell] ?? 0))];
    }

    private void ForEachBlock(Execution stage, BlockAction action)
    {
        int blocks = ChunkedLoop.ChunkCount(totals.Length, JointYears.BlockSize);
        ChunkedLoop.For(ChunkedLoop.ChunkCount(blocks, BlocksInAChunk), stage, Years.NewBlock, (chunk, block) =>
        {
            for (int index = chunk * BlocksInAChunk; index < Math.Min(blocks, (chunk + 1) * BlocksInAChunk); index++)
            {
                int start = index * JointYears.BlockSize;
                action(chunk, block, index, totals.AsSpan(start, Math.Min(JointYears.BlockSize, totals.Length - start)));
            }
        });
    }
}
