using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// One family's likelihood in unit-free coordinates. It works on y = (ln x − m)/s, for the mean m and the standard deviation s of
/// the log losses, so that one box of coordinates suits every sample.
/// </summary>
/// <param name="Axes">For each coordinate: the parameter in that place, the start and the bounds.</param>
/// <param name="Parameters">The law's parameters at a point.</param>
/// <param name="Law">The law with those parameters.</param>
/// <param name="Untruncated">The log-likelihood of y, were every loss recorded.</param>
/// <param name="UnitTerm">What turns the log-likelihood of y into that of x.</param>
internal sealed record FamilyLikelihood(
    FamilyLikelihood.Axis[] Axes, Func<double[], double[]> Parameters, Func<double[], IDistribution> Law,
    Func<double[], double> Untruncated, double UnitTerm)
{
    private int Count { get; init; }

    public static FamilyLikelihood Of(SeverityFamily family, ReadOnlySpan<double> sample)
    {
        int n = sample.Length;
        double[] y = new double[n], work = new double[n];
        TensorPrimitives.Log(sample, y);
        double m = CompensatedSum.Of(y) / n;
        TensorPrimitives.Subtract(y, m, y);
        double s = Math.Max(Math.Sqrt(TensorPrimitives.SumOfSquares<double>(y) / n), 1e-150), unitTerm = -n * (m + Math.Log(s));
        TensorPrimitives.Divide(y, s, y);

        // The logarithm of the mean loss over the geometric mean.
        double gap = Math.Log(Sum(new Exponential(0, s)) / n);
        FamilyLikelihood likelihood = family switch
        {
            SeverityFamily.LogNormal => new(
                [new("Mu", 0, -300, 300), new("Sigma", 0, -3, 2.3)],
                p => [m + (s * p[0]), s * Math.Exp(p[1])],
                v => new LogNormalDistribution(v[0], v[1]),
                p => -n * (p[1] + Constants.LogSqrt2Pi + (0.5 * (1 + (p[0] * p[0])) * Math.Exp(-2 * p[1]))),
                unitTerm),

            // The second coordinate is the logarithm of the cumulative hazard at y = 0, which straightens the ridge.
            SeverityFamily.Weibull => new(
                [new("Shape", -1, -3, 4), new("Scale", -0.6, -60, 5)],
                p => [Math.Exp(p[0]) / s, Math.Exp(m - (s * p[1] * Math.Exp(-p[0])))],
                v => new WeibullDistribution(v[0], v[1]),
                p => (n * (p[0] + p[1])) - Sum(new Exponential(p[1], Math.Exp(p[0]))),
                unitTerm),
            SeverityFamily.Burr => new(
                [new("InnerShape", 0.5, -3, 5), new("OuterShape", 0, -5, 5), new("Scale", 0, -30, 30)],
                p => [Math.Exp(p[0]) / s, Math.Exp(p[1]), Math.Exp(m + (s * p[2]))],
                v => new BurrDistribution(v[0], v[1], v[2]),
                p => (n * (p[0] + p[1] - (Math.Exp(p[0]) * p[2])))
                    - ((Math.Exp(p[1]) + 1) * Sum(new SoftPlus(-Math.Exp(p[0]) * p[2], Math.Exp(p[0])))),
                unitTerm),

            // The second coordinate is the logarithm of the law's mean over the sample's.
            SeverityFamily.Gamma => new(
                [new("Shape", -Math.Log(2 * Math.Max(gap, 1e-9)), -7, 21), new("Scale", 0, -30, 30)],
                p => [Math.Exp(p[0]), Math.Exp(m + gap + p[1] - p[0])],
                v => new GammaDistribution(v[0], v[1]),
                p => Gamma(p[0], p[1]),
                unitTerm),
            _ => new(
                [new("Scale", 0, -30, 15)],
                p => [Math.Exp(m + gap + p[0])],
                v => new GammaDistribution(1, v[0]),
                p => Gamma(0, p[0]),
                unitTerm),
        };
        return likelihood with { Count = n };

        double Gamma(double shapeLn, double meanLn) =>
            n * (Math.Log(s) + (Math.Exp(shapeLn) * (shapeLn - gap - meanLn - Math.Exp(-meanLn))) - SpecialFunctions.GammaLn(Math.Exp(shapeLn)));

        double Sum<TFunction>(TFunction function)
            where TFunction : struct, ILaneFunction
        {
            Lanes.Map(y, work, function);
            return TensorPrimitives.Sum<double>(work);
        }
    }

    /// <summary>
    /// The log-likelihood of y given that every loss lies in the interval; −∞ where the law cannot be represented.
    /// </summary>
    public double Truncated(double[] point, double lower, double upper)
    {
        double[] values = Parameters(point);
        if (!values.Select((value, i) => double.IsNormal(value) || Axes[i].Name == "Mu").All(isUsable => isUsable))
            return double.NegativeInfinity;
        double recorded = TruncatedDistribution.Between(Law(values), lower, upper);
        return recorded > 1e-250 ? Untruncated(point) - (Count * Math.Log(recorded)) : double.NegativeInfinity;
    }

    internal readonly record struct Axis(string Name, double Start, double Lower, double Upper);

    private readonly struct Exponential(double intercept, double slope) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => LaneMath.Exp(T.MultiplyAdd(x, T.Of(slope), T.Of(intercept)));
    }

    private readonly struct SoftPlus(double intercept, double slope) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            T z = T.MultiplyAdd(x, T.Of(slope), T.Of(intercept));
            return T.Max(z, default) + LaneMath.Log1P(LaneMath.Exp(-T.Abs(z)));
        }
    }
}
