using System.Collections;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>The Hill estimates at k = 1, 2, ..., each made when it is read, since a sample can have millions.</summary>
/// <param name="descending">The positive values.</param>
/// <param name="sampleSize">The number of all values.</param>
internal sealed class HillPath(double[] descending, int sampleSize) : IReadOnlyList<TailIndex>
{
    private readonly double[] gammas = LogExcesses.Means(LogExcesses.Logs(descending));

    public int Count => gammas.Length;

    public TailIndex this[int index] => new(descending, Guard.InRange(index, 0, Count - 1) + 1, gammas[index], sampleSize);

    public IEnumerator<TailIndex> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
