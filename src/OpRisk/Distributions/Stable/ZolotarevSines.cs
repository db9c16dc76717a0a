using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions.Stable;

/// <summary>
/// The sines A = sin w, B = sin αu and C = sin(αu + w) at a point that splits the arc into u + w. Each keeps its relative digits
/// at both ends of the arc, since an angle near π is replaced by its supplement, built as a sum of positive parts.
/// </summary>
internal readonly struct ZolotarevSines<T>
    where T : struct, ILanes<T>
{
    public readonly T A;
    public readonly T B;
    public readonly T C;

    /// <summary>ln(A/B). Beside α = 1 it is of the order of α − 1, so it comes from a product form of A − B.</summary>
    public readonly T RatioLn;

    [MethodImpl(Lanes.KernelOptions)]
    public ZolotarevSines(double alpha, double epsilon, T nearGap, T farGap, T u, T w)
    {
        T stretched = T.Of(alpha) * u, half = T.Of(0.5);
        T supplement = epsilon < 0 ? T.MultiplyAdd(T.Of(-epsilon), u, nearGap) : T.MultiplyAdd(T.Of(epsilon), w, farGap);
        T twiceCosine = T.Of(2) * Sin(half * supplement);
        T a = Sin(T.Min(w, nearGap + u)), b = Sin(T.Min(stretched, T.MultiplyAdd(T.Of(alpha), w, farGap)));
        T difference = twiceCosine * Sin(half * (w - stretched));
        A = a;
        B = b;
        C = twiceCosine * Sin(half * (stretched + w));
        RatioLn = LaneMath.Log1P(T.Abs(difference) / T.Min(a, b)) ^ (difference & T.Of(-0.0));
    }

    /// <summary>The Taylor series, which is exact to rounding for |x| ≤ π/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sin(T x)
    {
        T square = x * x;
        T p = T.Of(1 / 51090942171709440000.0);
        p = T.MultiplyAdd(p, square, T.Of(-1 / 121645100408832000.0));
        p = T.MultiplyAdd(p, square, T.Of(1 / 355687428096000.0));
        p = T.MultiplyAdd(p, square, T.Of(-1 / 1307674368000.0));
        p = T.MultiplyAdd(p, square, T.Of(1 / 6227020800.0));
        p = T.MultiplyAdd(p, square, T.Of(-1 / 39916800.0));
        p = T.MultiplyAdd(p, square, T.Of(1 / 362880.0));
        p = T.MultiplyAdd(p, square, T.Of(-1 / 5040.0));
        p = T.MultiplyAdd(p, square, T.Of(1 / 120.0));
        p = T.MultiplyAdd(p, square, T.Of(-1 / 6.0));
        return T.MultiplyAdd(p * square, x, x);
    }
}
