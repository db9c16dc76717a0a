using System.Runtime.CompilerServices;
using OpRisk.Capital.Lattice;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// The quantile function of one cell's annual loss, from a few FFTs of growing span. A copula's uniform then becomes a year's
/// loss by one look-up, however many events the year holds. Nodes lie 32 to each halving of min(u, 1 − u), so a uniform's bits
/// give its position among them. The method is ours.
/// </summary>
internal sealed class QuantileTable
{
    private const int NodesPerHalving = 32;
    private const int Middle = 33 * NodesPerHalving;
    private const double Edge = 1.0 / (1L << 34);
    private const double BodyTail = 0.03;
    private const double SmallestTail = 1e-10;
    private const double LargestLoss = 1e300;

    // The tolerance is for a lattice's own quantile. The nodes beside it need only be well within the simulation's error.
    private const double SlackOverTolerance = 33;

    // Years this much rarer than the level lie beyond any total's VaR that their cell matters to.
    private const double DraftRarity = 1000;

    // Half of the nodes are for a cell's best years. Those beyond this probability hardly ever meet a bad year of the bank.
    private const double DraftBestYears = 1e-3;

    // The probability that the annual loss exceeds each node.
    private static readonly double[] Tails =
        [.. Enumerable.Range(0, (2 * Middle) + 1).Select(node => node <= Middle ? 1 - Near(node) : Near((2 * Middle) - node))];

    private readonly double[] values;
    private readonly CompoundModel model;
    private readonly double level;
    private readonly LatticePrecision precision;
    private double stepAtLevel;
    private double lastStep;
    private double limitedMeanAtEnd;
    private int filled;

    private QuantileTable(CompoundModel model, double level, LatticePrecision precision, QuantileTable? spent)
    {
        (this.model, this.level, this.precision) = (model, level, precision);

        // One spare entry lets the last node be interpolated like any other.
        values = spent?.values ?? new double[Tails.Length + 1];
    }

    public double ValueAtRisk { get; private set; }

    /// <param name="model">The cell.</param>
    /// <param name="settings">The level and the FFT.</param>
    /// <param name="precision">The precision at the end of each lattice.</param>
    /// <param name="spent">A table that is no longer needed, whose memory this one takes.</param>
    public static QuantileTable Of(
        CompoundModel model, CapitalModel settings, LatticePrecision precision, QuantileTable? spent = null)
    {
        var table = new QuantileTable(model, settings.Level, precision, spent);
        var search = LatticeSearch.Of(settings, model);
        if (precision.IsDraft) table.FillDraft(search);
        else table.FillAll(search);
        return table;
    }

    /// <summary>Replaces uniforms by their positions among the nodes, which are the same in every table.</summary>
    public static void ToPositions(Span<double> uniforms) => Lanes.Map(uniforms, uniforms, default(PositionOfUniform));

    /// <summary>The position of the loss that is exceeded with a probability.</summary>
    public static double PositionOf(double tail)
    {
        Span<double> uniform = [Math.Max(0, 1 - tail)];
        ToPositions(uniform);
        return uniform[0];
    }

    /// <summary>How many times 1 can be halved before it is below the tail probability at a position past the median.</summary>
    public static int HalvingsAt(double position) =>
        (double.ConvertToIntegerNative<int>(position) / NodesPerHalving) - (Middle / NodesPerHalving) + 1;

    /// <summary>Whether the table is fine enough for a total of this size, at a level that it was not made for.</summary>
    public bool Resolves(double otherLevel, double total) =>
        otherLevel < level ? total >= LeastStepsAt(1 - level) * stepAtLevel : 1 - otherLevel >= 0.09 * (1 - level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double position)
    {
        int node = double.ConvertToIntegerNative<int>(position);
        double below = values[node];
        return below + ((position - node) * (values[node + 1] - below));
    }

    /// <summary>Adds the loss at each position to that year's total.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    public void AddTo(Span<double> totals, ReadOnlySpan<float> positions)
    {
        positions = positions[..totals.Length];
        for (int year = 0; year < totals.Length; year++) totals[year] += At(positions[year]);
    }

    /// <summary>E max(Z − limit, 0): the table's part by the trapezoid rule, and the rest from the exact mean.</summary>
    public double MeanExcess(double limit)
    {
        double sum = Math.Max(0, model.ExpectedLoss - limitedMeanAtEnd);
        for (int node = 1; node < Tails.Length; node++)
        {
            double meanHeight = 0.5 * (Math.Max(0, values[node - 1] - limit) + Math.Max(0, values[node] - limit));
            sum += meanHeight * (Tails[node - 1] - Tails[node]);
        }

        return sum;
    }

    private static double Near(int node) =>
        Math.ScaleB(Edge * (1 + (node % NodesPerHalving / (double)NodesPerHalving)), node / NodesPerHalving);

    private void FillAll(LatticeSearch search)
    {
        double tail = 1 - level;
        if (tail < BodyTail) FillTo(search, BodyTail, checksStep: false);
        double end = ValueAtRisk = FillTo(search, tail, checksStep: false);
        stepAtLevel = lastStep;

        // An error below VaR is small beside VaR. Above it, a lattice must resolve the first nodes that are read from it.
        foreach (double rarity in (ReadOnlySpan<double>)[30, 1e3, 1e5]) end = FillTo(search, tail / rarity, checksStep: true);
        Hold(end, 0);
    }

    /// <summary>For one of many draws: a small lattice as far as it reaches, and single losses beyond.</summary>
    private void FillDraft(LatticeSearch search)
    {
        double positive = search.PositiveProbability;
        double tail = 1 - level;
        double lastTail = Math.Max(tail / DraftRarity, SmallestTail);
        Hold(0, Math.Max(Math.Min(positive, 1 - DraftBestYears), lastTail));
        ValueAtRisk = search.Quantile(tail, precision, ReadAll).Value;
        Hold(ValueAtRisk, tail);
        ExtendBySingleLosses(lastTail);

        void ReadAll(ReadOnlySpan<double> survival, double step) =>
            Read(survival, step, positive, Math.Max(survival[^1], lastTail));
    }

    /// <summary>
    /// How far into a lattice a node must lie. Interpolation k steps in errs by about 1/k², and a node that is rarer than the
    /// level has that much less weight in a total's VaR.
    /// </summary>
    private double LeastStepsAt(double tail) => Math.Sqrt(tail / (1 - level) / (SlackOverTolerance * precision.Tolerance));

    /// <summary>
    /// Fills the nodes down to a tail probability, and returns the quantile there. Under a steep tail that quantile dwarfs the
    /// first of them, so the stretch is halved until one lattice serves it.
    /// </summary>
    private double FillTo(LatticeSearch search, double tail, bool checksStep)
    {
        tail = Math.Max(tail, SmallestTail);
        double positive = search.PositiveProbability;
        void ReadToTail(ReadOnlySpan<double> survival, double step) => Read(survival, step, positive, tail);
        Hold(0, Math.Max(positive, tail));
        while (true)
        {
            int first = filled;
            (double end, limitedMeanAtEnd, _) = search.Quantile(tail, precision, ReadToTail);
            bool isCoarse = checksStep && filled > first + 1 && values[first] < LeastStepsAt(Tails[first]) * lastStep;
            bool overflows = checksStep && double.IsInfinity(end) && Tails[first] > 2 * tail;
            if (!isCoarse && !overflows)
            {
                Hold(end, tail);
                return end;
            }

            filled = first;
            FillTo(search, Math.Sqrt(Tails[first] * tail), checksStep);
            if (overflows) checksStep = values[filled - 1] < LargestLoss;
        }
    }

    /// <summary>Far out, a worse year differs from a bad one by its largest loss alone.</summary>
    private void ExtendBySingleLosses(double lastTail)
    {
        const int Stride = NodesPerHalving / 4;
        double rate = model.Frequency.Mean;
        double Largest(int node) => Math.Min(model.Severity.InverseSurvival(Math.Min(1, Tails[node] / rate)), LargestLoss);
        double largest = Largest(filled - 1);
        while (filled + Stride <= Tails.Length && Tails[filled] >= lastTail)
        {
            double next = Largest(filled - 1 + Stride);
            for (int i = 0; i < Stride; i++, filled++) values[filled] = values[filled - 1] + ((next - largest) / Stride);
            largest = next;
        }

        Hold(0, 0);
    }

    private void Read(ReadOnlySpan<double> survival, double step, double positive, double lastTail)
    {
        lastStep = step;
        double[] tails = Tails;
        double highest = filled > 0 ? values[filled - 1] : 0;
        int node = filled;
        for (int k = 0; node < tails.Length && tails[node] >= lastTail; node++)
        {
            double tail = tails[node];
            while (k < survival.Length - 1 && survival[k] > tail) k++;
            double value = k == 0
                ? 0.5 * step * (positive - tail) / (positive - survival[0])
                : step * (k - 0.5 + ((survival[k - 1] - tail) / (survival[k - 1] - survival[k])));
            if (value > highest) highest = value;
            values[node] = highest;
        }

        filled = node;
    }

    /// <summary>Gives one value, or the last if that is higher, to the unfilled nodes down to a tail probability.</summary>
    private void Hold(double value, double lastTail)
    {
        int end = filled;
        if (lastTail == 0) end = values.Length;
        while (end < Tails.Length && Tails[end] >= lastTail) end++;
        values.AsSpan(filled..end).Fill(Math.Max(Math.Min(value, LargestLoss), filled > 0 ? values[filled - 1] : 0));
        filled = end;
    }

    private readonly struct PositionOfUniform : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            // A double's exponent and mantissa, read as one integer, count nodes in units of 2⁴⁷.
            T near = T.Max(T.Min(x, T.Of(1) - x), T.Of(Edge));
            T count = (T.AddBits(near, T.OfBits(0 - BitConverter.DoubleToUInt64Bits(Edge))) >>> 20) | T.Of(LaneMath.IntegerShift);
            T position = (count - T.Of(LaneMath.IntegerShift)) * T.Of(1.0 / (1 << 27));
            return T.Select(T.LessThan(x, T.Of(0.5)), position, T.Of(2 * Middle) - position);
        }
    }
}
