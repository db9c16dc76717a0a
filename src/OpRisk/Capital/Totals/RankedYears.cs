namespace OpRisk.Capital;

/// <summary>Weighted years with their totals under some cells' tables, from the worst.</summary>
internal sealed class RankedYears
{
    // A sum of weights that equals a probability but for rounding does not exceed it.
    private const double Rounding = 1 + 1e-9;

    private readonly double[] weights;

    public RankedYears(WeightedYears years, QuantileTable[] tables)
    {
        weights = years.Weights;
        Totals = new double[weights.Length];
        for (int cell = 0; cell < tables.Length; cell++) tables[cell].AddTo(Totals, years.Positions[cell]);
        WorstFirst = [.. Enumerable.Range(0, Totals.Length)];
        Array.Sort(Array.ConvertAll(Totals, total => -total), WorstFirst);
    }

    public double[] Totals { get; }

    public int[] WorstFirst { get; private init; }

    /// <summary>The total that is exceeded with a probability.</summary>
    public double Exceeded(double probability) => Exceeded(probability, year => Totals[year]);

    /// <summary>The same for a loss that is never above its year's total. Only years that could count are asked.</summary>
    public double Exceeded(double probability, Func<int, double> lossOf)
    {
        var worst = new PriorityQueue<double, double>();
        (double held, double found) = (0, 0);
        probability *= Rounding;
        foreach (int year in WorstFirst)
        {
            if (Totals[year] <= found) break;
            worst.Enqueue(weights[year], lossOf(year));
            held += weights[year];
            while (held - worst.Peek() > probability) held -= worst.Dequeue();
            if (held > probability) worst.TryPeek(out _, out found);
        }

        return found;
    }
}
