using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>ln(x/u) as a function of the cumulative hazard above u, for one member of a family.</summary>
internal readonly struct TailCurve<TFamily> : ILaneFunction
    where TFamily : struct, ITailFamily
{
    // Keeps x/u, and its products with a scale, within the range of a double.
    private const double LargestLogExcess = 300;

    private readonly double shape;
    private readonly double scale;

    /// <summary>
    /// The member at a position in (0, 1) of the family's shapes, whose ln(x/u) has the given median.
    /// </summary>
    public TailCurve(double position, double median)
    {
        Lanes1 lane = TFamily.Shape(Lanes1.Of(position));
        shape = Lanes1.Sum(lane);
        scale = ToExcess(median) / Lanes1.Sum(TFamily.Excess(lane, Lanes1.Of(Math.Log(2))));
    }

    /// <summary>From ln(x/u) to the family's own measure of excess.</summary>
    public static double ToExcess(double logExcess) =>
        TFamily.IsLogarithmic ? logExcess : Accurate.ExpM1(Math.Min(logExcess, LargestLogExcess));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Apply<T>(T x)
        where T : struct, ILanes<T>
    {
        T excess = T.Of(scale) * TFamily.Excess(T.Of(shape), x);
        return TFamily.IsLogarithmic ? excess : LaneMath.Log1P(excess);
    }

    /// <summary>P(X &gt; x | X &gt; u) as a function of ln(x/u), for the same member.</summary>
    internal readonly struct Survival(TailCurve<TFamily> curve) : ILaneFunction
    {
        // Keeps the probability a normal double.
        private const double LargestHazard = 600;

        private readonly double atThreshold = Lanes1.Sum(TFamily.Hazard(Lanes1.Of(curve.shape), default));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            T excess = TFamily.IsLogarithmic ? x : LaneMath.ExpM1(T.Min(x, T.Of(LargestLogExcess)));
            T hazard = TFamily.Hazard(T.Of(curve.shape), excess / T.Of(curve.scale)) - T.Of(atThreshold);
            return LaneMath.Exp(-T.Min(hazard, T.Of(LargestHazard)));
        }
    }
}
