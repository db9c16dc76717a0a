using System.Numerics;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions.Fitting;

/// <summary>The Gamma distributions as (ln k, ln θ), in which the valley of equal means is straight.</summary>
internal sealed class GammaEcfModel(GammaDistribution[] starts) : EcfModel
{
    public override double Centre => 0;

    public override double Unit => starts[^1].Scale;

    public override IReadOnlyList<string> Names { get; } = [nameof(GammaDistribution.Shape), nameof(GammaDistribution.Scale)];

    public override double[] Lower { get; } = [Math.Log(1e-10), double.NegativeInfinity];

    public override double[] Upper { get; } = [Math.Log(1e15), double.PositiveInfinity];

    public override double[][] Starts =>
    [
        .. from law in starts
           select new[] { Math.Clamp(Math.Log(law.Shape), Lower[0], Upper[0]), Math.Log(law.Scale) - Math.Log(Unit) },
    ];

    public override Complex LogValue(ReadOnlySpan<double> parameters, double t, Span<Complex> slopes)
    {
        double shape = Math.Exp(parameters[0]), logU = parameters[1] + Math.Log(t), u = Math.Exp(logU);
        Complex log = shape * new Complex(-0.5 * Accurate.SoftPlus(2 * logU), Math.Atan(u));
        if (!slopes.IsEmpty) (slopes[0], slopes[1]) = (log, shape * new Complex(-1 / (1 + (1 / (u * u))), 1 / (u + (1 / u))));
        return log;
    }

    public override double[] Natural(IReadOnlyList<double> parameters) => [Math.Exp(parameters[0]), Scale(parameters[1])];

    public override double[] NaturalSlopes(IReadOnlyList<double> parameters) => Natural(parameters);

    public override bool IsRepresentable(ReadOnlySpan<double> parameters) =>
        Scale(parameters[1]) is > 0 and < double.PositiveInfinity;

    public override IEnumerable<ModelWarning> Warnings(IReadOnlyList<double> parameters)
    {
        double shape = Math.Exp(parameters[0]);
        if (IsHeld(parameters, 0)) yield return new(WarningCodes.OnBound, Invariant($"Shape ended on its bound of {shape:G3}."));
    }

    private double Scale(double logRatio) => Unit * Math.Exp(logRatio);
}
