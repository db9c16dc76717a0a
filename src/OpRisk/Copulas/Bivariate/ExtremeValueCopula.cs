using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>
/// A copula of componentwise maxima: C(u, v) = (uv)^A(t) at t = ln v/ln(uv), where A is its <see cref="Pickands"/> function.
/// It cannot express negative dependence, and has no lower tail dependence.
/// </summary>
public abstract class ExtremeValueCopula : BivariateCopula
{
    private readonly ExtremeValueKernel kernel;

    private protected ExtremeValueCopula(double theta, ExtremeValueKernel kernel)
        : base(kernel) => (Theta, this.kernel) = (theta, kernel);

    /// <summary>θ. In every family a larger value means more dependence.</summary>
    public double Theta { get; }

    /// <inheritdoc/>
    public override double KendallTau => kernel.KendallTau();

    /// <inheritdoc/>
    public sealed override double SpearmanRho => kernel.SpearmanRho();

    /// <summary>λu = 2 − 2A(½).</summary>
    public sealed override double UpperTailDependence => kernel.Excess(1, 1);

    /// <summary>A(t), a convex function between max(t, 1 − t), which is comonotonicity, and 1, which is independence.</summary>
    /// <param name="t">In [0, 1].</param>
    public double Pickands(double t) => 1 - kernel.Excess(1 - Guard.Probability(t), t);
}
