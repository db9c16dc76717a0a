using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>The Gumbel copula in d dimensions: C = exp(−(Σ(−ln uⱼ)^θ)^(1/θ)). Every pair has the same dependence.</summary>
public sealed class MultivariateGumbelCopula : IMultivariateCopula, IConditionalCopula
{
    private readonly GumbelLaw law;

    /// <summary>Creates the copula.</summary>
    /// <param name="dimension">d, from 1 to 1,000.</param>
    /// <param name="theta">θ, from 1 (independence) to 1e6.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is outside its range.</exception>
    public MultivariateGumbelCopula(int dimension, double theta)
    {
        Dimension = UnitCube.CheckDimension(dimension);
        Theta = Guard.InRange(theta, 1, UnitCube.LargestTheta);
        law = new(theta, dimension);
    }

    /// <inheritdoc/>
    public int Dimension { get; }

    /// <summary>θ. Each pair has Kendall's τ = 1 − 1/θ and upper tail dependence 2 − 2^(1/θ).</summary>
    public double Theta { get; }

    /// <summary>The probability that no coordinate exceeds its value in <paramref name="u"/>.</summary>
    /// <exception cref="ArgumentException">The length is not d, or a coordinate is outside [0, 1].</exception>
    public double CumulativeDistribution(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, Dimension, allowEdges: true);
        Span<double> lnX = stackalloc double[u.Length];
        for (int j = 0; j < u.Length; j++) lnX[j] = Math.Log(-Math.Log(u[j]));
        return Math.Exp(-Math.Exp(law.NormLn(lnX)));
    }

    /// <inheritdoc/>
    public double DensityLn(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, Dimension);
        Span<double> lnX = stackalloc double[u.Length];
        for (int j = 0; j < u.Length; j++) lnX[j] = Math.Log(-Math.Log(u[j]));
        double normLn = law.NormLn(lnX), sum = law.DerivativeLn(Dimension, normLn);
        for (int j = 0; j < u.Length; j++) sum += ((Theta - 1) * (lnX[j] - normLn)) - Math.Log(u[j]);
        return sum;
    }

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination) => law.Samples(random, destination);

    /// <summary>The family and its parameters.</summary>
    public override string ToString() => Invariant($"Gumbel(dimension {Dimension}, theta {Theta:G6})");

    void IConditionalCopula.SamplesGiven(Random random, ReadOnlySpan<KnownCoordinate> known, Span<double> destination) =>
        law.Samples(random, destination, known);
}
