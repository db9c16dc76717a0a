using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.CharacteristicFunctions.Kernels;

/// <summary>
/// Reduces each phase x·step to a bin and an offset d, and adds (1, d, …, d⁷) to that bin of a <see
/// cref="MomentTable"/>.
/// </summary>
internal unsafe ref struct BinnedKernel(ReadOnlySpan<double> sample, BinnedTransform transform, double* table) : IKernel
{
    private const int BlockSize = 256;

    /// <summary>
    /// Adding this to a value of at most 1 leaves it in the low bits, in the table's fixed-point unit.
    /// </summary>
    private const double FixedShift = 768;
    private const ulong MinusFixedShiftBits = unchecked(0 - 0x4088_0000_0000_0000UL);

    private readonly ReadOnlySpan<double> sample = sample;

    /// <summary>False if a value was not finite; the table is then of no use.</summary>
    public bool IsFinite { get; private set; }

    public void Run<T>()
        where T : struct, ILanes<T>
    {
        double* unaligned = stackalloc double[(4 * BlockSize) + Lanes.Widest];
        double* scratch = Lanes.Aligned(unaligned);
        Span<double> padded = stackalloc double[BlockSize];
        for (int start = 0; start < sample.Length; start += BlockSize)
        {
            scoped ReadOnlySpan<double> block = sample[start..Math.Min(start + BlockSize, sample.Length)];
            int count = block.Length;
            if (count < BlockSize)
            {
                block.CopyTo(padded);
                block = padded[..Lanes.Padded(count)];
            }

            if (!Locate<T>(block, scratch)) return;
            Accumulate<T>(scratch, count, table);
        }

        IsFinite = true;
    }

    /// <summary>Adds each value's powers to its bin. One bin is a cache line, and 8, 4, 2 or 1 registers.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    private static void Accumulate<T>(double* scratch, int count, double* table)
        where T : struct, ILanes<T>
    {
        // The power in lane j is the product of d, d² and d⁴, each taken where j has the matching bit.
        T one = T.Of(1), hasFirst = LanesWithBit<T>(1), hasSecond = LanesWithBit<T>(2), hasFourth = LanesWithBit<T>(4);
        T shift = T.Of(FixedShift), unshift = T.OfBits(MinusFixedShiftBits);
        for (double* item = scratch, end = scratch + count; item < end; item++)
        {
            double* bin = (double*)((byte*)table + *(long*)item);
            T first = T.Of(item[BlockSize]), second = T.Of(item[2 * BlockSize]), fourth = T.Of(item[3 * BlockSize]);
            if (T.Count == 8)
            {
                T low = T.Select(hasFirst, first, one) * T.Select(hasSecond, second, one);
                Add(bin, low, T.Select(hasFourth, fourth, one), shift, unshift);
            }
            else if (T.Count == 4)
            {
                AddWithFourth(bin, T.Select(hasFirst, first, one) * T.Select(hasSecond, second, one), fourth, shift, unshift);
            }
            else
            {
                T low = T.Count == 2 ? T.Select(hasFirst, first, one) : one;
                AddWithFourth(bin, low, fourth, shift, unshift);
                AddWithFourth(bin + 2, low * second, fourth, shift, unshift);
                if (T.Count == 2) continue;
                AddWithFourth(bin + 1, first, fourth, shift, unshift);
                AddWithFourth(bin + 3, first * second, fourth, shift, unshift);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddWithFourth<T>(double* sum, T power, T fourth, T shift, T unshift)
        where T : struct, ILanes<T>
    {
        Add(sum, power, T.Of(1), shift, unshift);
        Add(sum + 4, power, fourth, shift, unshift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(double* sum, T a, T b, T shift, T unshift)
        where T : struct, ILanes<T> =>
            T.Store(T.AddBits(T.AddBits(T.MultiplyAdd(a, b, shift), unshift), T.Load(in *sum, 0)), ref *sum, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LanesWithBit<T>(int bit)
        where T : struct, ILanes<T>
    {
        ReadOnlySpan<double> laneNumbers = [0, 1, 2, 3, 4, 5, 6, 7];
        T numbers = T.Load(in laneNumbers[0], 0) + T.Of(LaneMath.IntegerShift);
        return T.LessThan(T.Of(LaneMath.IntegerShift), numbers & (T.Of(LaneMath.IntegerShift) | T.OfBits((ulong)bit)));
    }

    /// <summary>
    /// Writes four arrays: each value's bin as a byte offset, then d, d² and d⁴. False if a value is not finite.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    private readonly bool Locate<T>(ReadOnlySpan<double> block, double* scratch)
        where T : struct, ILanes<T>
    {
        T bins = T.Of(transform.Bins), high = T.Of(transform.StepInTurns.High), low = T.Of(transform.StepInTurns.Low);
        T highInBins = high * bins, lowInBins = low * bins;
        T shift = T.Of(LaneMath.IntegerShift), lastBin = T.OfBits((ulong)transform.Bins - 1);
        ref double values = ref MemoryMarshal.GetReference(block);
        for (nint i = 0; i < block.Length; i += T.Count)
        {
            Lanes.Prefetch(in values, i + (2 * BlockSize));
            T x = T.Load(in values, i);
            T position = x * highInBins;
            T bin;
            T offset;
            if (Frequencies.AllBelow(position, 1e11))
            {
                bin = position + shift;
                offset = T.MultiplyAdd(x, lowInBins, T.FusedMultiplyAdd(x, highInBins, shift - bin));
            }
            else
            {
                if (!Frequencies.AllBelow(x, double.PositiveInfinity)) return false;
                T turns = Frequencies.Reduce(x, high, low, out T rest);
                bin = T.MultiplyAdd(turns + rest, bins, shift);
                offset = T.MultiplyAdd(rest, bins, T.MultiplyAdd(turns, bins, shift - bin));
            }

            T square = offset * offset;
            T.Store((bin & lastBin) << 6, ref *scratch, i);
            T.Store(offset, ref *scratch, i + BlockSize);
            T.Store(square, ref *scratch, i + (2 * BlockSize));
            T.Store(square * square, ref *scratch, i + (3 * BlockSize));
        }

        return true;
    }
}
