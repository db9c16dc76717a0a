using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OpRisk.Numerics.Simd;

/// <summary>Four doubles: AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes4(Vector256<double> value) : ILanes<Lanes4>
{
    private readonly Vector256<double> value = value;

    public static int Count => Vector256<double>.Count;
    [MethodImpl(AggressiveInlining)] public static Lanes4 Of(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 OfBits(ulong bits) => new(Vector256.Create(bits).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes4 Load(ref readonly double source, nint offset) => new(Vector256.LoadUnsafe(in source, (nuint)offset));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes4 a, ref double destination, nint offset) => a.value.StoreUnsafe(ref destination, (nuint)offset);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a.value + b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a.value - b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a.value * b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a.value / b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator -(Lanes4 a) => new(-a.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator &(Lanes4 a, Lanes4 b) => new(a.value & b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator |(Lanes4 a, Lanes4 b) => new(a.value | b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator ^(Lanes4 a, Lanes4 b) => new(a.value ^ b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator <<(Lanes4 a, int count) => new((a.value.AsUInt64() << count).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes4 operator >>>(Lanes4 a, int count) => new((a.value.AsUInt64() >>> count).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes4 AddBits(Lanes4 a, Lanes4 b) => new((a.value.AsUInt64() + b.value.AsUInt64()).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes4 MultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) => new(Vector256.MultiplyAddEstimate(a.value, b.value, c.value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 FusedMultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) => new(Vector256.FusedMultiplyAdd(a.value, b.value, c.value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 Round(Lanes4 a) => new(Vector256.Round(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 Floor(Lanes4 a) => new(Vector256.Floor(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 Abs(Lanes4 a) => new(Vector256.Abs(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 Sqrt(Lanes4 a) => new(Vector256.Sqrt(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 Min(Lanes4 a, Lanes4 b) => new(Vector256.MinNative(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 Max(Lanes4 a, Lanes4 b) => new(Vector256.MaxNative(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static Lanes4 LessThan(Lanes4 a, Lanes4 b) => new(Vector256.LessThan(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static bool AllLessThan(Lanes4 a, Lanes4 b) => Vector256.LessThanAll(a.value, b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes4 Select(Lanes4 mask, Lanes4 whereSet, Lanes4 elsewhere) => new(Vector256.ConditionalSelect(mask.value, whereSet.value, elsewhere.value));
    [MethodImpl(AggressiveInlining)] public static uint MaskBits(Lanes4 mask) => (uint)mask.value.ExtractMostSignificantBits();
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes4 a) => Vector256.Sum(a.value);
}
