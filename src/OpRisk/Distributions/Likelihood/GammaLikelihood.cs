using MathNet.Numerics;

namespace OpRisk.Distributions.Likelihood;

/// <summary>
/// With shape k, a mean of r times the sample's, and g the logarithm of the sample's arithmetic mean over its geometric
/// mean, ℓ/n = ln s + k(ln k − g − ln r − 1/r) − ln Γ(k). The coordinates are ln k and ln r.
/// </summary>
internal class GammaLikelihood(StandardisedLogs logs) : FamilyLikelihood(logs)
{
    private readonly double gap = Math.Log(logs.SumOfExp(0, logs.Deviation) / logs.Count);

    // Without truncation k is near 1/2g. At 0.001 (e⁻⁷) it is nearly the limit k = 0, and past 1e9 (e²¹) ℓ cancels.
    public override Axis[] Axes =>
        [new("Shape", -Math.Log(2 * Math.Max(gap, 1e-9)), -7, 21), new("Scale", 0, -30, 30)];

    public override double[] Parameters(double[] point) =>
        [Math.Exp(point[0]), Math.Exp(Logs.Mean + gap + point[1] - point[0])];

    public override IDistribution Distribution(double[] parameters) =>
        new GammaDistribution(shape: parameters[0], scale: parameters[1]);

    protected override double Untruncated(double[] point)
    {
        (double shapeLn, double meanLn) = (point[0], point[1]);
        double shape = Math.Exp(shapeLn);
        double exponent = shape * (shapeLn - gap - meanLn - Math.Exp(-meanLn));
        return Logs.Count * (Math.Log(Logs.Deviation) + exponent - SpecialFunctions.GammaLn(shape));
    }
}

/// <summary>The Gamma likelihood with k held at 1.</summary>
internal sealed class ExponentialLikelihood(StandardisedLogs logs) : GammaLikelihood(logs)
{
    // Under an upper limit, a mean of 3 million (e¹⁵) times the sample's is as good as the uniform limit.
    public override Axis[] Axes => [new("Scale", 0, -30, 15)];

    public override double[] Parameters(double[] point) => base.Parameters([0, point[0]])[1..];

    public override IDistribution Distribution(double[] parameters) => base.Distribution([1, parameters[0]]);

    protected override double Untruncated(double[] point) => base.Untruncated([0, point[0]]);
}
