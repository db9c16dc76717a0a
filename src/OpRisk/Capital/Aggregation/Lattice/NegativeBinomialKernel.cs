using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Distributions;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital.Lattice;

/// <summary>
/// Adds −r·ln(1 + λd/r) to each term of a sum: <see cref="NegativeBinomialFrequency.GeneratingFunctionLn"/> over the lanes.
/// </summary>
internal readonly ref struct NegativeBinomialKernel(NegativeBinomialFrequency frequency, Spectrum d, Spectrum sum) : IKernel
{
    private readonly Spectrum d = d;
    private readonly Spectrum sum = sum;

    [MethodImpl(Lanes.KernelOptions)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        ref double real = ref MemoryMarshal.GetReference(sum.Real);
        ref double imaginary = ref MemoryMarshal.GetReference(sum.Imaginary);
        T scale = T.Of(frequency.Mean / frequency.Size);
        T weight = T.Of(-frequency.Size);
        for (nint j = 0; j < sum.Real.Length; j += T.Count)
        {
            T x = scale * T.Load(in d.Real[0], j);
            T y = scale * T.Load(in d.Imaginary[0], j);
            T modulusLn = T.Of(0.5) * LaneMath.Log1P((x * (T.Of(2) + x)) + (y * y));
            T.Store(T.MultiplyAdd(weight, modulusLn, T.Load(in real, j)), ref real, j);
            T.Store(T.MultiplyAdd(weight, Angle(T.Of(1) + x, y), T.Load(in imaginary, j)), ref imaginary, j);
        }
    }

    /// <summary>
    /// atan2(y, x) for a positive x. Three halvings bring the angle below π/16, where twelve terms of the arctangent's series
    /// are exact to rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Angle<T>(T x, T y)
        where T : struct, ILanes<T>
    {
        for (int halving = 0; halving < 3; halving++) x += T.Sqrt(T.MultiplyAdd(x, x, y * y));
        T tangent = y / x;
        T square = -(tangent * tangent);
        T series = default;
        foreach (double coefficient in OddReciprocals) series = T.MultiplyAdd(series, square, T.Of(coefficient));
        return T.Of(8) * tangent * series;
    }

    private static ReadOnlySpan<double> OddReciprocals =>
        [1.0 / 23, 1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1];
}
