using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Simulated years that are few enough to keep, because the ordinary ones are thinned out and weigh more. They give an unbiased
/// estimate under any models of the cells.
/// </summary>
/// <param name="Positions">For each cell, where each year lies in its quantile table.</param>
/// <param name="Weights">The probability that each year stands for.</param>
internal sealed record WeightedYears(float[][] Positions, double[] Weights)
{
    /// <summary>
    /// Of a copula's years, all in which the total or any one cell is rare, and fewer of the others as their totals fall.
    /// </summary>
    /// <param name="years">The copula's years.</param>
    /// <param name="totals">Their totals, as fitted.</param>
    /// <param name="settings">The level and the threads.</param>
    public static WeightedYears OfCopula(JointYears years, ReadOnlyMemory<double> totals, CapitalModel settings)
    {
        const int MostPositionsDrawn = 100_000_000;
        const int Halvings = 4;
        const int BlocksInAChunk = 32;

        int count = Math.Min(totals.Length, MostPositionsDrawn / years.Cells);
        double tail = 1 - settings.Level;
        int allKept = (int)Math.Ceiling(count * Math.Min(5 * tail, 0.05));
        double[] descending = Ranked.Largest(totals.Span[..count], allKept << (Halvings - 1));
        double[] halvedBelow = [.. Enumerable.Range(0, Halvings).Select(halving => descending[(allKept << halving) - 1])];
        double rare = QuantileTable.PositionOf(Math.Min(2 * tail, 0.1 / years.Cells));

        const int YearsInAChunk = BlocksInAChunk * JointYears.BlockSize;
        var chunks = new (List<float> Positions, List<double> Weights)[ChunkedLoop.ChunkCount(count, YearsInAChunk)];
        ChunkedLoop.For(chunks.Length, settings.Execution with { Progress = null }, years.NewBlock, (chunk, block) =>
        {
            (List<float> positions, List<double> weights) = chunks[chunk] = ([], []);
            for (int year = chunk * YearsInAChunk; year < Math.Min(count, (chunk + 1) * YearsInAChunk); year++)
            {
                (int index, int place) = Math.DivRem(year, JointYears.BlockSize);
                if (place == 0) block.Draw(index);
                int oneIn = 1;
                foreach (double total in halvedBelow) oneIn *= totals.Span[year] <= total ? 2 : 1;
                for (int cell = 0; cell < years.Cells && oneIn > 1; cell++)
                    oneIn = block.Position(place, cell) >= rare ? 1 : oneIn;
                if (year % oneIn != 0) continue;
                weights.Add(oneIn / (double)count);
                for (int cell = 0; cell < years.Cells; cell++) positions.Add((float)block.Position(place, cell));
            }
        });

        double[] all = [.. chunks.SelectMany(chunk => chunk.Weights)];
        return new([.. Enumerable.Range(0, years.Cells).Select(OfCell)], all);

        float[] OfCell(int cell)
        {
            float[] own = new float[all.Length];
            int filled = 0;
            foreach ((List<float> positions, _) in chunks)
            {
                for (int i = cell; i < positions.Count; i += years.Cells) own[filled++] = positions[i];
            }

            return own;
        }
    }
}
