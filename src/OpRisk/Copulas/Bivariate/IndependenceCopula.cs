using OpRisk.Copulas.Kernels;

namespace OpRisk.Copulas;

/// <summary>Two independent uniforms: C = uv.</summary>
public sealed class IndependenceCopula() : BivariateCopula(new Formulas())
{
    /// <inheritdoc/>
    public override double KendallTau => 0;

    /// <inheritdoc/>
    public override double SpearmanRho => 0;

    /// <summary>The name of the copula.</summary>
    public override string ToString() => "Independence";

    private sealed class Formulas : CopulaKernel
    {
        public override double Cdf(Coordinate u, Coordinate v) => u.Value * v.Value;

        public override double DensityLn(Coordinate u, Coordinate v) => 0;

        public override double ConditionalLn(Coordinate u, Coordinate v) => -v.Exponent;

        public override double InverseConditional(Coordinate u, Coordinate probability) => probability.Value;
    }
}
