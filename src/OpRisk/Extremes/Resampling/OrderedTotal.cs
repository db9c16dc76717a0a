using System.Buffers;
using System.Numerics.Tensors;

namespace OpRisk.Extremes.Resampling;

/// <summary>
/// Adds the chunks' long vectors in index order, whatever order they finish in, so the sum has the same bits on any number of
/// threads. Only those that finish early are held, rather than one for every chunk.
/// </summary>
internal sealed class OrderedTotal(int length)
{
    private readonly Lock gate = new();
    private readonly double[] total = new double[length];
    private readonly Dictionary<int, double[]> early = [];
    private int next;

    /// <summary>A vector of zeros, which <see cref="Add"/> takes back.</summary>
    public double[] Borrow()
    {
        double[] part = ArrayPool<double>.Shared.Rent(length);
        part.AsSpan(0, length).Clear();
        return part;
    }

    public void Add(int chunk, double[] part)
    {
        lock (gate)
        {
            for (early.Add(chunk, part); early.Remove(next, out double[]? ready); next++)
            {
                TensorPrimitives.Add(total, ready.AsSpan(0, length), total);
                ArrayPool<double>.Shared.Return(ready);
            }
        }
    }

    /// <summary>The total divided in place, once every chunk is in.</summary>
    public double[] Mean(int count)
    {
        TensorPrimitives.Divide(total, count, total);
        return total;
    }
}
