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
    /// <summary>A year's batch is the remainder of its number. The spread of the batches shows the error.</summary>
    public const int Batches = 8;

    /// <summary>
    /// Years of cells that are independent, or else move as one. In each year, one of the independent parts has a stratified
    /// draw that favours its rare years.
    /// </summary>
    public static WeightedYears Stratified(QuantileTable[] cells, bool areIndependent, CapitalModel settings)
    {
        const int FewestYears = 1 << 15;
        const int MostPositions = 2_000_000;

        int wanted = Math.Max(FewestYears, Math.Min(settings.CopulaYears / 4, MostPositions / cells.Length));
        int count = wanted / Batches * Batches;
        double sum = cells.Sum(cell => cell.ValueAtRisk);
        double[] chances = areIndependent
            ? [.. cells.Select(cell => (0.5 / cells.Length) + (0.5 * (sum > 0 ? cell.ValueAtRisk / sum : 1.0 / cells.Length)))]
            : [1];
        var rare = new RareDraws(settings.Level);
        var random = new RandomStream(RandomStream.DeriveSeed(settings.Seed, Seeds.WeightedYears), 0);
        double[] places = new double[count];
        for (int year = 0; year < count; year++) places[year] = ((year / Batches) + random.NextDouble()) * Batches / count;

        (double[] densities, double[] uniforms) = (new double[count], new double[count]);
        float[][] parts = new float[chances.Length][];
        double start = 0;
        for (int part = 0; part < parts.Length; start += chances[part++])
        {
            settings.Execution.CancellationToken.ThrowIfCancellationRequested();
            random.FillUniform(uniforms);
            for (int year = 0; year < count; year++)
            {
                double place = (places[year] - start) / chances[part];
                double tail = place is >= 0 and < 1 ? rare.TailAt(place) : uniforms[year];
                densities[year] += chances[part] * rare.Density(tail);
                uniforms[year] = 1 - tail;
            }

            QuantileTable.ToPositions(uniforms);
            parts[part] = Array.ConvertAll(uniforms, position => (float)position);
        }

        double[] weights = Array.ConvertAll(densities, density => 1 / (count * density));
        return new([.. cells.Select((_, cell) => parts[areIndependent ? cell : 0])], weights);
    }

    /// <summary>A few thousand of these years, for repeated work. Those near VaR, or rare in a cell, weigh least.</summary>
    public WeightedYears Fewer(QuantileTable[] fitted, double level)
    {
        const double YearsBeyondTotal = 100;
        const double YearsBeyondCell = 25;
        double tail = 1 - level;
        double rare = QuantileTable.PositionOf(tail);
        List<(int Year, double Weight)> kept = [];
        (double worse, double due) = (0, 0.5);
        foreach (int year in new RankedYears(this, fitted).WorstFirst)
        {
            double wanted = Math.Max(worse, tail) / YearsBeyondTotal;
            if (Array.Exists(Positions, cell => cell[year] >= rare)) wanted = Math.Min(wanted, tail / YearsBeyondCell);
            wanted = Math.Max(wanted, Weights[year]);
            (worse, due) = (worse + Weights[year], due + (Weights[year] / wanted));
            if (due < 1) continue;
            due--;
            kept.Add((year, wanted));
        }

        float[][] positions = Array.ConvertAll(Positions, cell => kept.Select(each => cell[each.Year]).ToArray());
        return new(positions, [.. kept.Select(each => each.Weight)]);
    }

    /// <summary>
    /// Of a copula's years, all in which the total or any one cell is rare, and fewer of the others as their totals fall.
    /// </summary>
    /// <param name="years">The copula's years.</param>
    /// <param name="totals">Their totals, as fitted.</param>
    /// <param name="settings">The level and the threads.</param>
    public static WeightedYears OfCopula(JointYears years, ReadOnlyMemory<double> totals, CapitalModel settings)
    {
        const int MostPositionsDrawn = 20_000_000;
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
