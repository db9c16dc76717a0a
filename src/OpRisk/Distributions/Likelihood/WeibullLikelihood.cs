namespace OpRisk.Distributions.Likelihood;

/// <summary>
/// The cumulative hazard is H·exp(k·y), so ℓ = n ln kH − Σ H·exp(k·y). The coordinates are ln k and ln H, in which the
/// ridge towards the Pareto limit is straight.
/// </summary>
internal sealed class WeibullLikelihood(StandardisedLogs logs) : FamilyLikelihood(logs)
{
    /// <summary>A subnormal number that still has three digits.</summary>
    private const double LeastScale = 1e-320;

    // Without truncation ln H is near −0.6 (Euler's constant). A threshold gives kH ≈ 1, and k = 0.05 (e⁻³) is nearly
    // Pareto. An upper limit sends H to 0, where the likelihood is flat long before e⁻⁶⁰.
    public override Axis[] Axes { get; } = [new("Shape", -1, -3, 4), new("Scale", -0.6, -60, 5)];

    public override double[] Parameters(double[] point)
    {
        (double shapeLn, double hazardLn) = (point[0], point[1]);
        double scaleLn = Logs.Mean - (Logs.Deviation * hazardLn * Math.Exp(-shapeLn));
        return [Math.Exp(shapeLn) / Logs.Deviation, Math.Exp(scaleLn)];
    }

    public override IDistribution Distribution(double[] parameters) =>
        new WeibullDistribution(shape: parameters[0], scale: parameters[1]);

    protected override double Untruncated(double[] point)
    {
        (double shapeLn, double hazardLn) = (point[0], point[1]);
        return (Logs.Count * (shapeLn + hazardLn)) - Logs.SumOfExp(hazardLn, Math.Exp(shapeLn));
    }

    // Near the Pareto limit the scale can be subnormal. Its few digits suffice, since the shape is then tiny.
    protected override bool IsRepresentable(double[] parameters) =>
        double.IsNormal(parameters[0]) && parameters[1] is >= LeastScale and < double.PositiveInfinity;

    protected override LogTails TailsLn(double[] point, double x) =>
        LogTails.FromUpper(-Math.Exp(point[1] + (Math.Exp(point[0]) * Logs.Standardised(x))));
}
