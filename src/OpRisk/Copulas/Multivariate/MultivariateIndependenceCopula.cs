using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>d independent uniforms.</summary>
/// <param name="dimension">d, from 1 to 1,000.</param>
/// <exception cref="ArgumentOutOfRangeException">The dimension is outside its range.</exception>
public sealed class MultivariateIndependenceCopula(int dimension) : IMultivariateCopula, IConditionalCopula
{
    /// <inheritdoc/>
    public int Dimension { get; } = UnitCube.CheckDimension(dimension);

    /// <inheritdoc/>
    public double DensityLn(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, Dimension);
        return 0;
    }

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        UnitCube.CheckRows(random, destination, Dimension);
        Draw.Uniform(random, destination);
    }

    /// <summary>The family and its dimension.</summary>
    public override string ToString() => Invariant($"Independence(dimension {Dimension})");

    void IConditionalCopula.SamplesGiven(Random random, ReadOnlySpan<KnownCoordinate> known, Span<double> destination)
    {
        Samples(random, destination);
        for (int i = 0; i < known.Length; i++)
        {
            if (known[i].Index >= 0) destination[(i * Dimension) + known[i].Index] = known[i].Value;
        }
    }
}
