using OpRisk.Numerics;

namespace OpRisk.Distributions.Likelihood;

/// <summary>
/// The survival function is (1 + exp(c(y − b)))⁻ᵏ, so ℓ = n(ln ck − cb) − (k + 1) Σ ln(1 + exp(c(y − b))). The
/// coordinates are ln c, ln k and b.
/// </summary>
internal sealed class BurrLikelihood(StandardisedLogs logs) : FamilyLikelihood(logs)
{
    // The start is near the log-logistic fit. At 150 (e⁵), c is nearly the Pareto limit and k the Weibull one.
    public override Axis[] Axes { get; } =
        [new("InnerShape", 0.5, -3, 5), new("OuterShape", 0, -5, 5), new("Scale", 0, -30, 30)];

    public override double[] Parameters(double[] point) =>
        [Math.Exp(point[0]) / Logs.Deviation, Math.Exp(point[1]), Math.Exp(Logs.Mean + (Logs.Deviation * point[2]))];

    public override IDistribution Distribution(double[] parameters) =>
        new BurrDistribution(innerShape: parameters[0], outerShape: parameters[1], scale: parameters[2]);

    protected override double Untruncated(double[] point)
    {
        (double innerLn, double outerLn, double centre) = (point[0], point[1], point[2]);
        double inner = Math.Exp(innerLn);
        double softPlusSum = Logs.SumOfSoftPlus(-inner * centre, inner);
        return (Logs.Count * (innerLn + outerLn - (inner * centre))) - ((Math.Exp(outerLn) + 1) * softPlusSum);
    }

    protected override LogTails TailsLn(double[] point, double x)
    {
        (double inner, double outer, double centre) = (Math.Exp(point[0]), Math.Exp(point[1]), point[2]);
        return LogTails.FromUpper(-outer * Accurate.SoftPlus(inner * (Logs.Standardised(x) - centre)));
    }
}
