using System.Collections;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>A sample's positive values in descending order, read as the list of Hill estimates at k = 1, 2, ...</summary>
internal sealed class HillPath : IReadOnlyList<TailIndex>
{
    private readonly double[] values;
    private readonly int positive;

    private HillPath(double[] values, int positive) => (this.values, this.positive) = (values, positive);

    public int SampleSize => values.Length;

    public ReadOnlySpan<double> Descending => values.AsSpan(0, positive);

    public int Count => positive - 1;

    // Computed on first use, since most callers of a bootstrap never look at the path.
    private double[] Gammas => field ??= LogExcesses.Means(LogExcesses.Logs(Descending));

    public TailIndex this[int index] => new(Descending, Guard.InRange(index, 0, Count - 1) + 1, Gammas[index], SampleSize);

    public static HillPath Of(ReadOnlySpan<double> sample, int leastPositive, Execution execution)
    {
        Guard.Sample(sample, leastPositive);
        execution.CancellationToken.ThrowIfCancellationRequested();
        double[] values = GC.AllocateUninitializedArray<double>(sample.Length);
        int positive = Ranked.CopyAbove(sample, 0, values);
        if (positive < leastPositive)
        {
            throw new ArgumentException(
                Invariant($"sample has too few positive values ({positive} of {sample.Length}); it needs at least {leastPositive}."), nameof(sample));
        }

        Ranked.SortDescending(values.AsMemory(0, positive), execution);
        return new(values, positive);
    }

    public IEnumerator<TailIndex> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
