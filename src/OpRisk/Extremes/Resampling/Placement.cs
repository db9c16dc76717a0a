using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>
/// One step of the resampler. It fills a block with ordered positions in the data, and replaces the positions in the
/// block before by the data there. The first is vector work and the second is not, so a processor does both at once.
/// </summary>
/// <param name="random">The stream of the gaps between positions.</param>
/// <param name="block">An even number of rows, after a row of zeros in memory; none after the last block.</param>
/// <param name="edges">Two rows: the positions just before the block, and of its last row.</param>
/// <param name="before">The block of the step before; empty in the first.</param>
/// <param name="logs">The data.</param>
internal readonly ref struct Placement(
    RandomStream random, Span<double> block, ReadOnlySpan<double> edges, Span<double> before, ReadOnlySpan<double> logs)
    : IKernel
{
    private const int Width = ResampleBlock.Width;
    private const int Quarter = RandomStream.Generators;

    private readonly Span<double> block = block;
    private readonly ReadOnlySpan<double> edges = edges;
    private readonly Span<double> before = before;
    private readonly ReadOnlySpan<double> logs = logs;

    /// <summary>
    /// −log₂ u for u in (0, 1), never below 0, to within 3e-6. The gaps that it makes are only ever rounded to whole positions,
    /// and an error this small in their distribution is far below the noise of the largest bootstrap that is allowed.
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

    public void Run<T>()
        where T : struct, ILanes<T>
    {
        SumGaps<T>();
        if (!block.IsEmpty) ToPositions<T>();
        for (int i = block.Length; i < before.Length; i += 2 * Width) FetchTwoRows(before, i, logs);
    }

    /// <summary>
    /// The high and the low 26 bits of one uniform serve two rows. Its last bit is set, so neither is 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoRows<T>(T uniform, ref double rows)
        where T : struct, ILanes<T>
    {
        T raised = uniform * T.Of(1 << 26);
        T first = T.Load(in rows, -Width) + Gap(uniform);
        T.Store(first, ref rows, 0);
        T.Store(first + Gap(raised - T.Floor(raised)), ref rows, Width);
    }

    /// <summary>The values move as integers, to keep off the vector units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchTwoRows(Span<double> positions, int start, ReadOnlySpan<double> data)
    {
        ref long values = ref Unsafe.As<double, long>(ref MemoryMarshal.GetReference(data));
        ref long at = ref Unsafe.As<double, long>(ref positions[start]);
        for (int left = 2 * Width; left > 0; left -= 4, at = ref Unsafe.Add(ref at, 4))
        {
            at = Unsafe.Add(ref values, (uint)at);
            Unsafe.Add(ref at, 1) = Unsafe.Add(ref values, (uint)Unsafe.Add(ref at, 1));
            Unsafe.Add(ref at, 2) = Unsafe.Add(ref values, (uint)Unsafe.Add(ref at, 2));
            Unsafe.Add(ref at, 3) = Unsafe.Add(ref values, (uint)Unsafe.Add(ref at, 3));
        }
    }

    /// <summary>Each generator serves four lanes of a row, in the order in which the stream would fill it.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    private void SumGaps<T>()
        where T : struct, ILanes<T>
    {
        Span<double> state = random.State;
        ref double cells = ref MemoryMarshal.GetReference(block);
        int length = block.Length;
        Span<double> positions = before;
        ReadOnlySpan<double> data = logs;
        for (int lane = 0; lane < Quarter; lane += T.Count)
        {
            var generators = new Xoshiro<T>(in state[lane]);
            for (int i = lane; i < length; i += 2 * Width)
            {
                // Unrolled, this loop would not fit AVX2's registers.
                for (nint at = i; at < i + Width; at += Quarter) TwoRows(generators.Next(), ref Unsafe.Add(ref cells, at));
                if (lane == 0 && i < positions.Length) FetchTwoRows(positions, i, data);
            }

            generators.Save(ref state[lane]);
        }
    }

    /// <summary>
    /// Rounding a position less a half leaves its floor in the low bits. The clamp makes the fetch safe.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    private void ToPositions<T>()
        where T : struct, ILanes<T>
    {
        ref double cells = ref MemoryMarshal.GetReference(block);
        nint length = block.Length;
        T last = T.Of(logs.Length - 1);
        for (nint lane = 0; lane < Width; lane += T.Count)
        {
            T start = T.Load(in edges[0], lane);
            T scale = (T.Load(in edges[Width], lane) - start) / T.Load(in cells, length - Width + lane);
            start -= T.Of(0.5);
            for (nint i = lane; i < length; i += 2 * Width)
            {
                T first = T.Min(T.MultiplyAdd(T.Load(in cells, i), scale, start), last);
                T second = T.Min(T.MultiplyAdd(T.Load(in cells, i + Width), scale, start), last);
                T.Store(first + T.Of(LaneMath.IntegerShift), ref cells, i);
                T.Store(second + T.Of(LaneMath.IntegerShift), ref cells, i + Width);
            }
        }
    }
}
