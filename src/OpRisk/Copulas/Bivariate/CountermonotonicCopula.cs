using OpRisk.Copulas.Kernels;

namespace OpRisk.Copulas;

/// <summary>
/// V = 1 − U: the lower Fréchet-Hoeffding bound C = max(u + v − 1, 0), which is a copula only in two dimensions.
/// </summary>
public sealed class CountermonotonicCopula() : BivariateCopula(new Formulas())
{
    /// <inheritdoc/>
    public override double KendallTau => -1;

    /// <inheritdoc/>
    public override double SpearmanRho => -1;

    /// <summary>The name of the copula.</summary>
    public override string ToString() => "Countermonotonic";

    private sealed class Formulas : CopulaKernel
    {
        public override double Cdf(Coordinate u, Coordinate v) => LowerBound(u, v);

        public override double DensityLn(Coordinate u, Coordinate v) => double.NegativeInfinity;

        public override double ConditionalLn(Coordinate u, Coordinate v) =>
            (u.Value < v.Value ? u.Value >= v.Complement : v.Value >= u.Complement) ? 0 : double.NegativeInfinity;

        public override double InverseConditional(Coordinate u, Coordinate probability) => u.Complement;
    }
}
