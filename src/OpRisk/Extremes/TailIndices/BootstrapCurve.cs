using System.Numerics.Tensors;

namespace OpRisk.Extremes;

/// <summary>The bootstrap's mean squared error against k, in resamples of one size.</summary>
public sealed class BootstrapCurve
{
    /// <summary>
    /// Takes the part from <paramref name="firstK"/> to <paramref name="lastK"/> of errors that start at k = 1.
    /// </summary>
    internal BootstrapCurve(int subsampleSize, double[] errors, int firstK, int lastK)
    {
        var searched = new ArraySegment<double>(errors, firstK - 1, lastK - firstK + 1);
        (SubsampleSize, FirstK, LastK, MeanSquaredErrors) = (subsampleSize, firstK, lastK, searched);
        BestK = firstK + searched.AsSpan().IndexOf(TensorPrimitives.Min<double>(searched));
    }

    /// <summary>The size of each resample.</summary>
    public int SubsampleSize { get; }

    /// <summary>The least k that was searched.</summary>
    public int FirstK { get; }

    /// <summary>The largest k that was searched.</summary>
    public int LastK { get; }

    /// <summary>The smallest k at which the error is least.</summary>
    public int BestK { get; }

    /// <summary>
    /// The errors from <see cref="FirstK"/> to <see cref="LastK"/>: of Hill's estimate about the pilot, or in the double
    /// bootstrap of M₂ − 2M₁² about 0.
    /// </summary>
    public IReadOnlyList<double> MeanSquaredErrors { get; }
}
