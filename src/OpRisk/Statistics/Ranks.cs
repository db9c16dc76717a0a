using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>The ranks of a sample. Tied values share their average rank.</summary>
public static class Ranks
{
    /// <summary>The rank of each value, from 1 for the smallest to n for the largest.</summary>
    /// <exception cref="ArgumentException">The sample is empty, or a value is not finite.</exception>
    public static double[] Average(ReadOnlySpan<double> sample)
    {
        Guard.Sample(sample, 1);
        return RankedSample.Of(sample).AverageRanks();
    }

    /// <summary>Each rank divided by n + 1: the sample on the copula scale, strictly inside (0, 1).</summary>
    /// <exception cref="ArgumentException">The sample is empty, or a value is not finite.</exception>
    public static double[] PseudoObservations(ReadOnlySpan<double> sample)
    {
        Guard.Sample(sample, 1);
        return RankedSample.Of(sample).AverageRanks(sample.Length + 1.0);
    }
}
