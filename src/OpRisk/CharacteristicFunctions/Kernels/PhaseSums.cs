using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.CharacteristicFunctions.Kernels;

/// <summary>Chooses a kernel, and runs it over chunks of the sample that do not depend on the number of threads.</summary>
internal static class PhaseSums
{
    /// <summary>Chunks whose sums are held at once, which bounds the memory for any sample size.</summary>
    private const int ChunksInWave = 64;

    /// <summary>Compares measured costs, in units of one sine and cosine of the direct kernel.</summary>
    public static bool PrefersBins(int sampleSize, EcfGrid grid) =>
        grid.Multiples is { } multiples
        && (double)sampleSize * grid.Count
            > (2.0 * sampleSize) + (8.0 * BinnedTransform.BinsFor(multiples[^1])) + (40.0 * grid.Count);

    /// <summary>The mean of exp(itx) at each point; NaN if a value is not finite.</summary>
    public static Complex[] Mean(ReadOnlySpan<double> sample, EcfGrid grid, bool binned, Execution execution)
    {
        int chunkSize = binned ? MomentTable.MaxValues : DirectKernel.BlockSize * Math.Clamp(1024 / grid.Count, 1, 64);
        if (sample.Length > chunkSize) return Divided(SumOfChunks(sample, grid, binned, chunkSize, execution), sample.Length);

        execution.CancellationToken.ThrowIfCancellationRequested();
        var sums = new Complex[grid.Count];
        Sum(sample, grid, binned, sums, execution.MaxDegreeOfParallelism);
        Span<double> parts = MemoryMarshal.Cast<Complex, double>(sums.AsSpan());
        TensorPrimitives.Divide(parts, sample.Length, parts);
        execution.Progress?.Report(1);
        return sums;
    }

    /// <summary>Reads the sums as pairs of a real and an imaginary part.</summary>
    public static Complex[] Divided(CompensatedSum[] sums, double by)
    {
        var values = new Complex[sums.Length / 2];
        for (int k = 0; k < values.Length; k++) values[k] = new(sums[2 * k].Value / by, sums[(2 * k) + 1].Value / by);
        return values;
    }

    private static unsafe CompensatedSum[] SumOfChunks(
        ReadOnlySpan<double> sample, EcfGrid grid, bool binned, int chunkSize, Execution execution)
    {
        int size = sample.Length, points = grid.Count, chunks = ChunkedLoop.ChunkCount(size, chunkSize);
        var totals = new CompensatedSum[2 * points];
        var wave = new Complex[Math.Min(chunks, ChunksInWave) * points];
        // A span cannot be shared with other threads, and a copy would grow with the sample.
        fixed (double* pinned = sample)
        {
            double* values = pinned;
            for (int first = 0; first < chunks; first += ChunksInWave)
            {
                int count = Math.Min(ChunksInWave, chunks - first);
                Array.Clear(wave);
                ChunkedLoop.For(count, execution.Stage(first / (double)chunks, (first + count) / (double)chunks), index =>
                {
                    int start = (first + index) * chunkSize;
                    var chunk = new ReadOnlySpan<double>(values + start, Math.Min(chunkSize, size - start));
                    Sum(chunk, grid, binned, wave.AsSpan(index * points, points), threads: 1);
                });
                for (int index = 0; index < count; index++)
                {
                    Span<double> parts = MemoryMarshal.Cast<Complex, double>(wave.AsSpan(index * points, points));
                    for (int i = 0; i < parts.Length; i++) totals[i].Add(parts[i]);
                }
            }
        }

        return totals;
    }

    private static void Sum(ReadOnlySpan<double> chunk, EcfGrid grid, bool binned, Span<Complex> sums, int threads)
    {
        if (binned)
        {
            MomentTable.Sum(chunk, grid.Transform, sums, threads);
        }
        else
        {
            var kernel = new DirectKernel(chunk, grid.Frequencies, sums);
            Lanes.Run(ref kernel);
        }
    }
}
