using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>One uniform repeated d times: the upper Fréchet-Hoeffding bound, under which quantiles add.</summary>
/// <param name="dimension">d, from 1 to 1,000.</param>
/// <exception cref="ArgumentOutOfRangeException">The dimension is outside its range.</exception>
public sealed class MultivariateComonotonicCopula(int dimension) : IMultivariateCopula, IConditionalCopula
{
    /// <inheritdoc/>
    public int Dimension { get; } = UnitCube.CheckDimension(dimension);

    /// <inheritdoc/>
    public double DensityLn(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, Dimension);
        return Dimension == 1 ? 0 : double.NegativeInfinity;
    }

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        int rows = UnitCube.CheckRows(random, destination, Dimension);
        for (int i = 0; i < rows; i++) destination.Slice(i * Dimension, Dimension).Fill(Draw.Uniform(random));
    }

    /// <summary>The family and its dimension.</summary>
    public override string ToString() => Invariant($"Comonotonic(dimension {Dimension})");

    void IConditionalCopula.SamplesGiven(Random random, ReadOnlySpan<KnownCoordinate> known, Span<double> destination)
    {
        Samples(random, destination);
        for (int i = 0; i < known.Length; i++)
        {
            if (known[i].Index >= 0) destination.Slice(i * Dimension, Dimension).Fill(known[i].Value);
        }
    }
}
