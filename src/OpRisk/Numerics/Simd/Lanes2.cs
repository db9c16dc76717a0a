using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OpRisk.Numerics.Simd;

/// <summary>Two doubles: Arm NEON and SSE.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes2(Vector128<double> value) : ILanes<Lanes2>
{
    private readonly Vector128<double> value = value;

    public static int Count => Vector128<double>.Count;
    [MethodImpl(AggressiveInlining)] public static Lanes2 Of(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 OfBits(ulong bits) => new(Vector128.Create(bits).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes2 Load(ref readonly double source, nint offset) => new(Vector128.LoadUnsafe(in source, (nuint)offset));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes2 a, ref double destination, nint offset) => a.value.StoreUnsafe(ref destination, (nuint)offset);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a.value + b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a.value - b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a.value * b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a.value / b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator -(Lanes2 a) => new(-a.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator &(Lanes2 a, Lanes2 b) => new(a.value & b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator |(Lanes2 a, Lanes2 b) => new(a.value | b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator ^(Lanes2 a, Lanes2 b) => new(a.value ^ b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator <<(Lanes2 a, int count) => new((a.value.AsUInt64() << count).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes2 operator >>>(Lanes2 a, int count) => new((a.value.AsUInt64() >>> count).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes2 AddBits(Lanes2 a, Lanes2 b) => new((a.value.AsUInt64() + b.value.AsUInt64()).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes2 MultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) => new(Vector128.MultiplyAddEstimate(a.value, b.value, c.value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 FusedMultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) => new(Vector128.FusedMultiplyAdd(a.value, b.value, c.value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 Round(Lanes2 a) => new(Vector128.Round(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 Floor(Lanes2 a) => new(Vector128.Floor(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 Abs(Lanes2 a) => new(Vector128.Abs(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 Sqrt(Lanes2 a) => new(Vector128.Sqrt(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 Min(Lanes2 a, Lanes2 b) => new(Vector128.MinNative(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 Max(Lanes2 a, Lanes2 b) => new(Vector128.MaxNative(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static Lanes2 LessThan(Lanes2 a, Lanes2 b) => new(Vector128.LessThan(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static bool AllLessThan(Lanes2 a, Lanes2 b) => Vector128.LessThanAll(a.value, b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes2 Select(Lanes2 mask, Lanes2 whereSet, Lanes2 elsewhere) => new(Vector128.ConditionalSelect(mask.value, whereSet.value, elsewhere.value));
    [MethodImpl(AggressiveInlining)] public static uint MaskBits(Lanes2 mask) => (uint)mask.value.ExtractMostSignificantBits();
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes2 a) => Vector128.Sum(a.value);
}
