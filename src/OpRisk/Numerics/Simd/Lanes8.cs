using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OpRisk.Numerics.Simd;

/// <summary>Eight doubles: AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private readonly Vector512<double> value = value;

    public static int Count => Vector512<double>.Count;
    [MethodImpl(AggressiveInlining)] public static Lanes8 Of(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 OfBits(ulong bits) => new(Vector512.Create(bits).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes8 Load(ref readonly double source, nint offset) => new(Vector512.LoadUnsafe(in source, (nuint)offset));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes8 a, ref double destination, nint offset) => a.value.StoreUnsafe(ref destination, (nuint)offset);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a.value + b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a.value - b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a.value * b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a.value / b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator -(Lanes8 a) => new(-a.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator &(Lanes8 a, Lanes8 b) => new(a.value & b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator |(Lanes8 a, Lanes8 b) => new(a.value | b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator ^(Lanes8 a, Lanes8 b) => new(a.value ^ b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator <<(Lanes8 a, int count) => new((a.value.AsUInt64() << count).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes8 operator >>>(Lanes8 a, int count) => new((a.value.AsUInt64() >>> count).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes8 AddBits(Lanes8 a, Lanes8 b) => new((a.value.AsUInt64() + b.value.AsUInt64()).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) => new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 FusedMultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) => new(Vector512.FusedMultiplyAdd(a.value, b.value, c.value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 Round(Lanes8 a) => new(Vector512.Round(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 Floor(Lanes8 a) => new(Vector512.Floor(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 Abs(Lanes8 a) => new(Vector512.Abs(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 Sqrt(Lanes8 a) => new(Vector512.Sqrt(a.value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 Min(Lanes8 a, Lanes8 b) => new(Vector512.MinNative(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 Max(Lanes8 a, Lanes8 b) => new(Vector512.MaxNative(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static Lanes8 LessThan(Lanes8 a, Lanes8 b) => new(Vector512.LessThan(a.value, b.value));
    [MethodImpl(AggressiveInlining)] public static bool AllLessThan(Lanes8 a, Lanes8 b) => Vector512.LessThanAll(a.value, b.value);
    [MethodImpl(AggressiveInlining)] public static Lanes8 Select(Lanes8 mask, Lanes8 whereSet, Lanes8 elsewhere) => new(Vector512.ConditionalSelect(mask.value, whereSet.value, elsewhere.value));
    [MethodImpl(AggressiveInlining)] public static uint MaskBits(Lanes8 mask) => (uint)mask.value.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 RotateLeft45(Lanes8 a) =>
        Avx512F.IsSupported ? new(Avx512F.RotateLeft(a.value.AsUInt64(), 45).AsDouble()) : (a << 45) | (a >>> 19);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 ScaleB(Lanes8 a, Lanes8 power) =>
        Avx512F.IsSupported ? new(Avx512F.Scale(a.value, power.value)) : LaneMath.ScaleInHalves(a, power);

    /// <summary>Adds in the order of <see cref="Vector512.Sum"/>, with under half of its instructions.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Sum(Lanes8 a)
    {
        Vector512<double> pairs = a.value + Vector512.Shuffle(a.value, Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6));
        Vector512<double> fours = pairs + Vector512.Shuffle(pairs, Vector512.Create(2L, 3, 0, 1, 6, 7, 4, 5));
        return fours.ToScalar() + fours.GetUpper().ToScalar();
    }
}
