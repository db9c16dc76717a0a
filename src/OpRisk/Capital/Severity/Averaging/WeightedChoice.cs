using System.Numerics.Tensors;

namespace OpRisk.Capital;

/// <summary>Draws from a short list of weights.</summary>
internal static class WeightedChoice
{
    /// <summary>An index with probability proportional to its weight; never one of weight zero.</summary>
    public static int Draw(Random random, ReadOnlySpan<double> weights) => At(random.NextDouble(), weights);

    /// <summary>The index at a quantile of the weights.</summary>
    public static int At(double quantile, ReadOnlySpan<double> weights)
    {
        double remaining = quantile * TensorPrimitives.Sum(weights);
        int chosen = 0;
        for (int i = 0; i < weights.Length && remaining >= 0; i++)
        {
            if (weights[i] > 0) chosen = i;
            remaining -= weights[i];
        }

        return chosen;
    }
}
