using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>The t copula in d dimensions. Fewer degrees of freedom make extremes coincide more often, in both tails.</summary>
public sealed class MultivariateStudentTCopula : IMultivariateCopula, IConditionalCopula
{
    private readonly EllipticalLaw law;

    /// <summary>Creates the copula.</summary>
    /// <param name="correlation">The rows of a positive definite correlation matrix, which is copied; at most 1,000.</param>
    /// <param name="degreesOfFreedom">ν; finite and at least 0.1.</param>
    /// <exception cref="ArgumentException">
    /// ν is out of range, or the matrix is not as described; <see cref="CorrelationMatrix.Repair"/> can make it so.
    /// </exception>
    public MultivariateStudentTCopula(IReadOnlyList<IReadOnlyList<double>> correlation, double degreesOfFreedom)
    {
        DegreesOfFreedom = EllipticalLaw.CheckDegrees(degreesOfFreedom);
        (Correlation, Cholesky factor) = CorrelationMatrix.Factor(correlation);
        law = new(factor, new StudentT(degreesOfFreedom));
    }

    /// <inheritdoc/>
    public int Dimension => Correlation.Count;

    /// <summary>The correlation matrix of the underlying normals.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Correlation { get; }

    /// <summary>ν.</summary>
    public double DegreesOfFreedom { get; }

    /// <inheritdoc/>
    public double DensityLn(ReadOnlySpan<double> u) => law.DensityLn(u);

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination) => law.Samples(random, destination);

    /// <summary>The family, its dimension and ν.</summary>
    public override string ToString() => Invariant($"Student t(dimension {Dimension}, degrees of freedom {DegreesOfFreedom:G6})");

    void IConditionalCopula.SamplesGiven(Random random, ReadOnlySpan<KnownCoordinate> known, Span<double> destination) =>
        law.Samples(random, destination, known);
}
