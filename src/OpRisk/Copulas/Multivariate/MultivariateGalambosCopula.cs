using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>The Galambos (negative logistic) copula in d dimensions. Every pair has the same dependence.</summary>
public sealed class MultivariateGalambosCopula : IMultivariateCopula
{
    /// <summary>Up to this θ the tail dependence is below 1e-30, so the copula is independence to every digit.</summary>
    private const double Negligible = 0.01;

    /// <summary>Creates the copula.</summary>
    /// <param name="dimension">d, from 1 to 1,000.</param>
    /// <param name="theta">θ, from 0 (independence) to 1e6.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is outside its range.</exception>
    public MultivariateGalambosCopula(int dimension, double theta) =>
        (Dimension, Theta) = (UnitCube.CheckDimension(dimension), Guard.InRange(theta, 0, UnitCube.LargestTheta));

    /// <inheritdoc/>
    public int Dimension { get; }

    /// <summary>θ.</summary>
    public double Theta { get; }

    /// <summary>The copula of any two coordinates, which has their tail dependence 2^(−1/θ) and Kendall's τ.</summary>
    public GalambosCopula Pair() => new(Theta);

    /// <inheritdoc cref="MultivariateGumbelCopula.CumulativeDistribution"/>
    public double CumulativeDistribution(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, Dimension, allowEdges: true);
        if (u.Contains(0.0)) return 0;
        double[] x = Exponents(u);
        return Math.Exp(-(Theta <= Negligible || x.Length < 2 ? x.Sum() : GalambosExponent.Value(Theta, x)));
    }

    /// <summary>The logarithm of the density, in at most 10 dimensions: its cost triples with each.</summary>
    /// <param name="u">The d coordinates, each strictly between 0 and 1.</param>
    /// <exception cref="ArgumentException">The length is not d, a coordinate is out of range, or d is above 10.</exception>
    public double DensityLn(ReadOnlySpan<double> u)
    {
        const int MostDimensions = 10;
        UnitCube.CheckPoint(u, Dimension);
        Guard.InRange(Dimension, 1, MostDimensions, "The dimension of a Galambos density");
        return Theta <= Negligible ? 0 : GalambosExponent.DensityLn(Theta, Exponents(u));
    }

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        UnitCube.CheckRows(random, destination, Dimension);
        if (Theta <= Negligible) Draw.Uniform(random, destination);
        else GalambosSampler.Fill(random, destination, Dimension, Theta);
    }

    /// <summary>The family and its parameters.</summary>
    public override string ToString() => Invariant($"Galambos(dimension {Dimension}, theta {Theta:G6})");

    /// <summary>−ln u, without the coordinates at 1, which have no effect.</summary>
    private static double[] Exponents(ReadOnlySpan<double> u) =>
        [.. u.ToArray().Where(each => each < 1).Select(each => -Math.Log(each))];
}
