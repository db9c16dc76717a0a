using OpRisk.Copulas.Kernels;

namespace OpRisk.Copulas;

/// <summary>V = U: the upper Fréchet-Hoeffding bound C = min(u, v), under which quantiles add.</summary>
public sealed class ComonotonicCopula() : BivariateCopula(new Formulas())
{
    /// <inheritdoc/>
    public override double KendallTau => 1;

    /// <inheritdoc/>
    public override double SpearmanRho => 1;

    /// <inheritdoc/>
    public override double UpperTailDependence => 1;

    /// <inheritdoc/>
    public override double LowerTailDependence => 1;

    /// <summary>The name of the copula.</summary>
    public override string ToString() => "Comonotonic";

    private sealed class Formulas : CopulaKernel
    {
        public override double Cdf(Coordinate u, Coordinate v) => Math.Min(u.Value, v.Value);

        public override double DensityLn(Coordinate u, Coordinate v) => double.NegativeInfinity;

        public override double ConditionalLn(Coordinate u, Coordinate v) =>
            v.Exponent <= u.Exponent ? 0 : double.NegativeInfinity;

        public override double InverseConditional(Coordinate u, Coordinate probability) => u.Value;
    }
}
