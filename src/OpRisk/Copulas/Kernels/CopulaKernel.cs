using OpRisk.Numerics;

namespace OpRisk.Copulas.Kernels;

/// <summary>
/// The formulas of one bivariate copula, for points strictly inside the unit square. <see cref="BivariateCopula"/> adds the
/// checks and the edges. Every copula here is symmetric in its two arguments.
/// </summary>
internal abstract class CopulaKernel
{
    /// <summary>A parameter this small gives independence to every digit, and spares the formulas a case for 0.</summary>
    protected const double NearlyZero = 1e-100;

    /// <summary>The lower Fréchet-Hoeffding bound, max(u + v − 1, 0).</summary>
    public static double LowerBound(Coordinate u, Coordinate v) =>
        Math.Max(u.Value < v.Value ? u.Value - v.Complement : v.Value - u.Complement, 0);

    public abstract double Cdf(Coordinate u, Coordinate v);

    /// <summary>P(U &gt; u, V &gt; v). The default suits a copula whose two tails are mirror images.</summary>
    public virtual double Survival(Coordinate u, Coordinate v) => Cdf(u.Reflected(), v.Reflected());

    public abstract double DensityLn(Coordinate u, Coordinate v);

    /// <summary>ln P(V ≤ v | U = u).</summary>
    public abstract double ConditionalLn(Coordinate u, Coordinate v);

    /// <summary>The v at which P(V ≤ v | U = u) reaches the probability.</summary>
    public abstract double InverseConditional(Coordinate u, Coordinate probability);

    /// <summary>
    /// Given that U is 0 or 1, most dependent families put V at 0 or 1 too; this is the chance of 0. It is null where V
    /// stays spread out, and the formulas hold up to that edge.
    /// </summary>
    public virtual double? ChanceOfZeroAt(double edge) => null;

    public virtual void DensitiesLn(CopulaColumn u, CopulaColumn v, Span<double> destination)
    {
        for (int i = 0; i < u.Count; i++) destination[i] = DensityLn(u[i], v[i]);
    }

    public virtual void ConditionalsLn(CopulaColumn u, CopulaColumn v, Span<double> destination)
    {
        for (int i = 0; i < u.Count; i++) destination[i] = ConditionalLn(u[i], v[i]);
    }

    /// <summary>The CDF at many points, to an absolute error of 1e-9 or better.</summary>
    public virtual void Cdfs(CopulaColumn u, CopulaColumn v, Span<double> destination)
    {
        for (int i = 0; i < u.Count; i++) destination[i] = Cdf(u[i], v[i]);
    }

    public virtual (double U, double V) Sample(Random random)
    {
        double u = Draw.Uniform(random);
        return (u, UnitCube.Inside(InverseConditional(Coordinate.Of(u), Coordinate.Of(Draw.Uniform(random)))));
    }

    public virtual void Samples(Random random, Span<double> destination)
    {
        for (int i = 0; i < destination.Length; i += 2) (destination[i], destination[i + 1]) = Sample(random);
    }

    /// <summary>
    /// 12·Cov(U, V), over U and the conditional probability of V. In those terms strong dependence leaves no ridge.
    /// </summary>
    public double SpearmanByQuadrature()
    {
        return 12 * Mean(u => (u.Value - 0.5) * Mean(p => InverseConditional(u, p) - 0.5));

        static double Mean(Func<Coordinate, double> function) => Quadrature.Integrate(
            z => StandardNormal.Density(z) * function(Coordinate.FromExponent(-StandardNormal.CdfLn(z))), [-7.5, -3, 0, 3, 7.5],
            0,
            1e-10);
    }

    /// <summary>The joint survival from the excess ln(C/(uv)) ≥ 0, as a sum of two terms that cannot cancel.</summary>
    protected static double SurvivalFromExcess(Coordinate u, Coordinate v, double excess) =>
        (u.Complement * v.Complement) - (Math.Exp(excess - u.Exponent - v.Exponent) * Accurate.ExpM1(-excess));
}
