using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>Weighted years with their totals under some cells' tables, from the worst.</summary>
internal sealed class RankedYears
{
    // A sum of weights that equals a probability but for rounding does not exceed it.
    private const double Rounding = 1 + 1e-9;

    private readonly double[] weights;

    public RankedYears(WeightedYears years, QuantileTable[] tables)
        : this(years.Weights, TotalsOf(years, tables), [.. Enumerable.Range(0, years.Weights.Length)]) =>
        Array.Sort(Array.ConvertAll(Totals, total => -total), WorstFirst);

    private RankedYears(double[] weights, double[] totals, int[] worstFirst) =>
        (this.weights, Totals, WorstFirst) = (weights, totals, worstFirst);

    public double[] Totals { get; }

    public int[] WorstFirst { get; }

    /// <summary>
    /// For many years, at most 2²⁵. Totals are cut to eight digits, and each carries its year's number in the bits that this
    /// frees. That allows a sort of plain doubles, which is far quicker than one with keys.
    /// </summary>
    public static RankedYears Rounded(WeightedYears years, QuantileTable[] tables)
    {
        const long YearBits = (1L << 25) - 1;
        double[] totals = TotalsOf(years, tables), tagged = new double[totals.Length];
        for (int year = 0; year < totals.Length; year++)
        {
            long bits = BitConverter.DoubleToInt64Bits(totals[year]) & ~YearBits;
            (totals[year], tagged[year]) = (BitConverter.Int64BitsToDouble(bits), BitConverter.Int64BitsToDouble(bits + year));
        }

        Ranked.SortDescending(tagged);
        int[] worstFirst = Array.ConvertAll(tagged, each => (int)(BitConverter.DoubleToInt64Bits(each) & YearBits));
        return new(years.Weights, totals, worstFirst);
    }

    /// <summary>One batch's years. They keep their weights, so they stand for only a part of each probability.</summary>
    public RankedYears OfBatch(int batch) =>
        new(weights, Totals, Array.FindAll(WorstFirst, year => year % WeightedYears.Batches == batch));

    /// <summary>The probability nearest to the true one at which these years give a known quantile.</summary>
    public double ProbabilityOf(double quantile, double truth)
    {
        // Beyond this factor the quantile was found by a rough method, and is no guide.
        const double Furthest = 4;
        double tolerance = LatticePrecision.Simulation.Tolerance * quantile;
        double Above(double total) => WorstFirst.TakeWhile(year => Totals[year] > total).Sum(year => weights[year]);
        if (quantile == 0) return truth;
        double nearest = Math.Clamp(truth, Above(quantile + tolerance), Above(quantile - tolerance));
        return Math.Clamp(nearest, truth / Furthest, truth * Furthest);
    }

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

    private static double[] TotalsOf(WeightedYears years, QuantileTable[] tables)
    {
        double[] totals = new double[years.Weights.Length];
        for (int cell = 0; cell < tables.Length; cell++) tables[cell].AddTo(totals, years.Positions[cell]);
        return totals;
    }
}
