using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>The bivariate Gaussian copula. It has no tail dependence, whatever the correlation.</summary>
/// <param name="rho">The correlation ρ of the normal scores, strictly between −1 and 1.</param>
/// <exception cref="ArgumentOutOfRangeException">ρ is outside its range.</exception>
public sealed class GaussianCopula(double rho) : BivariateCopula(new EllipticalKernel(rho, StudentT.Normal))
{
    /// <summary>ρ.</summary>
    public double Rho { get; } = EllipticalKernel.CheckRho(rho);

    /// <inheritdoc/>
    public override double KendallTau => 2 * double.AsinPi(Rho);

    /// <inheritdoc/>
    public override double SpearmanRho => 6 * double.AsinPi(Rho / 2);

    /// <summary>The family and its parameter.</summary>
    public override string ToString() => Invariant($"Gaussian(rho {Rho:G6})");
}
