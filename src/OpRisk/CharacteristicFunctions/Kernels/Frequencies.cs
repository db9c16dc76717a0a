using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.CharacteristicFunctions.Kernels;

/// <summary>
/// Each point t as t/2π, in turns, held as the sum of two doubles. One double would leave a phase of 1e12 wrong by 1e-4.
/// The arrays are padded to whole registers.
/// </summary>
internal sealed class Frequencies
{
    private const double TurnsHigh = 0.15915494309189535;
    private const double TurnsLow = -9.839338337591243e-18;

    public Frequencies(double[] points)
        : this(points.Length)
    {
        for (int k = 0; k < Count; k++) (High[k], Low[k]) = InTurns(points[k]);
    }

    public Frequencies(double step, int[] multiples)
        : this(multiples.Length)
    {
        (double high, double low) = InTurns(step);
        for (int k = 0; k < Count; k++) (High[k], Low[k]) = Times(multiples[k], high, low);
    }

    private Frequencies(int count) =>
        (Count, High, Low) = (count, new double[Lanes.Padded(count)], new double[Lanes.Padded(count)]);

    public int Count { get; }

    public double[] High { get; }

    public double[] Low { get; }

    public static (double High, double Low) InTurns(double t) => Times(t, TurnsHigh, TurnsLow);

    /// <summary>
    /// x·(high + low) less whole turns, as two parts in [−½, ½]. Beyond 1e30 turns no digit of the fraction is known, and it is
    /// 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Reduce<T>(T x, T high, T low, out T rest)
        where T : struct, ILanes<T>
    {
        T product = x * high;
        T error = T.MultiplyAdd(x, low, T.FusedMultiplyAdd(x, high, -product));
        T known = T.LessThan(T.Abs(product), T.Of(1e30));
        rest = (error - T.Round(error)) & known;
        return (product - T.Round(product)) & known;
    }

    /// <summary>Whether every lane is below the limit in size; false for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllBelow<T>(T values, double limit)
        where T : struct, ILanes<T> => T.AllLessThan(T.Abs(values), T.Of(limit));

    private static (double High, double Low) Times(double factor, double high, double low)
    {
        double product = factor * high;
        return (product, Math.FusedMultiplyAdd(factor, high, -product) + (factor * low));
    }
}
