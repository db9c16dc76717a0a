using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Numerics;

/// <summary>
/// One of many independent streams under a seed: eight interleaved xoshiro256+ generators, started by SplitMix64.
/// The numbers are the same on every processor and .NET version. One thread uses a stream at a time.
/// </summary>
internal sealed class RandomStream : Random
{
    public const int Generators = Lanes.Widest;

    private const int BufferLength = 64;

    private readonly ulong[] state = new ulong[4 * Generators];
    private readonly double[] buffer = new double[BufferLength];
    private int position;

    public RandomStream(long seed, long stream)
        : base(0) => Restart(seed, stream);

    /// <summary>The generators' words, for a kernel that draws through <see cref="Xoshiro{T}"/>.</summary>
    public Span<double> State => MemoryMarshal.Cast<ulong, double>(state.AsSpan());

    /// <summary>A seed for one part of a job, whose streams are independent of every other part's.</summary>
    public static long DeriveSeed(long seed, long part) => (long)Mix(Mix((ulong)seed ^ 0xD1B54A32D192ED03) + (ulong)part);

    /// <summary>Moves to the start of another stream, without allocating.</summary>
    public void Restart(long seed, long stream)
    {
        ulong counter = Mix(Mix((ulong)seed + 0x9E3779B97F4A7C15) + (ulong)stream);
        for (int i = 0; i < state.Length; i++) state[i] = Mix(counter += 0x9E3779B97F4A7C15);
        position = BufferLength;
    }

    /// <summary>Fills a span with uniforms on the open interval (0, 1): the odd multiples of 2⁻⁵³.</summary>
    public void FillUniform(Span<double> destination)
    {
        int whole = destination.Length & -Generators;
        Generate(destination[..whole]);
        for (int i = whole; i < destination.Length; i++) destination[i] = NextDouble();
    }

    /// <summary>A uniform on the open interval (0, 1).</summary>
    public override double NextDouble()
    {
        if (position == BufferLength)
        {
            Generate(buffer);
            position = 0;
        }

        return buffer[position++];
    }

    // The base class builds its other methods on Sample, but these three on a generator of its own.
    public override int Next() => (int)(NextDouble() * int.MaxValue);

    public override int Next(int minValue, int maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        return (int)(minValue + (long)(NextDouble() * ((long)maxValue - minValue)));
    }

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    protected override double Sample() => NextDouble();

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private void Generate(Span<double> destination)
    {
        var kernel = new Fill(State, destination);
        Lanes.Run(ref kernel);
    }

    private readonly ref struct Fill(Span<double> state, Span<double> destination) : IKernel
    {
        private readonly Span<double> state = state;
        private readonly Span<double> destination = destination;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double output = ref MemoryMarshal.GetReference(destination);
            int length = destination.Length;
            for (int lane = 0; lane < Generators; lane += T.Count)
            {
                var generators = new Xoshiro<T>(in state[lane]);
                for (nint i = lane; i < length; i += Generators) T.Store(generators.Next(), ref output, i);
                generators.Save(ref state[lane]);
            }
        }
    }
}
