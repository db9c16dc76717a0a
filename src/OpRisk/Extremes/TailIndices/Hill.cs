using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Hill's estimator of a heavy tail: the mean of ln X(i) − ln X(k + 1) over the k largest values. It does not depend on the unit,
/// but it does on the origin, so never shift the data.
/// </summary>
public static class Hill
{
    /// <summary>The estimate at one k.</summary>
    /// <param name="sample">The whole sample; values that are not positive count only towards its size.</param>
    /// <param name="k">The number of log-excesses over the (k + 1)-th largest value, which must be positive.</param>
    /// <exception cref="ArgumentException">A value is not finite, or fewer than k + 1 are positive.</exception>
    public static TailIndex Estimate(ReadOnlySpan<double> sample, int k)
    {
        double[] top = PositiveTop(sample, k, leastK: 1);
        return new(top, k, LogExcesses.Mean(LogExcesses.Logs(top), k), sample.Length);
    }

    /// <summary>
    /// The estimates at k = 1, 2, ... up to one less than the number of positive values: the data of a Hill plot.
    /// </summary>
    /// <exception cref="ArgumentException">A value is not finite, or fewer than 2 are positive.</exception>
    public static IReadOnlyList<TailIndex> Path(ReadOnlySpan<double> sample)
    {
        double[] values = new double[sample.Length];
        SortPositive(sample, 2, values, Execution.Default.Nested(), out int count)?.Throw();
        return new HillPath(values[..count], sample.Length);
    }

    /// <summary>
    /// Writes the positive values, descending, to a buffer as long as the sample, unless they are too few.
    /// </summary>
    internal static Refusal? SortPositive(
        ReadOnlySpan<double> sample, int leastCount, double[] buffer, Execution execution, out int count)
    {
        count = 0;
        if (Refuse.UnlessFinite(sample, leastCount) is { } refusal) return refusal;
        execution.CancellationToken.ThrowIfCancellationRequested();
        count = Ranked.CopyAbove(sample, 0, buffer);
        if (count < leastCount)
        {
            string found = Invariant($"too few positive values ({count} of {sample.Length})");
            return new(Invariant($"sample has {found}; it needs at least {leastCount}."), nameof(sample));
        }

        Ranked.SortDescending(buffer.AsMemory(0, count), execution);
        return null;
    }

    /// <summary>The k + 1 largest values, descending, checked to be positive.</summary>
    internal static double[] PositiveTop(ReadOnlySpan<double> sample, int k, int leastK)
    {
        Guard.Sample(sample, leastK + 1);
        double[] top = Ranked.Largest(sample, Guard.InRange(k, leastK, sample.Length - 1) + 1);
        return top[k] > 0
            ? top
            : throw Guard.OutOfRange(
                nameof(k), k, Invariant($"be below the number of positive values ({Ranked.CountAbove(top, 0)})"));
    }
}
