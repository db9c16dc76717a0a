using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;
using static OpRisk.CharacteristicFunctions.Kernels.BinnedTransform;

namespace OpRisk.CharacteristicFunctions.Kernels;

/// <summary>
/// The binned moments of some values, from which <see cref="BinnedTransform"/> gives Σ exp(itx). They are 64-bit
/// fixed-point integers, so even a bin that takes every value gathers no rounding error, and the tables of several
/// threads add up to the same bits however the values were shared out.
/// </summary>
internal static unsafe class MomentTable
{
    /// <summary>The most values in one table: 2¹⁹ terms of up to 2⁴³ units fit a signed 64-bit sum.</summary>
    public const int MaxValues = 1 << 19;

    private const double FixedUnit = 1.0 / (1L << 43);

    // With fewer values, a thread would spend longer on starting, or on its table, than on them.
    private const int LeastPerThread = 40_000;
    private const int LeastPerBin = 4;

    /// <summary>Writes the sums; NaN if a value is not finite.</summary>
    public static void Sum(ReadOnlySpan<double> sample, BinnedTransform transform, Span<Complex> sums, int threads)
    {
        int size = transform.Bins * Moments;
        int leastPerPart = Math.Max(LeastPerThread, LeastPerBin * transform.Bins);
        int parts = Math.Clamp(sample.Length / leastPerPart, 1, threads);
        double[] rented = ArrayPool<double>.Shared.Rent((parts * size) + Lanes.Widest);
        fixed (double* unaligned = rented)
        {
            double* table = Lanes.Aligned(unaligned);
            bool isFinite = parts == 1 ? Fill(sample, transform, table) : FillInParts(sample, transform, table, parts);
            var finish = new Finish(transform, table, sums);
            if (isFinite) Lanes.Run(ref finish);
            else sums.Fill(Complex.NaN);
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    private static bool Fill(ReadOnlySpan<double> sample, BinnedTransform transform, double* table)
    {
        new Span<double>(table, transform.Bins * Moments).Clear();
        var kernel = new BinnedKernel(sample, transform, table);
        Lanes.Run(ref kernel);
        return kernel.IsFinite;
    }

    /// <summary>Fills a table for each part, one after another in memory, and adds them to the first.</summary>
    private static bool FillInParts(ReadOnlySpan<double> sample, BinnedTransform transform, double* tables, int parts)
    {
        (int size, int length) = (transform.Bins * Moments, sample.Length);
        List<int>?[] rowsInUse;
        fixed (double* pinned = sample)
        {
            double* values = pinned;
            rowsInUse = ChunkedLoop.Map(parts, new() { MaxDegreeOfParallelism = parts }, part =>
            {
                (int from, int to) = (length * part / parts, length * (part + 1) / parts);
                double* table = tables + (part * size);
                if (!Fill(new(values + from, to - from), transform, table)) return null;
                return part == 0 ? [] : RowsInUse(new(table, size));
            });
        }

        for (int part = 1; part < parts; part++)
        {
            foreach (int start in rowsInUse[part] ?? [])
            {
                var row = new Span<long>(tables + start, RowSize);
                TensorPrimitives.Add(row, new ReadOnlySpan<long>(tables + (part * size) + start, RowSize), row);
            }
        }

        return Array.TrueForAll(rowsInUse, rows => rows is not null);
    }

    /// <summary>
    /// Where each row with a value starts. Most have none, and need not cross to another core's cache.
    /// </summary>
    private static List<int> RowsInUse(ReadOnlySpan<long> table)
    {
        List<int> starts = [];
        for (int start = 0; start < table.Length; start += RowSize)
        {
            if (table.Slice(start, RowSize).ContainsAnyExcept(0)) starts.Add(start);
        }

        return starts;
    }

    private readonly ref struct Finish(BinnedTransform transform, double* table, Span<Complex> sums) : IKernel
    {
        private readonly Span<Complex> sums = sums;

        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ToDoubles<T>(table, transform.Bins * Moments);
            transform.Apply<T>(table, sums);
        }

        /// <summary>Converts each signed fixed-point sum to a double, as two halves of 32 bits.</summary>
        [MethodImpl(Lanes.KernelOptions)]
        private static void ToDoubles<T>(double* table, int size)
            where T : struct, ILanes<T>
        {
            const double Half = 1L << 32;
            T shift = T.Of(LaneMath.IntegerShift);
            for (nint i = 0; i < size; i += T.Count)
            {
                T bits = T.Load(in *table, i);
                T upper = (((bits ^ T.OfBits(1UL << 63)) >>> 32) | shift) - T.Of(LaneMath.IntegerShift + (Half / 2));
                T lower = ((bits & T.OfBits(uint.MaxValue)) | shift) - shift;
                T.Store(T.MultiplyAdd(upper, T.Of(Half * FixedUnit), lower * T.Of(FixedUnit)), ref *table, i);
            }
        }
    }
}
