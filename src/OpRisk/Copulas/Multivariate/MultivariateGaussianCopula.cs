using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>The Gaussian copula in d dimensions. It has no tail dependence, whatever the correlations.</summary>
public sealed class MultivariateGaussianCopula : IMultivariateCopula, IConditionalCopula
{
    private readonly EllipticalLaw law;

    /// <summary>Creates the copula.</summary>
    /// <param name="correlation">The rows of a positive definite correlation matrix, which is copied; at most 1,000.</param>
    /// <exception cref="ArgumentException">
    /// It is no such matrix; <see cref="CorrelationMatrix.Repair"/> can make it one.
    /// </exception>
    public MultivariateGaussianCopula(IReadOnlyList<IReadOnlyList<double>> correlation)
    {
        (Correlation, Cholesky factor) = CorrelationMatrix.Factor(correlation);
        law = new(factor, StudentT.Normal);
    }

    /// <inheritdoc/>
    public int Dimension => Correlation.Count;

    /// <summary>The correlation matrix of the normal scores.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Correlation { get; }

    /// <inheritdoc/>
    public double DensityLn(ReadOnlySpan<double> u) => law.DensityLn(u);

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination) => law.Samples(random, destination);

    /// <summary>The family and its dimension.</summary>
    public override string ToString() => Invariant($"Gaussian(dimension {Dimension})");

    void IConditionalCopula.SamplesGiven(Random random, ReadOnlySpan<KnownCoordinate> known, Span<double> destination) =>
        law.Samples(random, destination, known);
}
