namespace OpRisk.Copulas;

/// <summary>The joint distribution of several uniforms on (0, 1). Copulas are immutable, so threads can share them.</summary>
public interface IMultivariateCopula
{
    /// <summary>The number of coordinates, d.</summary>
    int Dimension { get; }

    /// <summary>The logarithm of the density. It leaves out any singular part, so it is −∞ for a comonotonic copula.</summary>
    /// <param name="u">The d coordinates, each strictly between 0 and 1.</param>
    /// <exception cref="ArgumentException">The length is not d, or a coordinate is out of range.</exception>
    double DensityLn(ReadOnlySpan<double> u);

    /// <summary>Fills a span with random rows of d uniforms, one row after another, each value strictly inside (0, 1).</summary>
    /// <exception cref="ArgumentException">The length is not a multiple of d.</exception>
    void Samples(Random random, Span<double> destination);
}
