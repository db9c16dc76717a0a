using System.Runtime.CompilerServices;
using OpRisk.Capital.Lattice;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// The quantile function of one cell's annual loss, from a ladder of FFTs. A copula's uniform then becomes a year's loss by one
/// look-up, however many events the year holds. Nodes lie 32 to each halving of min(u, 1 − u), so a uniform's bits give its
/// place.
/// </summary>
internal sealed class QuantileTable
{
    private const int NodesPerHalving = 32;
    private const int Middle = 33 * NodesPerHalving;
    private const double Edge = 1.0 / (1L << 34);

    private static readonly double[] Tails =
        [.. Enumerable.Range(0, (2 * Middle) + 1).Select(node => node <= Middle ? 1 - Near(node) : Near((2 * Middle) - node))];

    // One spare entry lets the last node be interpolated like any other.
    private readonly double[] values = new double[Tails.Length + 1];
    private readonly CompoundModel model;
    private readonly double limitedMeanAtEnd;
    private int filled;

    public QuantileTable(CompoundModel model, double level, double tolerance, CancellationToken cancellation)
    {
        this.model = model;
        var search = new LatticeSearch([model], TiltedTransform.Method, cancellation);
        double positive = search.PositiveProbability, tail = 1 - level, end = 0;
        double[] rungs =
        [
            .. new[] { Math.Max(0.03, tail), tail, tail / 30, tail / 1e3, tail / 1e5 }
                .Select(rung => Math.Max(rung, 1e-10)).Distinct(),
        ];
        foreach (double rung in rungs)
        {
            (end, limitedMeanAtEnd, _) = search.Quantile(
                rung, tolerance, (survival, step) => Read(survival, step, positive, rung));
            Hold(Math.Min(end, 1e300), rung);
            if (rung == Math.Max(tail, 1e-10)) ValueAtRisk = end;
        }

        Hold(Math.Min(end, 1e300), 0);
        values[^1] = values[^2];
    }

    public double ValueAtRisk { get; }

    /// <summary>Replaces uniforms by their places among the nodes, which are the same in every table.</summary>
    public static void ToPlaces(Span<double> uniforms) => Lanes.Map(uniforms, uniforms, default(PlaceOfUniform));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double place)
    {
        int node = double.ConvertToIntegerNative<int>(place);
        double below = values[node];
        return below + ((place - node) * (values[node + 1] - below));
    }

    /// <summary>Adds the loss at each place to that year's total.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    public void AddTo(Span<double> totals, ReadOnlySpan<float> places)
    {
        places = places[..totals.Length];
        for (int year = 0; year < totals.Length; year++) totals[year] += At(places[year]);
    }

    /// <summary>E max(Z − limit, 0): the table's part by the trapezoid rule, and the rest from the exact mean.</summary>
    public double MeanExcess(double limit)
    {
        double sum = Math.Max(0, model.ExpectedLoss - limitedMeanAtEnd);
        for (int node = 1; node < Tails.Length; node++)
            sum += 0.5 * (Math.Max(0, values[node - 1] - limit) + Math.Max(0, values[node] - limit))
                * (Tails[node - 1] - Tails[node]);
        return sum;
    }

    private static double Near(int node) =>
        Math.ScaleB(Edge * (1 + (node % NodesPerHalving / (double)NodesPerHalving)), node / NodesPerHalving);

    private void Read(ReadOnlySpan<double> survival, double step, double positive, double rung)
    {
        for (int k = 0; filled < Tails.Length && Tails[filled] >= rung; filled++)
        {
            double tail = Tails[filled];
            while (k < survival.Length - 1 && survival[k] > tail) k++;
            double value = tail >= positive ? 0
                : k == 0 ? 0.5 * step * (positive - tail) / (positive - survival[0])
                : step * (k - 0.5 + ((survival[k - 1] - tail) / (survival[k - 1] - survival[k])));
            values[filled] = Math.Max(value, filled > 0 ? values[filled - 1] : 0);
        }
    }

    /// <summary>Gives one value to the nodes down to a tail probability that no lattice has filled.</summary>
    private void Hold(double value, double rung)
    {
        for (; filled < Tails.Length && Tails[filled] >= rung; filled++)
            values[filled] = Math.Max(value, filled > 0 ? values[filled - 1] : 0);
    }

    private readonly struct PlaceOfUniform : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            // A double's exponent and mantissa, read as one integer, count nodes in units of 2⁴⁷.
            T near = T.Max(T.Min(x, T.Of(1) - x), T.Of(Edge));
            T count = (T.AddBits(near, T.OfBits(0 - BitConverter.DoubleToUInt64Bits(Edge))) >>> 20) | T.Of(LaneMath.IntegerShift);
            T place = (count - T.Of(LaneMath.IntegerShift)) * T.Of(1.0 / (1 << 27));
            return T.Select(T.LessThan(x, T.Of(0.5)), place, T.Of(2 * Middle) - place);
        }
    }
}
