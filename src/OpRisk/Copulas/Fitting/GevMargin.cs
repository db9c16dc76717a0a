using System.Numerics.Tensors;
using OpRisk.Copulas.Kernels;
using OpRisk.Distributions;

namespace OpRisk.Copulas.Fitting;

/// <summary>A GEV margin, in the coordinates (shift of the location, log of the scale, shape).</summary>
internal sealed class GevMargin(FitResult<GevDistribution> separate) : MarginModel
{
    public override string[] Names { get; } =
        [nameof(GevDistribution.Location), nameof(GevDistribution.Scale), nameof(GevDistribution.Shape)];

    public override double[] Start => [0, 0, Math.Max(separate.Model.Shape, LeastShape)];

    public override bool HasMaximum => separate.Converged;

    private double Unit => separate.Model.Scale;

    public override double[] Values(double[] point) =>
        [separate.Model.Location + (Unit * point[0]), Unit * Math.Exp(point[1]), point[2]];

    public override double[] Slopes(double[] point) => [Unit, Unit * Math.Exp(point[1]), 1];

    public override IDistribution Law(double[] point)
    {
        double[] values = Values(point);
        return new GevDistribution(values[0], values[1], values[2]);
    }

    public override double Standardised(double value) => (value - separate.Model.Location) / Unit;

    protected override bool Evaluate(double[] point, double[] standardised, Span<double> lnX, Span<double> densityLn)
    {
        if (!new ShapeHazard(point[0], Math.Exp(point[1]), point[2]).TryMap(standardised, lnX)) return false;
        // With x = e^−w, the log density is (1 + ξ) ln x − x − ln σ.
        TensorPrimitives.Negate<double>(lnX, lnX);
        LaneCalls.Exp(lnX, densityLn);
        TensorPrimitives.Subtract(-point[1] - Math.Log(Unit), densityLn, densityLn);
        TensorPrimitives.MultiplyAdd<double>(lnX, 1 + point[2], densityLn, densityLn);
        return true;
    }
}
