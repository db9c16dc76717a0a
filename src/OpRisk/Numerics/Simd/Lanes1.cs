using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OpRisk.Numerics.Simd;

/// <summary>One double: no SIMD, and the last few elements of a span.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes1(double value) : ILanes<Lanes1>
{
    private readonly double value = value;

    public static int Count => 1;
    [MethodImpl(AggressiveInlining)] public static Lanes1 Of(double value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Lanes1 OfBits(ulong bits) => FromBits(bits);
    [MethodImpl(AggressiveInlining)] public static Lanes1 Load(ref readonly double source, nint offset) => new(Unsafe.Add(ref Unsafe.AsRef(in source), offset));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes1 a, ref double destination, nint offset) => Unsafe.Add(ref destination, offset) = a.value;
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator +(Lanes1 a, Lanes1 b) => new(a.value + b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator -(Lanes1 a, Lanes1 b) => new(a.value - b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator *(Lanes1 a, Lanes1 b) => new(a.value * b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator /(Lanes1 a, Lanes1 b) => new(a.value / b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator -(Lanes1 a) => new(-a.value);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator &(Lanes1 a, Lanes1 b) => FromBits(Bits(a) & Bits(b));
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator |(Lanes1 a, Lanes1 b) => FromBits(Bits(a) | Bits(b));
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator ^(Lanes1 a, Lanes1 b) => FromBits(Bits(a) ^ Bits(b));
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator <<(Lanes1 a, int count) => FromBits(Bits(a) << count);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator >>>(Lanes1 a, int count) => FromBits(Bits(a) >>> count);
    [MethodImpl(AggressiveInlining)] public static Lanes1 AddBits(Lanes1 a, Lanes1 b) => FromBits(Bits(a) + Bits(b));
    [MethodImpl(AggressiveInlining)] public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new(double.MultiplyAddEstimate(a.value, b.value, c.value));
    [MethodImpl(AggressiveInlining)] public static Lanes1 FusedMultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new(Math.FusedMultiplyAdd(a.value, b.value, c.value));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Round(Lanes1 a) => new(Math.Round(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Floor(Lanes1 a) => new(Math.Floor(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Abs(Lanes1 a) => new(Math.Abs(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Sqrt(Lanes1 a) => new(Math.Sqrt(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Min(Lanes1 a, Lanes1 b) => new(double.MinNative(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Max(Lanes1 a, Lanes1 b) => new(double.MaxNative(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static Lanes1 LessThan(Lanes1 a, Lanes1 b) => FromBits(a.value < b.value ? ulong.MaxValue : 0);
    [MethodImpl(AggressiveInlining)] public static bool AllLessThan(Lanes1 a, Lanes1 b) => a.value < b.value;
    [MethodImpl(AggressiveInlining)] public static Lanes1 Select(Lanes1 mask, Lanes1 whereSet, Lanes1 elsewhere) => Bits(mask) != 0 ? whereSet : elsewhere;
    [MethodImpl(AggressiveInlining)] public static uint MaskBits(Lanes1 mask) => (uint)(Bits(mask) >> 63);
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes1 a) => a.value;

    [MethodImpl(AggressiveInlining)] private static ulong Bits(Lanes1 a) => BitConverter.DoubleToUInt64Bits(a.value);
    [MethodImpl(AggressiveInlining)] private static Lanes1 FromBits(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));
}
