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

    // The probability that the annual loss exceeds each node.
    private static readonly double[] Tails =
        [.. Enumerable.Range(0, (2 * Middle) + 1).Select(node => node <= Middle ? 1 - Near(node) : Near((2 * Middle) - node))];

    // One spare entry lets the last node be interpolated like any other.
    private readonly double[] values = new double[Tails.Length + 1];
    private readonly CompoundModel model;
    private readonly double level;
    private readonly double tolerance;
    private readonly double stepAtLevel;
    private double lastStep;
    private double limitedMeanAtEnd;
    private int filled;

    public QuantileTable(CompoundModel model, double level, double tolerance, CancellationToken cancellation)
    {
        this.model = model;
        this.level = level;
        this.tolerance = tolerance;
        var search = new LatticeSearch([model], TiltedTransform.Method, cancellation);
        double tail = 1 - level;
        if (tail < BodyTail) FillTo(search, BodyTail, checksStep: false);
        double end = ValueAtRisk = FillTo(search, tail, checksStep: false);
        stepAtLevel = lastStep;

        // An error below VaR is small beside VaR. Above it, a lattice must resolve the first nodes that are read from it.
        foreach (double rarity in (ReadOnlySpan<double>)[30, 1e3, 1e5]) end = FillTo(search, tail / rarity, checksStep: true);
        Hold(end, 0);
        values[^1] = values[^2];
    }

    public double ValueAtRisk { get; }

    /// <summary>Replaces uniforms by their positions among the nodes, which are the same in every table.</summary>
    public static void ToPositions(Span<double> uniforms) => Lanes.Map(uniforms, uniforms, default(PositionOfUniform));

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

    /// <summary>
    /// How far into a lattice a node must lie. Interpolation k steps in errs by about 1/k², and a node that is rarer than the
    /// level has that much less weight in a total's VaR.
    /// </summary>
    private double LeastStepsAt(double tail) => Math.Sqrt(tail / (1 - level) / (SlackOverTolerance * tolerance));

    /// <summary>
    /// Fills the nodes down to a tail probability, and returns the quantile there. Under a steep tail that quantile dwarfs the
    /// first of them, so the stretch is halved until one lattice serves it.
    /// </summary>
    private double FillTo(LatticeSearch search, double tail, bool checksStep)
    {
        tail = Math.Max(tail, SmallestTail);
        double positive = search.PositiveProbability;
        Hold(0, Math.Max(positive, tail));
        while (true)
        {
            int first = filled;
            (double end, limitedMeanAtEnd, _) = search.Quantile(tail, tolerance, (survival, step) => Read(survival, step, positive, tail));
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

    private void Read(ReadOnlySpan<double> survival, double step, double positive, double lastTail)
    {
        lastStep = step;
        for (int k = 0; filled < Tails.Length && Tails[filled] >= lastTail; filled++)
        {
            double tail = Tails[filled];
            while (k < survival.Length - 1 && survival[k] > tail) k++;
            double value = k == 0
                ? 0.5 * step * (positive - tail) / (positive - survival[0])
                : step * (k - 0.5 + ((survival[k - 1] - tail) / (survival[k - 1] - survival[k])));
            Set(value);
        }
    }

    /// <summary>Gives one value to the nodes down to a tail probability that no lattice has filled.</summary>
    private void Hold(double value, double lastTail)
    {
        for (; filled < Tails.Length && Tails[filled] >= lastTail; filled++) Set(Math.Min(value, LargestLoss));
    }

    private void Set(double value) => values[filled] = Math.Max(value, filled > 0 ? values[filled - 1] : 0);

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
