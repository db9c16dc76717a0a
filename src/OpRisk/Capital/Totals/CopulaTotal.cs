using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A total with each cell's Euler share of its VaR and, where that is finite, of its expected shortfall.</summary>
internal sealed record AllocatedTotal(RiskMeasures Risk, double[] ValueAtRisk, double[]? Shortfall);

/// <summary>
/// The total of cells joined by a copula, by simulation. Only the years' totals are kept; the few that matter are drawn again.
/// </summary>
internal sealed class CopulaTotal
{
    private const double TableTolerance = 3e-4;
    private const int BlocksInAChunk = 32;

    private readonly CompoundModel[] cells;
    private readonly JointYears years;
    private readonly double level;
    private readonly Execution execution;
    private readonly QuantileTable[] tables;
    private readonly double[] totals;

    public CopulaTotal(CompoundModel[] cells, JointYears years, int count, double level, Execution execution)
    {
        (this.cells, this.years, this.level, this.execution) = (cells, years, level, execution);
        tables = ChunkedLoop.Map(
            cells.Length,
            execution.Stage(0, 0.2),
            i => new QuantileTable(cells[i], level, TableTolerance, execution.CancellationToken));
        totals = new double[count];
        ForEachBlock(execution.Stage(0.2, 0.9), (_, block, index, blockTotals) =>
        {
            block.Draw(index);
            block.AddLosses(tables, blockTotals);
        });
    }

    private delegate void BlockAction(int chunk, JointYears.Block block, int index, Span<double> totals);

    public AllocatedTotal Measure()
    {
        // The VaR shares average over the ranks within a fifth of the tail's length on either side of VaR.
        int count = totals.Length, rank = OrderStatistic.Rank(count, level), reach = Math.Max(5, (count - rank) / 5);
        int lowest = Math.Max(1, Math.Min(rank - reach, SimulatedQuantile.IntervalRanks(count, level, 0.95).Lower));
        double[] descending = Ranked.Largest(totals, count - lowest + 1);
        RiskMeasures risk = SimulatedQuantile.Measure(count, AtRank, level, 0.95, cells.Sum(cell => cell.ExpectedLoss));

        double valueAtRisk = risk.ValueAtRisk, tailYears = count * (1 - level);
        int above = descending.Count(total => total > valueAtRisk), tied = totals.AsSpan().Count(valueAtRisk);
        (double[] near, double[] worst) = SumLosses(
            valueAtRisk, AtRank(Math.Max(1, rank - reach)), AtRank(Math.Min(count, rank + reach)), (tailYears - above) / tied);
        double nearTotal = near.Sum();
        double[] shares = [.. near.Select(sum => nearTotal > 0 ? valueAtRisk * (sum / nearTotal) : 0)];
        if (double.IsInfinity(risk.ExpectedLoss))
            return new(risk with { ExpectedShortfall = double.PositiveInfinity }, shares, null);

        // A year in which one cell alone passes VaR is always among the worst, so the mean of that excess is known from the FFT.
        // What is left to simulate is bounded, and keeps a finite variance however heavy the tails.
        double[] shortfall = [.. worst.Select((sum, i) => (sum / tailYears) + (tables[i].MeanExcess(valueAtRisk) / (1 - level)))];
        return new(risk with { ExpectedShortfall = shortfall.Sum() }, shares, shortfall);

        double AtRank(int r) => descending[count - r];
    }

    /// <summary>For each cell: its losses in the years near VaR, and its losses, up to VaR, in the worst years.</summary>
    private (double[] Near, double[] Worst) SumLosses(double valueAtRisk, double from, double to, double tiedWeight)
    {
        int d = cells.Length;
        double[]?[] sums = new double[ChunkedLoop.ChunkCount(totals.Length, BlocksInAChunk * JointYears.BlockSize)][];
        ForEachBlock(execution.Stage(0.9, 1), (chunk, block, index, blockTotals) =>
        {
            bool drawn = false;
            for (int year = 0; year < blockTotals.Length; year++)
            {
                double total = blockTotals[year];
                if (total < from || total == 0) continue;
                if (!drawn) block.Draw(index);
                drawn = true;
                double[] sum = sums[chunk] ??= new double[2 * d];
                for (int cell = 0; cell < d; cell++)
                {
                    double loss = tables[cell].At(block.Place(year, cell));
                    if (total <= to) sum[cell] += loss;
                    if (total >= valueAtRisk)
                        sum[d + cell] += (total > valueAtRisk ? 1 : tiedWeight) * Math.Min(loss, valueAtRisk);
                }
            }
        });
        double[] all = [.. Enumerable.Range(0, 2 * d).Select(i => sums.Sum(sum => sum?[i] ?? 0))];
        return (all[..d], all[d..]);
    }

    private void ForEachBlock(Execution stage, BlockAction action)
    {
        int blocks = ChunkedLoop.ChunkCount(totals.Length, JointYears.BlockSize);
        ChunkedLoop.For(ChunkedLoop.ChunkCount(blocks, BlocksInAChunk), stage, years.NewBlock, (chunk, block) =>
        {
            for (int index = chunk * BlocksInAChunk; index < Math.Min(blocks, (chunk + 1) * BlocksInAChunk); index++)
            {
                int start = index * JointYears.BlockSize;
                action(chunk, block, index, totals.AsSpan(start, Math.Min(JointYears.BlockSize, totals.Length - start)));
            }
        });
    }
}
