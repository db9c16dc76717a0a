using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions.Likelihood;

/// <summary>
/// Positive losses as y = (ln x − m)/s, for the mean m and the standard deviation s of their logarithms. In y, one box
/// of coordinates suits every sample and every unit.
/// </summary>
internal sealed class StandardisedLogs
{
    /// <summary>Different losses can have equal logarithms, and s is a divisor.</summary>
    private const double LeastDeviation = 1e-150;

    private readonly double[] y;
    private double[]? terms;

    public StandardisedLogs(ReadOnlySpan<double> sample)
    {
        y = new double[sample.Length];
        TensorPrimitives.Log(sample, y);
        Mean = CompensatedSum.Of(y) / Count;
        TensorPrimitives.Subtract(y, Mean, y);
        Deviation = Math.Max(Math.Sqrt(TensorPrimitives.SumOfSquares<double>(y) / Count), LeastDeviation);
        TensorPrimitives.Divide(y, Deviation, y);
    }

    public int Count => y.Length;

    public double Mean { get; }

    public double Deviation { get; }

    public double Standardised(double x) => (Math.Log(x) - Mean) / Deviation;

    /// <summary>The log-likelihood of x, from that of y.</summary>
    public double InOwnUnit(double logLikelihood) => logLikelihood - (Count * (Mean + Math.Log(Deviation)));

    /// <summary>Σ exp(intercept + slope·y).</summary>
    public double SumOfExp(double intercept, double slope) => Sum(new Exponential(intercept, slope));

    /// <summary>Σ ln(1 + exp(intercept + slope·y)).</summary>
    public double SumOfSoftPlus(double intercept, double slope) => Sum(new SoftPlus(intercept, slope));

    private double Sum<TFunction>(TFunction function)
        where TFunction : struct, ILaneFunction
    {
        Lanes.Map(y, terms ??= new double[Count], function);
        return TensorPrimitives.Sum<double>(terms);
    }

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
