using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>Fills a block of ordered resamples, in place, from the uniforms in its second half.</summary>
/// <param name="block">An even number of rows.</param>
/// <param name="edges">Two rows: the positions in the data just before the block, and of its last row.</param>
/// <param name="logs">The data.</param>
internal readonly ref struct Placement(Span<double> block, ReadOnlySpan<double> edges, ReadOnlySpan<double> logs) : IKernel
{
    private const int Width = ResampleBlock.Width;

    private readonly Span<double> block = block;
    private readonly ReadOnlySpan<double> edges = edges;
    private readonly ReadOnlySpan<double> logs = logs;

    /// <summary>
    /// −log₂ u for u in (0, 1), never below 0, to within 3e-6. The gaps that it makes are only ever rounded to whole positions,
    /// and an error this small in their law is far below the noise of the largest bootstrap that is allowed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Gap<T>(T u)
        where T : struct, ILanes<T>
    {
        // With u = 2^(−n)·(1 − g/2) for g in (0, 1], the rest is a minimax polynomial in g that is exact at both ends.
        T n = T.Of(LaneMath.IntegerShift + 1022) - ((u >>> 52) | T.Of(LaneMath.IntegerShift));
        T g = T.Of(2) - ((u & T.OfBits(0x000FFFFFFFFFFFFF)) | T.Of(1));
        T p = T.MultiplyAdd(T.Of(0.025841420888640054), g, T.Of(-0.033250702690394006));
        p = T.MultiplyAdd(p, g, T.Of(0.05653744487033861));
        p = T.MultiplyAdd(p, g, T.Of(0.047077974960810655));
        p = T.MultiplyAdd(p, g, T.Of(0.18257236450354122));
        p = T.MultiplyAdd(p, g, T.Of(0.7212214974670634));
        return T.MultiplyAdd(p, g, n);
    }

    [MethodImpl(Lanes.KernelOptions)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        ref double cell = ref MemoryMarshal.GetReference(block), data = ref MemoryMarshal.GetReference(logs);
        nint length = block.Length;
        for (nint lane = 0; lane < Width; lane += T.Count)
        {
            T sum = T.Of(0);
            for (nint i = lane, source = lane + (length / 2); i < length; i += 2 * Width, source += Width)
            {
                // The high and the low 26 bits of one uniform serve as two. Its last bit is set, so the second is never 0.
                T high = T.Load(in cell, source), raised = high * T.Of(1 << 26);
                T.Store(sum += Gap(high), ref cell, i);
                T.Store(sum += Gap(raised - T.Floor(raised)), ref cell, i + Width);
            }

            // Rounding the position less a half leaves its floor in the low bits. The clamp is what makes the read below safe.
            T from = T.Load(in edges[0], lane), scale = (T.Load(in edges[Width], lane) - from) / sum,
                last = T.Of(logs.Length - 1);
            from -= T.Of(0.5);
            for (nint i = lane; i < length; i += Width)
                T.Store(T.Min(T.MultiplyAdd(T.Load(in cell, i), scale, from), last) + T.Of(LaneMath.IntegerShift), ref cell, i);
        }

        ref long values = ref Unsafe.As<double, long>(ref data),
            end = ref Unsafe.As<double, long>(ref Unsafe.Add(ref cell, length));
        for (ref long at = ref Unsafe.As<double, long>(ref cell); Unsafe.IsAddressLessThan(ref at, ref end);
            at = ref Unsafe.Add(ref at, 4))
        {
            at = Unsafe.Add(ref values, (uint)at);
            Unsafe.Add(ref at, 1) = Unsafe.Add(ref values, (uint)Unsafe.Add(ref at, 1));
            Unsafe.Add(ref at, 2) = Unsafe.Add(ref values, (uint)Unsafe.Add(ref at, 2));
            Unsafe.Add(ref at, 3) = Unsafe.Add(ref values, (uint)Unsafe.Add(ref at, 3));
        }
    }
}
