using System.Runtime.CompilerServices;

namespace OpRisk.Numerics.Simd;

/// <summary>
/// A register of doubles. A kernel is written once against this interface, and <see cref="Lanes"/> compiles it for the widest
/// register that the processor has, down to a plain double. A comparison gives a mask: all bits set in the lanes where it holds.
/// </summary>
/// <typeparam name="T">The implementing struct.</typeparam>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>The value in every lane.</summary>
    static abstract T Of(double value);

    /// <summary>The bit pattern in every lane.</summary>
    static abstract T OfBits(ulong bits);

    /// <summary>Reads without a bounds check.</summary>
    static abstract T Load(ref readonly double source, nint offset);

    /// <summary>Writes without a bounds check.</summary>
    static abstract void Store(T a, ref double destination, nint offset);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    /// <summary>Shifts each lane's bits.</summary>
    static abstract T operator <<(T a, int count);

    /// <summary>Shifts each lane's bits.</summary>
    static abstract T operator >>>(T a, int count);

    /// <summary>Adds the lanes as 64-bit integers.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>a·b + c with one rounding always, in software if need be.</summary>
    static abstract T FusedMultiplyAdd(T a, T b, T c);

    /// <summary>The nearest integer, ties to even.</summary>
    static abstract T Round(T a);

    static abstract T Floor(T a);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    /// <summary>Unspecified for NaN.</summary>
    static abstract T Min(T a, T b);

    /// <summary>Unspecified for NaN.</summary>
    static abstract T Max(T a, T b);

    static abstract T LessThan(T a, T b);

    /// <summary>Whether a is less than b in every lane; false for NaN.</summary>
    static abstract bool AllLessThan(T a, T b);

    static abstract T Select(T mask, T whereSet, T elsewhere);

    /// <summary>One bit for each lane of a mask, lane 0 lowest.</summary>
    static abstract uint MaskBits(T mask);

    static abstract double Sum(T a);

    /// <summary>Rotates each lane's bits, as xoshiro does. AVX-512 has one instruction for this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T RotateLeft45(T a) => (a << 45) | (a >>> 19);

    /// <summary>
    /// a·2^power, rounded once, for a whole power up to 2,000 in size. AVX-512 has one instruction for this.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T ScaleB(T a, T power) => LaneMath.ScaleInHalves(a, power);
}
