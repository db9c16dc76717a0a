using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.CharacteristicFunctions.Kernels;

/// <summary>
/// Adds Σ exp(itx) to each sum, with one sine and cosine for each pair (t, x). A value that is not finite gives NaN.
/// </summary>
internal readonly ref struct DirectKernel(ReadOnlySpan<double> sample, Frequencies frequencies, Span<Complex> sums) : IKernel
{
    /// <summary>
    /// Values summed at a time: few enough to stay in the cache, and to keep the rounding of a plain sum small.
    /// </summary>
    public const int BlockSize = 1024;

    private readonly ReadOnlySpan<double> sample = sample;
    private readonly Span<Complex> sums = sums;

    public void Run<T>()
        where T : struct, ILanes<T>
    {
        // Lanes hold values while there are enough of them, and points for the rest.
        int whole = sample.Length < 4 * T.Count ? 0 : sample.Length & -T.Count;
        for (int start = 0; start < whole; start += BlockSize) AcrossValues<T>(sample[start..Math.Min(start + BlockSize, whole)]);
        if (whole < sample.Length) AcrossPoints<T>(sample[whole..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Turns<T>(T x, T high, T low)
        where T : struct, ILanes<T>
    {
        T product = x * high;
        // Within 8 turns the plain product is good to 1e-14 radians.
        if (Frequencies.AllBelow(product, 8)) return product;
        return T.MultiplyAdd(x, T.Of(0), Frequencies.Reduce(x, high, low, out T rest) + rest);
    }

    [MethodImpl(Lanes.KernelOptions)]
    private void AcrossValues<T>(ReadOnlySpan<double> block)
        where T : struct, ILanes<T>
    {
        ref double values = ref MemoryMarshal.GetReference(block);
        for (int k = 0; k < sums.Length; k++)
        {
            T high = T.Of(frequencies.High[k]), low = T.Of(frequencies.Low[k]), real = T.Of(0), imaginary = T.Of(0);
            for (nint i = 0; i < block.Length; i += T.Count)
            {
                LaneMath.SinCosTurns(Turns(T.Load(in values, i), high, low), out T sin, out T cos);
                real += cos;
                imaginary += sin;
            }

            sums[k] += new Complex(T.Sum(real), T.Sum(imaginary));
        }
    }

    [MethodImpl(Lanes.KernelOptions)]
    private void AcrossPoints<T>(ReadOnlySpan<double> values)
        where T : struct, ILanes<T>
    {
        Span<double> parts = stackalloc double[2 * Lanes.Widest];
        for (int k = 0; k < sums.Length; k += T.Count)
        {
            T high = T.Load(in frequencies.High[0], k), low = T.Load(in frequencies.Low[0], k), real = T.Of(0),
                imaginary = T.Of(0);
            foreach (double x in values)
            {
                LaneMath.SinCosTurns(Turns(T.Of(x), high, low), out T sin, out T cos);
                real += cos;
                imaginary += sin;
            }

            T.Store(real, ref parts[0], 0);
            T.Store(imaginary, ref parts[0], Lanes.Widest);
            Span<Complex> target = sums.Slice(k, Math.Min(T.Count, sums.Length - k));
            for (int lane = 0; lane < target.Length; lane++) target[lane] += new Complex(parts[lane], parts[Lanes.Widest + lane]);
        }
    }
}
