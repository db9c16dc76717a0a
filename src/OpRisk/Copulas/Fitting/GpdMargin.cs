using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// A margin that is a GPD above a threshold, which it exceeds with a fixed probability; in (log of the scale, shape).
/// </summary>
internal sealed class GpdMargin(GpdDistribution separate, int exceedances, double tailProbability, IDistribution? body)
    : MarginModel
{
    public override string[] Names { get; } = [nameof(GpdDistribution.Scale), nameof(GpdDistribution.Shape)];

    public override double[] Start => [0, Math.Max(separate.Shape, LeastShape)];

    /// <summary>A GPD for the whole of a positive sample.</summary>
    public static Outcome<MarginModel> Whole(ReadOnlySpan<double> sample, string name)
    {
        if (Refuse.UnlessPositive(sample, 3, name) is { } refusal) return refusal;
        Outcome<GpdFit> separate = new GpdMaximumLikelihood(0).TryFit(sample);
        return Separately(separate, name, fit => new GpdMargin(fit.Model, fit.Exceedances, 1, null));
    }

    /// <summary>A GPD for the values above a threshold, with the empirical distribution below it.</summary>
    public static Outcome<MarginModel> Tail(ReadOnlySpan<double> sample, double threshold, string name)
    {
        double[] body = Array.FindAll(sample.ToArray(), value => value <= threshold);
        double[] tail = Ranked.Above(sample, threshold);
        if (body.Length == 0 || tail.Length < 3)
        {
            string found = Invariant($"{tail.Length} of its {sample.Length} values above {threshold}");
            return new Refusal($"{name} has {found}; it needs 3 or more, but not all.", name);
        }

        double share = tail.Length / (sample.Length + 1.0);
        Outcome<GpdFit> separate = new GpdMaximumLikelihood(threshold).TryFit(tail);
        return Separately(
            separate, name, fit => new GpdMargin(fit.Model, tail.Length, share, new EmpiricalDistribution(body)));
    }

    public override double[] Values(double[] point) => [separate.Scale * Math.Exp(point[0]), point[1]];

    public override double[] Slopes(double[] point) => [separate.Scale * Math.Exp(point[0]), 1];

    public override IDistribution Law(double[] point)
    {
        var tail = new GpdDistribution(separate.Location, Values(point)[0], point[1]);
        return body is null ? tail : new SplicedDistribution(body, tail, tailProbability);
    }

    /// <summary>A value at or below the threshold counts as the threshold.</summary>
    public override double Standardised(double value) => Math.Max(value - separate.Location, 0) / separate.Scale;

    public override bool Judge(double[] point, string side, List<ModelWarning?> warnings)
    {
        if (body is not null) warnings.Add(FitWarnings.SmallSample(exceedances, $"exceedances of {side}Threshold"));
        return base.Judge(point, side, warnings);
    }

    protected override bool Evaluate(double[] point, double[] standardised, Span<double> lnX, Span<double> densityLn)
    {
        if (!new ShapeHazard(0, Math.Exp(point[0]), point[1]).TryMap(standardised, densityLn)) return false;
        double tailLn = Math.Log(tailProbability);
        Lanes.Map(densityLn, lnX, new LnExponent(tailLn));
        TensorPrimitives.Multiply(densityLn, -1 - point[1], densityLn);
        TensorPrimitives.Add(densityLn, tailLn - point[0] - Math.Log(separate.Scale), densityLn);
        return true;
    }

    private readonly struct LnExponent(double tailLn) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => LaneCalls.Log(-LaneCalls.LogOneMinusDecay(x - T.Of(tailLn)));
    }
}
