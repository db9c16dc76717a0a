using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Resampling;

/// <summary>Something to average over resamples, built from their log-excesses as k rises.</summary>
internal interface IResampleStatistic
{
    /// <summary>The largest k that it needs.</summary>
    int Depth { get; }

    /// <summary>The number of totals.</summary>
    int Length { get; }

    void Add(ResampleBlock block, Span<double> totals);
}

/// <summary>A stretch of a group of resamples: a row for each order statistic, and a lane for each resample.</summary>
/// <param name="logs">Rows of ln X(k) for k = firstK, ..., LastK + 1.</param>
/// <param name="firstK">The first k of this stretch.</param>
/// <param name="sums">
/// Rows for the sums of the powers of the log-excesses, which the statistic carries from block to block.
/// </param>
/// <param name="weights">1 for a lane in use, and 0 for one beyond the last replicate.</param>
internal readonly ref struct ResampleBlock(ReadOnlySpan<double> logs, int firstK, Span<double> sums, ReadOnlySpan<double> weights)
{
    /// <summary>The resamples in a group. Several registers to a row share one division and one sum across lanes.</summary>
    public const int Width = 4 * Lanes.Widest;

    public const int Powers = 4;

    public ReadOnlySpan<double> Logs { get; } = logs;

    public int FirstK { get; } = firstK;

    public int LastK => FirstK + (Logs.Length / Width) - 2;

    public Span<double> Sums { get; } = sums;

    public ReadOnlySpan<double> Weights { get; } = weights;

    /// <summary>ln X(k) − ln X(k + 1), for the k that is <paramref name="row"/> past the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Spacing<T>(nint row, nint lane)
        where T : struct, ILanes<T>
    {
        ref double first = ref Unsafe.Add(ref MemoryMarshal.GetReference(Logs), row * Width);
        return T.Load(in first, lane) - T.Load(in first, lane + Width);
    }
}
