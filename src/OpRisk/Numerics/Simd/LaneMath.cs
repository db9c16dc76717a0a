using System.Runtime.CompilerServices;

namespace OpRisk.Numerics.Simd;

/// <summary>
/// Branch-free elementary functions for hot loops, good to about two units in the last place on the stated ranges. The base
/// library's vector versions are calls that spill every register. Each polynomial is a Chebyshev fit made with mpmath.
/// </summary>
internal static class LaneMath
{
    /// <summary>Adding 1.5·2⁵² to a value below 2⁵¹ leaves its nearest integer in the low bits.</summary>
    public const double IntegerShift = 6755399441055744.0;

    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    /// <summary>The sine and cosine of 2π·turns, for |turns| below 2⁴⁹. In turns, the range reduction is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SinCosTurns<T>(T turns, out T sin, out T cos)
        where T : struct, ILanes<T>
    {
        T quarters = turns * T.Of(4);
        T quadrant = quarters + T.Of(IntegerShift);
        T r = quarters - (quadrant - T.Of(IntegerShift));
        T w = r * r;
        T s = T.Of(5.633933781537854e-08);
        s = T.MultiplyAdd(s, w, T.Of(-3.59864335298231e-06));
        s = T.MultiplyAdd(s, w, T.Of(0.0001604411507421909));
        s = T.MultiplyAdd(s, w, T.Of(-0.004681754132340976));
        s = T.MultiplyAdd(s, w, T.Of(0.07969262624604301));
        s = T.MultiplyAdd(s, w, T.Of(-0.6459640975062443));
        s = T.MultiplyAdd(s, w, T.Of(1.5707963267948966));
        s *= r;
        T c = T.Of(-6.329396344967424e-09);
        c = T.MultiplyAdd(c, w, T.Of(4.710678405505227e-07));
        c = T.MultiplyAdd(c, w, T.Of(-2.5202039028029178e-05));
        c = T.MultiplyAdd(c, w, T.Of(0.0009192602745468447));
        c = T.MultiplyAdd(c, w, T.Of(-0.020863480763340773));
        c = T.MultiplyAdd(c, w, T.Of(0.2536695079010478));
        c = T.MultiplyAdd(c, w, T.Of(-1.2337005501361697));
        c = T.MultiplyAdd(c, w, T.Of(1));

        // Odd quadrants exchange the two; bit 1 of the quadrant, and of the next one, gives the signs.
        T even = T.AddBits(quadrant & T.OfBits(1), T.OfBits(ulong.MaxValue));
        sin = T.Select(even, s, c) ^ ((quadrant >>> 1) << 63);
        cos = T.Select(even, c, s) ^ ((T.AddBits(quadrant, T.OfBits(1)) >>> 1) << 63);
    }

    /// <summary>eˣ for any x but NaN, with gradual underflow to 0 and overflow to infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        T fraction = ExpFraction(T.Min(T.Max(x, T.Of(-750)), T.Of(750)), out T shiftedPower);
        return T.ScaleB(fraction + T.Of(1), shiftedPower - T.Of(IntegerShift));
    }

    /// <summary>
    /// a·2^power. Two half powers reach the subnormal numbers and infinity, which one exponent field cannot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ScaleInHalves<T>(T a, T power)
        where T : struct, ILanes<T>
    {
        T shiftedHalf = T.MultiplyAdd(power, T.Of(0.5), T.Of(IntegerShift));
        T shiftedRest = power - (shiftedHalf - T.Of(IntegerShift)) + T.Of(IntegerShift);
        return a * PowerOfTwo(shiftedHalf) * PowerOfTwo(shiftedRest);
    }

    /// <summary>eˣ − 1 for any x but NaN; infinite above 709.4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ExpM1<T>(T x)
        where T : struct, ILanes<T>
    {
        T fraction = ExpFraction(T.Min(T.Max(x, T.Of(-40)), T.Of(710)), out T shiftedPower);
        T scale = PowerOfTwo(shiftedPower);
        return T.Select(
            T.LessThan(x, T.Of(709.4)), T.MultiplyAdd(fraction, scale, scale - T.Of(1)), T.Of(double.PositiveInfinity));
    }

    /// <summary>ln x for finite x of at least 2.3e-308, the least normal double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        // Split x into 2^power times a mantissa in [√½, √2).
        const ulong RootHalf = 0x3FE6A09E667F3BCD;
        T moved = T.AddBits(x, T.OfBits(0x3FF0000000000000 - RootHalf));
        T power = ((moved >>> 52) | T.Of(IntegerShift)) - T.Of(IntegerShift + 1023);
        T f = T.AddBits(moved & T.OfBits(0x000FFFFFFFFFFFFF), T.OfBits(RootHalf)) - T.Of(1);

        // ln(1 + f) = 2 atanh s = f − s(f − w·p(w)).
        T s = f / (f + T.Of(2));
        T w = s * s;
        T p = T.Of(0.14616576421644387);
        p = T.MultiplyAdd(p, w, T.Of(0.15331711346672997));
        p = T.MultiplyAdd(p, w, T.Of(0.18182889433757515));
        p = T.MultiplyAdd(p, w, T.Of(0.22222211130560726));
        p = T.MultiplyAdd(p, w, T.Of(0.28571428626001427));
        p = T.MultiplyAdd(p, w, T.Of(0.3999999999989945));
        p = T.MultiplyAdd(p, w, T.Of(0.666666666666667));
        T small = T.MultiplyAdd(s, T.MultiplyAdd(w, p, -f), power * T.Of(Ln2Low));
        return T.MultiplyAdd(power, T.Of(Ln2High), f + small);
    }

    /// <summary>ln(1 + x) for finite x above −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log1P<T>(T x)
        where T : struct, ILanes<T>
    {
        T rounded = x + T.Of(1);
        return Log(rounded) + ((x - (rounded - T.Of(1))) / rounded);
    }

    /// <summary>
    /// Writes eˣ as 2^power·(1 + the result), with the power in the low bits of <paramref name="shiftedPower"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ExpFraction<T>(T x, out T shiftedPower)
        where T : struct, ILanes<T>
    {
        shiftedPower = T.MultiplyAdd(x, T.Of(1.4426950408889634), T.Of(IntegerShift));
        T power = shiftedPower - T.Of(IntegerShift);
        T r = T.MultiplyAdd(power, T.Of(-Ln2Low), T.MultiplyAdd(power, T.Of(-Ln2High), x));
        T p = T.Of(2.091823350905752e-09);
        p = T.MultiplyAdd(p, r, T.Of(2.5110048159028093e-08));
        p = T.MultiplyAdd(p, r, T.Of(2.7557262991226023e-07));
        p = T.MultiplyAdd(p, r, T.Of(2.7557240890056596e-06));
        p = T.MultiplyAdd(p, r, T.Of(2.4801587336753775e-05));
        p = T.MultiplyAdd(p, r, T.Of(0.00019841269890073763));
        p = T.MultiplyAdd(p, r, T.Of(0.0013888888888878928));
        p = T.MultiplyAdd(p, r, T.Of(0.00833333333331959));
        p = T.MultiplyAdd(p, r, T.Of(0.04166666666666668));
        p = T.MultiplyAdd(p, r, T.Of(0.1666666666666668));
        p = T.MultiplyAdd(p, r, T.Of(0.5));
        p = T.MultiplyAdd(p, r, T.Of(1.0));
        return p * r;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T PowerOfTwo<T>(T shiftedPower)
        where T : struct, ILanes<T> => T.AddBits(shiftedPower, T.OfBits(1023)) << 52;
}
