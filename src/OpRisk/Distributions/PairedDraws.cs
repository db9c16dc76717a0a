using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>Turns a value and a fresh uniform into a draw.</summary>
internal interface IPairedDraw
{
    T Apply<T>(T value, T uniform)
        where T : struct, ILanes<T>;
}

/// <summary>The loop of the bulk samplers that need two random numbers for each draw.</summary>
internal static class PairedDraws
{
    private const int BlockLength = 256;

    /// <summary>Fills a span with a function of two uniforms.</summary>
    public static void Fill<TDraw>(Random random, Span<double> destination, TDraw draw)
        where TDraw : struct, IPairedDraw
    {
        Draw.Uniform(random, destination);
        Update(random, destination, draw);
    }

    /// <summary>Replaces each value with a function of it and a fresh uniform.</summary>
    public static void Update<TDraw>(Random random, Span<double> values, TDraw draw)
        where TDraw : struct, IPairedDraw
    {
        Span<double> padded = stackalloc double[BlockLength], uniforms = stackalloc double[BlockLength];
        while (!values.IsEmpty)
        {
            int count = Math.Min(BlockLength, values.Length), whole = Lanes.Padded(count);
            values[..count].CopyTo(padded);
            Draw.Uniform(random, uniforms[..whole]);
            var kernel = new Kernel<TDraw>(padded[..whole], uniforms, draw);
            Lanes.Run(ref kernel);
            padded[..count].CopyTo(values);
            values = values[count..];
        }
    }

    private readonly ref struct Kernel<TDraw>(Span<double> values, Span<double> uniforms, TDraw draw) : IKernel
        where TDraw : struct, IPairedDraw
    {
        private readonly Span<double> values = values;
        private readonly Span<double> uniforms = uniforms;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            TDraw local = draw;
            ref double value = ref MemoryMarshal.GetReference(values);
            ref double uniform = ref MemoryMarshal.GetReference(uniforms);
            for (nint i = 0; i < values.Length; i += T.Count)
                T.Store(local.Apply(T.Load(in value, i), T.Load(in uniform, i)), ref value, i);
        }
    }
}
