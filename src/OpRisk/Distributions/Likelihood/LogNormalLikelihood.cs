using MathNet.Numerics;

namespace OpRisk.Distributions.Likelihood;

/// <summary>
/// y is normal, and the coordinates are its mean and the logarithm of its deviation. As the sample of y has mean 0 and
/// variance 1, ℓ/n = −ln(σ√2π) − (1 + μ²)/2σ².
/// </summary>
internal sealed class LogNormalLikelihood(StandardisedLogs logs) : FamilyLikelihood(logs)
{
    // Towards the Pareto limit μ ≈ −σ². At σ = 10 (e^2.3) few samples can tell the two apart, and μ has room to follow.
    public override Axis[] Axes { get; } = [new("Mu", 0, -300, 300), new("Sigma", 0, -3, 2.3)];

    public override double[] Parameters(double[] point) =>
        [Logs.Mean + (Logs.Deviation * point[0]), Logs.Deviation * Math.Exp(point[1])];

    public override IDistribution Distribution(double[] parameters) =>
        new LogNormalDistribution(mu: parameters[0], sigma: parameters[1]);

    protected override bool IsRepresentable(double[] parameters) =>
        double.IsFinite(parameters[0]) && double.IsNormal(parameters[1]);

    protected override double Untruncated(double[] point)
    {
        (double mu, double sigmaLn) = (point[0], point[1]);
        return -Logs.Count * (sigmaLn + Constants.LogSqrt2Pi + (0.5 * (1 + (mu * mu)) * Math.Exp(-2 * sigmaLn)));
    }
}
