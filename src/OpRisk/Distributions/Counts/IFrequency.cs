using System.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// The distribution of the number of losses N in one year. Distributions are immutable, so threads can share them.
/// </summary>
public interface IFrequency
{
    /// <summary>The mean number of losses a year.</summary>
    double Mean { get; }

    /// <summary>The variance of that number.</summary>
    double Variance { get; }

    /// <summary>P(N = count).</summary>
    double Probability(long count);

    /// <summary>
    /// ln E[(1 − d)^N]: the logarithm of the probability generating function at 1 − d, for |1 − d| ≤ 1.
    /// The argument is d itself because the tail of the annual loss lies in the digits that 1 − d would lose.
    /// </summary>
    Complex GeneratingFunctionLn(Complex d);

    /// <summary>One random count.</summary>
    long Sample(Random random);
}
