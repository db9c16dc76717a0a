using System.Collections.Concurrent;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The total of cells joined by a copula, by simulation. Only the years' totals are kept; the few years whose cells are
/// needed are drawn again.
/// </summary>
internal sealed class CopulaAnnualLoss : AnnualLoss
{
    private const double Confidence = 0.95;
    private const int BlocksInAChunk = 32;

    private readonly CellLoss[] cells;
    private readonly JointYears years;
    private readonly CapitalModel settings;
    private readonly QuantileTable[] tables;
    private readonly double[] totals;
    private readonly ConcurrentDictionary<double, (RiskMeasures Risk, Allocation Shares)> byLevel = new();

    /// <summary>Simulates the years, from tables that are made for the model's level.</summary>
    public CopulaAnnualLoss(CellLoss[] cells, JointYears years, CapitalModel settings)
    {
        Execution execution = settings.Execution;
        this.cells = cells;
        this.years = years;
        this.settings = settings with { Execution = execution with { Progress = null } };
        Execution tabling = execution.Stage(0, 0.2);
        tables = ChunkedLoop.Map(cells.Length, tabling, i => cells[i].Quantiles(settings, LatticePrecision.Simulation));
        totals = new double[settings.CopulaYears];
        ForEachBlock(execution.Stage(0.2, 1), (_, block, index, blockTotals) =>
        {
            block.Draw(index);
            block.AddLosses(tables, blockTotals);
        });
    }

    private delegate void BlockAction(int chunk, JointYears.Block block, int index, Span<double> totals);

    public override double ExpectedLoss => cells.Sum(cell => cell.Model.ExpectedLoss);

    public QuantileTable[] Tables => tables;

    public WeightedYears Thinned() => WeightedYears.OfCopula(years, totals, settings);

    public Allocation Allocate(double level) => byLevel.GetOrAdd(level, Analyse).Shares;

    protected override RiskMeasures Compute(double level)
    {
        RiskMeasures risk = byLevel.GetOrAdd(level, Analyse).Risk;
        return tables.All(table => table.Resolves(level, risk.ValueAtRisk))
            ? risk
            : new CopulaAnnualLoss(cells, years, settings with { Level = level }).Analyse(level).Risk;
    }

    private protected override double ComputeSurvival(double amount) =>
        totals.Count(total => total > amount) / (double)totals.Length;

    private (RiskMeasures Risk, Allocation Shares) Analyse(double level)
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
        double nearTotal = near.Sum();
        double[] shares = [.. near.Select(sum => nearTotal > 0 ? valueAtRisk * (sum / nearTotal) : 0)];
        if (double.IsInfinity(risk.ExpectedLoss)) return (risk, new(shares, null));

        // A year in which one cell alone passes VaR is always among the worst, so the mean of that excess is known from the FFT.
        // What is left to simulate is bounded, and keeps a finite variance however heavy the tails.
        double[] shortfall = [.. worst.Select((sum, i) => (sum / tailYears) + (tables[i].MeanExcess(valueAtRisk) / (1 - level)))];
        return (risk with { ExpectedShortfall = shortfall.Sum() }, new(shares, shortfall));
    }

    /// <summary>For each cell: its losses in the years near VaR, and its losses, up to VaR, in the worst years.</summary>
    private (double[] Near, double[] Worst) SumLosses(double valueAtRisk, double nearFrom, double nearTo, double tiedWeight)
    {
        int chunks = ChunkedLoop.ChunkCount(totals.Length, BlocksInAChunk * JointYears.BlockSize);
        double[]?[] nearByChunk = new double[chunks][];
        double[]?[] worstByChunk = new double[chunks][];
        ForEachBlock(settings.Execution, (chunk, block, index, blockTotals) =>
        {
            bool isDrawn = false;
            for (int year = 0; year < blockTotals.Length; year++)
            {
                double total = blockTotals[year];
                if (total < nearFrom || total == 0) continue;
                if (!isDrawn) block.Draw(index);
                isDrawn = true;
                double[] near = nearByChunk[chunk] ??= new double[cells.Length];
                double[] worst = worstByChunk[chunk] ??= new double[cells.Length];
                for (int cell = 0; cell < cells.Length; cell++)
                {
                    double loss = tables[cell].At(block.Position(year, cell));
                    if (total <= nearTo) near[cell] += loss;
                    if (total >= valueAtRisk) worst[cell] += (total > valueAtRisk ? 1 : tiedWeight) * Math.Min(loss, valueAtRisk);
                }
            }
        });
        return (AddUp(nearByChunk), AddUp(worstByChunk));

        double[] AddUp(double[]?[] byChunk) => [.. cells.Select((_, cell) => byChunk.Sum(sums => sums?[cell] ?? 0))];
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
