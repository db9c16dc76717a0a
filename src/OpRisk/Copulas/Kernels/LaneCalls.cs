using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>
/// Elementary functions on a register, as calls. A copula formula uses too many for the compiler to inline them all.
/// </summary>
internal static class LaneCalls
{
    public static void Exp(ReadOnlySpan<double> source, Span<double> destination) =>
        Lanes.Map(source, destination, default(Exponential));

    [MethodImpl(Lanes.KernelOptions)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T> => LaneMath.Exp(x);

    [MethodImpl(Lanes.KernelOptions)]
    public static T ExpM1<T>(T x)
        where T : struct, ILanes<T> => LaneMath.ExpM1(x);

    /// <summary>ln x, where anything below the least normal double counts as that.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T> => LaneMath.Log(T.Max(x, T.Of(2.3e-308)));

    [MethodImpl(Lanes.KernelOptions)]
    public static T Log1P<T>(T x)
        where T : struct, ILanes<T> => LaneMath.Log1P(x);

    /// <summary>ln(1 + eᶻ).</summary>
    [MethodImpl(Lanes.KernelOptions)]
    public static T SoftPlus<T>(T z)
        where T : struct, ILanes<T> => T.Max(z, T.Of(0)) + LaneMath.Log1P(LaneMath.Exp(-T.Abs(z)));

    /// <summary>ln(eᵃ + eᵇ); one argument may be −∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LogSumExp<T>(T a, T b)
        where T : struct, ILanes<T> => T.Max(a, b) + SoftPlus(-T.Abs(a - b));

    /// <summary>ln(1 − e⁻ᵃ) for a ≥ 0.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    public static T LogOneMinusDecay<T>(T a)
        where T : struct, ILanes<T>
    {
        // Far out, the last term puts back what rounding the difference lost.
        T rest = -ExpM1(-a);
        return Log(rest) + T.Select(T.LessThan(a, T.Of(0.7)), T.Of(0), (T.Of(1) - rest - Exp(-a)) / rest);
    }

    private readonly struct Exponential : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => LaneMath.Exp(x);
    }
}
