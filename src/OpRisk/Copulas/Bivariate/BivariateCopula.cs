using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// The joint distribution of two uniforms U and V. Copulas are immutable, so threads can share them, and all are symmetric in u
/// and v. An argument outside its stated range, or NaN, throws an <see cref="ArgumentOutOfRangeException"/>.
/// </summary>
public abstract class BivariateCopula : IMultivariateCopula
{
    private protected BivariateCopula(CopulaKernel kernel) => Kernel = kernel;

    /// <summary>Always 2.</summary>
    public int Dimension => 2;

    /// <summary>Kendall's τ.</summary>
    public abstract double KendallTau { get; }

    /// <summary>Spearman's ρ.</summary>
    public abstract double SpearmanRho { get; }

    /// <summary>λu, the limit of <see cref="ConditionalExceedance"/> as the level rises to 1.</summary>
    public virtual double UpperTailDependence => 0;

    /// <summary>λl, the limit of C(u, u)/u as u falls to 0.</summary>
    public virtual double LowerTailDependence => 0;

    internal CopulaKernel Kernel { get; }

    /// <summary>C(u, v) = P(U ≤ u, V ≤ v), for u and v in [0, 1].</summary>
    public double CumulativeDistribution(double u, double v) =>
        Cdf(Coordinate.Of(Guard.Probability(u)), Coordinate.Of(Guard.Probability(v)));

    /// <summary>P(U &gt; u, V &gt; v) for u and v in [0, 1], with its digits intact where 1 − u − v + C would cancel.</summary>
    public double JointSurvival(double u, double v) =>
        Survival(Coordinate.Of(Guard.Probability(u)), Coordinate.Of(Guard.Probability(v)));

    /// <summary>P(V &gt; level | U &gt; level): the chance that one loss exceeds its VaR, given that the other does.</summary>
    /// <param name="level">Strictly between 0 and 1.</param>
    public double ConditionalExceedance(double level) => JointSurvival(Guard.Level(level), level) / (1 - level);

    /// <summary>
    /// The density, for u and v in [0, 1]. On an edge it is the limit from inside, and in a corner the limit along the
    /// diagonal, which may be +∞. It leaves out any singular part, so is 0 for the two bounds.
    /// </summary>
    public double Density(double u, double v) => Math.Exp(DensityLn(u, v));

    /// <summary>The logarithm of the <see cref="Density"/>, finite where that would overflow or underflow.</summary>
    public double DensityLn(double u, double v)
    {
        Guard.Probability(u);
        Guard.Probability(v);
        return EdgeDensityLn(u, v) ?? EdgeDensityLn(v, u) ?? Kernel.DensityLn(OffEdge(u), OffEdge(v));
    }

    /// <inheritdoc/>
    public double DensityLn(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, 2, allowEdges: true);
        return DensityLn(u[0], u[1]);
    }

    /// <summary>P(V ≤ v | U = u), which is ∂C/∂u.</summary>
    /// <param name="u">The given value, in [0, 1]; at 0 and 1 the result is the limit.</param>
    /// <param name="v">In [0, 1].</param>
    public double ConditionalDistribution(double u, double v)
    {
        Guard.Probability(u);
        if (Guard.Probability(v) is 0 or 1) return v;
        return ChanceOfZero(u) ?? Math.Exp(ConditionalLn(OffEdge(u), Coordinate.Of(v)));
    }

    /// <summary>The quantile of V given U = u. At probabilities of 0 and 1 it is 0 and 1.</summary>
    /// <param name="u">The given value, in [0, 1]; at 0 and 1 the result is the limit.</param>
    /// <param name="probability">In [0, 1].</param>
    public double InverseConditionalDistribution(double u, double probability)
    {
        Guard.Probability(u);
        if (Guard.Probability(probability) is 0 or 1) return probability;
        if (ChanceOfZero(u) is { } chance) return probability <= chance ? 0 : 1;
        return Math.Clamp(Kernel.InverseConditional(OffEdge(u), Coordinate.Of(probability)), 0, 1);
    }

    /// <summary>One random pair, each value strictly inside (0, 1). <see cref="Samples"/> is much quicker for many.</summary>
    public (double U, double V) Sample(Random random) => Kernel.Sample(Guard.NotNull(random));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        UnitCube.CheckRows(random, destination, 2);
        Kernel.Samples(random, destination);
    }

    internal double Cdf(Coordinate u, Coordinate v) => WithinBounds(u, v, IsEdge(u) || IsEdge(v) ? 1 : Kernel.Cdf(u, v));

    internal double Survival(Coordinate u, Coordinate v) =>
        WithinBounds(u.Reflected(), v.Reflected(), IsEdge(u) || IsEdge(v) ? 1 : Kernel.Survival(u, v));

    internal double ConditionalLn(Coordinate u, Coordinate v) =>
        IsEdge(v) ? -v.Exponent : Math.Min(Kernel.ConditionalLn(u, v), 0);

    /// <summary>Random pairs, as two columns.</summary>
    internal (double[] U, double[] V) SampleColumns(Random random, int count)
    {
        double[] rows = new double[2 * count], u = new double[count], v = new double[count];
        Kernel.Samples(random, rows);
        for (int i = 0; i < count; i++) (u[i], v[i]) = (rows[2 * i], rows[(2 * i) + 1]);
        return (u, v);
    }

    /// <summary>The ranks of a random sample that has the size and the ties of another.</summary>
    internal RankedPairs SampleWithTiesOf(RankedPairs pattern, Random random)
    {
        (double[] u, double[] v) = SampleColumns(random, pattern.Count);
        return new(RankedSample.Of(u).WithTiesOf(pattern.First), RankedSample.Of(v).WithTiesOf(pattern.Second));
    }

    private static bool IsEdge(Coordinate u) => u.Value == 0 || u.Complement == 0;

    private static Coordinate OffEdge(double u) => u is 0 or 1 ? Coordinate.Of(u).Inside() : Coordinate.Of(u);

    // On an edge of the square the two Fréchet-Hoeffding bounds meet, so any value comes out right.
    private static double WithinBounds(Coordinate u, Coordinate v, double value) =>
        Math.Min(Math.Max(value, CopulaKernel.LowerBound(u, v)), Math.Min(u.Value, v.Value));

    private double? ChanceOfZero(double u) => u is 0 or 1 ? Kernel.ChanceOfZeroAt(u) : null;

    /// <summary>
    /// On an edge whose probability lies all in its corners, the density is infinite there and 0 between.
    /// </summary>
    private double? EdgeDensityLn(double u, double v)
    {
        if (ChanceOfZero(u) is not { } chance) return null;
        bool holdsProbability = (v == 0 && chance > 0) || (v == 1 && chance < 1);
        return holdsProbability ? double.PositiveInfinity : double.NegativeInfinity;
    }
}
