using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Fitting;

/// <summary>A lognormal margin, in the coordinates (shift of μ, log of σ).</summary>
internal sealed class LogNormalMargin(LogNormalDistribution separate) : MarginModel
{
    public override string[] Names { get; } = [nameof(LogNormalDistribution.Mu), nameof(LogNormalDistribution.Sigma)];

    public override double[] Start => [0, 0];

    /// <summary>Fits a sample that is not constant.</summary>
    public static Outcome<MarginModel> Of(ReadOnlySpan<double> sample, string name) =>
        Refuse.UnlessPositive(sample, 2, name) is { } refusal
            ? refusal
            : new LogNormalMargin(new LogNormalMaximumLikelihood().Fit(sample).Model);

    public override double[] Values(double[] point) =>
        [separate.Mu + (separate.Sigma * point[0]), separate.Sigma * Math.Exp(point[1])];

    public override double[] Slopes(double[] point) => [separate.Sigma, separate.Sigma * Math.Exp(point[1])];

    public override IDistribution Law(double[] point) => new LogNormalDistribution(Values(point)[0], Values(point)[1]);

    public override double Standardised(double value) => (Math.Log(value) - separate.Mu) / separate.Sigma;

    protected override bool Evaluate(double[] point, double[] standardised, Span<double> lnX, Span<double> densityLn)
    {
        // The scores pass through lnX. The log density is −z²/2 − ln(value·σ√2π).
        TensorPrimitives.Subtract(standardised, point[0], lnX);
        TensorPrimitives.Multiply(lnX, Math.Exp(-point[1]), lnX);
        TensorPrimitives.Multiply<double>(lnX, lnX, densityLn);
        TensorPrimitives.Multiply(densityLn, -0.5, densityLn);
        TensorPrimitives.MultiplyAdd<double>(standardised, -separate.Sigma, densityLn, densityLn);
        TensorPrimitives.Add(
            densityLn, StandardNormal.DensityLn(0) - separate.Mu - Math.Log(separate.Sigma) - point[1], densityLn);
        Lanes.Map(lnX, lnX, default(LnExponent));
        return true;
    }

    private readonly struct LnExponent : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => LaneCalls.Log(-NormalLanes.CdfLn(x, out _, out _));
    }
}
