using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// The total of cells joined by a copula, from an <see cref="ImportanceSampler"/>'s years. Errors come from their batches.
/// </summary>
internal sealed class WeightedAnnualLoss : JointAnnualLoss
{
    private const int Batches = WeightedYears.Batches;

    // Student's t for the confidence, with one degree of freedom fewer than there are batches.
    private const double StandardErrors = 2.3646;

    private readonly WeightedYears drawn;
    private readonly RankedYears ranked;

    // The probability of each year, from the worst, and of all that are worse.
    private readonly double[] cumulative;

    public WeightedAnnualLoss(CellLoss[] cells, JointYears years, CapitalModel settings)
        : base(cells, years, settings)
    {
        drawn = ImportanceSampler.Draw(years, Tables, settings, settings.Execution.Stage(0.2, 1));
        ranked = RankedYears.Rounded(drawn, Tables);
        cumulative = new double[drawn.Weights.Length];
        Accumulate();

        // The weights add up to 1 only on average. The ordinary years take up the difference, which leaves the tail alone.
        const double Tail = 0.1;
        int bad = CountAbove(Exceeded(Tail));
        double scale = (1 - ProbabilityOfWorst(bad)) / (cumulative[^1] - ProbabilityOfWorst(bad));
        foreach (int year in ranked.WorstFirst.AsSpan(bad)) drawn.Weights[year] *= scale;
        Accumulate();
    }

    public override WeightedYears Thinned() => drawn;

    private protected override double ComputeSurvival(double amount) => ProbabilityOfWorst(CountAbove(amount));

    protected override (RiskMeasures Risk, Allocation Shares) Analyse(double level)
    {
        double tail = 1 - level;
        double valueAtRisk = Exceeded(tail);
        int above = CountAbove(valueAtRisk), reaching = CountAbove(Math.BitDecrement(valueAtRisk));
        double[] byBatch = new double[Batches];
        double squares = 0;
        foreach (int year in ranked.WorstFirst.AsSpan(0, above)) byBatch[year % Batches] += Batches * drawn.Weights[year];
        foreach (int year in ranked.WorstFirst.AsSpan(0, reaching)) squares += drawn.Weights[year] * drawn.Weights[year];

        // The simulation can be finer than the tables, so the interval allows for their error too.
        double reach = StandardErrors * ErrorOf(byBatch), tolerance = LatticePrecision.Simulation.Tolerance;
        double upper = reach < tail && above > 0 ? Exceeded(tail - reach) : ranked.Totals[ranked.WorstFirst[0]];
        var interval = new ConfidenceInterval((1 - tolerance) * Exceeded(tail + reach), (1 + tolerance) * upper, Confidence);
        double effectiveYears = Math.Pow(ProbabilityOfWorst(reaching), 2) / squares;
        var risk = new RiskMeasures
        {
            Level = level,
            ValueAtRisk = valueAtRisk,
            ExpectedShortfall = valueAtRisk,
            ExpectedLoss = ExpectedLoss,
            SimulationInterval = reach < tail ? interval : interval with { Upper = double.PositiveInfinity },
            Warnings = SimulatedQuantile.WarnOfFew(effectiveYears, cumulative.Length),
        };

        double tiedShare = (tail - ProbabilityOfWorst(above)) / (ProbabilityOfWorst(reaching) - ProbabilityOfWorst(above));
        double[][] beyond = SumLosses(Math.BitIncrement(valueAtRisk), double.PositiveInfinity, limit: valueAtRisk);
        double[][] tied = SumLosses(valueAtRisk, valueAtRisk, limit: valueAtRisk);
        double[] worst = [.. beyond.Select((sums, cell) => (sums.Sum() + (tiedShare * tied[cell].Sum())) / tail)];
        return WithShortfall(risk, Share(valueAtRisk, tail, (interval.Upper - interval.Lower) / (2 * StandardErrors)), worst);
    }

    private static double ErrorOf(IEnumerable<double> byBatch) => byBatch.StandardDeviation() / Math.Sqrt(Batches);

    /// <summary>The shares average over the years within a fifth of the tail's probability on either side of VaR.</summary>
    private Allocation Share(double valueAtRisk, double tail, double errorOfTotal)
    {
        double[][] near = SumLosses(Exceeded(1.2 * tail), Exceeded(0.8 * tail), limit: double.PositiveInfinity);
        double[] shares = SharesOf(valueAtRisk, [.. near.Select(cell => cell.Sum())]);
        double[][] byBatch =
            [.. Enumerable.Range(0, Batches).Select(batch => SharesOf(valueAtRisk, [.. near.Select(cell => cell[batch])]))];
        double relativeError = valueAtRisk > 0 ? errorOfTotal / valueAtRisk : 0;
        double Error(double share, int cell) => double.Hypot(ErrorOf(byBatch.Select(each => each[cell])), relativeError * share);
        return new(shares, null, [.. shares.Select(Error)]);
    }

    /// <summary>For each cell and batch, the weighted losses, up to a limit, of the years whose totals lie in a range.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    private double[][] SumLosses(double lowest, double highest, double limit)
    {
        (double[] totals, double[] weights) = (ranked.Totals, drawn.Weights);
        List<int> some = [];
        for (int year = 0; year < totals.Length; year++)
        {
            if (totals[year] >= lowest && totals[year] <= highest) some.Add(year);
        }

        double[][] byCell = new double[Tables.Length][];
        for (int cell = 0; cell < byCell.Length; cell++)
        {
            (QuantileTable table, float[] positions) = (Tables[cell], drawn.Positions[cell]);
            double[] sums = byCell[cell] = new double[Batches];
            foreach (int year in some) sums[year % Batches] += weights[year] * Math.Min(table.At(positions[year]), limit);
        }

        return byCell;
    }

    private void Accumulate()
    {
        double sum = 0;
        for (int rank = 0; rank < cumulative.Length; rank++) cumulative[rank] = sum += drawn.Weights[ranked.WorstFirst[rank]];
    }

    private double ProbabilityOfWorst(int count) => count == 0 ? 0 : cumulative[count - 1];

    /// <summary>The total that is exceeded with a probability.</summary>
    private double Exceeded(double probability)
    {
        int found = Array.BinarySearch(cumulative, probability);
        return ranked.Totals[ranked.WorstFirst[Math.Min(found < 0 ? ~found : found + 1, cumulative.Length - 1)]];
    }

    private int CountAbove(double amount) =>
        ~Array.BinarySearch(ranked.WorstFirst, 0, Comparer<int>.Create((year, _) => ranked.Totals[year] > amount ? -1 : 1));
}
