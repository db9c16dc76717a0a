using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OpRisk.Numerics.Simd;

/// <summary>A loop written once for every register width. Implement it on a (ref) struct that holds the arguments.</summary>
internal interface IKernel
{
    void Run<T>()
        where T : struct, ILanes<T>;
}

/// <summary>A function applied to each element of a span. Implement it on a struct that holds the parameters.</summary>
internal interface ILaneFunction
{
    T Apply<T>(T x)
        where T : struct, ILanes<T>;
}

/// <summary>Runs kernels at the widest register that the processor accelerates.</summary>
internal static class Lanes
{
    /// <summary>The most lanes in any register. A buffer padded to a multiple of this needs no remainder loop.</summary>
    public const int Widest = 8;

    /// <summary>
    /// For each kernel's Run. Inlined into a hot caller, a kernel exhausts the JIT's budget and its lane operations become calls.
    /// </summary>
    public const MethodImplOptions KernelOptions = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    public static int Padded(int length) => (length + Widest - 1) & -Widest;

    /// <summary>
    /// The first cache line in a buffer with <see cref="Widest"/> spare places. A load across two costs double.
    /// </summary>
    public static unsafe double* Aligned(double* buffer) => (double*)(((nint)buffer + 63) & -64);

    /// <summary>
    /// Asks for a value to be brought into the cache. It is only a hint, so it may point past the data.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(ref readonly double source, nint offset)
    {
        if (Sse.IsSupported) Sse.Prefetch0((double*)Unsafe.AsPointer(in source) + offset);
    }

    public static void Run<TKernel>(ref TKernel kernel)
        where TKernel : struct, IKernel, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated) kernel.Run<Lanes8>();
        else if (Vector256.IsHardwareAccelerated) kernel.Run<Lanes4>();
        else if (Vector128.IsHardwareAccelerated) kernel.Run<Lanes2>();
        else kernel.Run<Lanes1>();
    }

    /// <summary>Maps a span, in place if wanted. An element's result does not depend on its position or on the length.</summary>
    public static void Map<TFunction>(ReadOnlySpan<double> source, Span<double> destination, TFunction function)
        where TFunction : struct, ILaneFunction
    {
        var kernel = new MapKernel<TFunction>(source, destination[..source.Length], function);
        Run(ref kernel);
    }

    private readonly ref struct MapKernel<TFunction>(ReadOnlySpan<double> source, Span<double> destination, TFunction function)
        : IKernel
        where TFunction : struct, ILaneFunction
    {
        private readonly ReadOnlySpan<double> source = source;
        private readonly Span<double> destination = destination;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            TFunction local = function;
            ref double from = ref MemoryMarshal.GetReference(source);
            ref double to = ref MemoryMarshal.GetReference(destination);
            int whole = source.Length - (source.Length % T.Count);
            for (nint i = 0; i < whole; i += T.Count) T.Store(local.Apply(T.Load(in from, i)), ref to, i);
            if (whole < source.Length) RunRemainder<T>(whole);
        }

        // The remainder goes through the same vector code, so its last bits match those of the rest.
        private void RunRemainder<T>(int start)
            where T : struct, ILanes<T>
        {
            Span<double> padded = stackalloc double[Widest];
            padded.Fill(source[start]);
            source[start..].CopyTo(padded);
            T.Store(function.Apply(T.Load(in padded[0], 0)), ref padded[0], 0);
            padded[..(source.Length - start)].CopyTo(destination[start..]);
        }
    }
}
