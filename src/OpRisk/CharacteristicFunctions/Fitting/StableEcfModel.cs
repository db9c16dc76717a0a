using System.Numerics;
using OpRisk.Distributions;
using static OpRisk.Distributions.Stable.StableExponent;

namespace OpRisk.CharacteristicFunctions.Fitting;

/// <summary>The stable distributions in S0, as (α, β, ln γ, δ₀) relative to the scale and location of the start.</summary>
internal sealed class StableEcfModel(StableDistribution start) : EcfModel
{
    public const double LeastAlpha = 0.1;

    public override double Centre => start.Location;

    public override double Unit => start.Scale;

    public override IReadOnlyList<string> Names { get; } =
        [nameof(start.Alpha), nameof(start.Beta), nameof(start.Scale), nameof(start.Location)];

    public override double[] Lower { get; } = [LeastAlpha, -1, double.NegativeInfinity, double.NegativeInfinity];

    public override double[] Upper { get; } = [2, 1, double.PositiveInfinity, double.PositiveInfinity];

    public override double[][] Starts => [[Math.Max(start.Alpha, LeastAlpha), start.Beta, 0, 0]];

    public override Complex LogValue(ReadOnlySpan<double> parameters, double t, Span<Complex> slopes)
    {
        double alpha = parameters[0], beta = parameters[1], logU = parameters[2] + Math.Log(t), u = Math.Exp(logU);
        double power = Math.Exp(alpha * logU), skew = Skew(alpha, u);
        if (!slopes.IsEmpty)
        {
            const double Step = 1e-5;
            slopes[0] = new(-power * logU, beta * (Skew(alpha + Step, u) - Skew(alpha - Step, u)) / (2 * Step));
            slopes[1] = new(0, skew);
            slopes[2] = new(-alpha * power, beta * (skew - (SkewSlope(alpha) * power)));
            slopes[3] = new(0, t);
        }

        return new(-power, (parameters[3] * t) + (beta * skew));
    }

    public override double[] Natural(IReadOnlyList<double> parameters) =>
        [parameters[0], parameters[0] == 2 ? 0 : parameters[1], Unit * Math.Exp(parameters[2]), Centre + (Unit * parameters[3])];

    public override double[] NaturalSlopes(IReadOnlyList<double> parameters) => [1, 1, Unit * Math.Exp(parameters[2]), Unit];

    public override bool IsRepresentable(ReadOnlySpan<double> parameters) =>
        Unit * Math.Exp(parameters[2]) is > 0 and < double.PositiveInfinity && double.IsFinite(Centre + (Unit * parameters[3]));

    public override bool IsHeld(IReadOnlyList<double> parameters, int index) =>
        base.IsHeld(parameters, index) || (index == 1 && parameters[0] == 2);

    // β = ±1 raises no doubt: it is where losses usually end.
    public override IEnumerable<ModelWarning> Warnings(IReadOnlyList<double> parameters)
    {
        double alpha = parameters[0];
        if (alpha == 2)
            yield return new(
                WarningCodes.OnBound, "Alpha is 2, so the fitted distribution is normal; Beta has no effect and is given as 0.");
        if (alpha == LeastAlpha)
            yield return new(WarningCodes.OnBound, Invariant($"Alpha ended on its lower bound of {LeastAlpha}."));
        if (alpha <= 1)
            yield return new(
                WarningCodes.InfiniteMean,
                Invariant($"Alpha is {alpha:F3}, not above 1, so the fitted distribution has no finite mean."));
    }
}
