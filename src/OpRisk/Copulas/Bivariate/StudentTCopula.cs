using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>The bivariate t copula. Its two tails are equally dependent, and more so for fewer degrees of freedom.</summary>
/// <param name="rho">The correlation ρ of the underlying normals, strictly between −1 and 1.</param>
/// <param name="degreesOfFreedom">ν; finite and at least 0.1.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is outside its range.</exception>
public sealed class StudentTCopula(double rho, double degreesOfFreedom)
    : BivariateCopula(new EllipticalKernel(rho, new StudentT(EllipticalLaw.CheckDegrees(degreesOfFreedom))))
{
    /// <summary>ρ.</summary>
    public double Rho { get; } = EllipticalKernel.CheckRho(rho);

    /// <summary>ν.</summary>
    public double DegreesOfFreedom { get; } = degreesOfFreedom;

    /// <inheritdoc/>
    public override double KendallTau => 2 * double.AsinPi(Rho);

    /// <summary>Spearman's ρ, by quadrature at each call.</summary>
    public override double SpearmanRho => Rho == 0 ? 0 : Kernel.SpearmanByQuadrature();

    /// <inheritdoc/>
    public override double UpperTailDependence =>
        2 * Math.Exp(
            ((EllipticalKernel)Kernel).Conditional.CdfLn(-Math.Sqrt(DegreesOfFreedom + 1) * Math.Sqrt((1 - Rho) / (1 + Rho))));

    /// <inheritdoc/>
    public override double LowerTailDependence => UpperTailDependence;

    /// <summary>The family and its parameters.</summary>
    public override string ToString() => Invariant($"Student t(rho {Rho:G6}, degrees of freedom {DegreesOfFreedom:G6})");
}
