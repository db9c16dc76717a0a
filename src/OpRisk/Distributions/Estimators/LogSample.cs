using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// A positive sample as y = ln(x/largest), which no change of unit alters and whose exponentials cannot overflow.
/// </summary>
internal sealed class LogSample
{
    private readonly double[] logs;
    private double[]? scratch;

    /// <exception cref="ArgumentException">
    /// The sample has fewer than two different values, or one that is not positive.
    /// </exception>
    public LogSample(ReadOnlySpan<double> sample)
    {
        Guard.PositiveSample(sample, 2);
        Guard.NotConstant(sample);
        Largest = TensorPrimitives.Max(sample);
        Range = -Scaled.Log(TensorPrimitives.Min(sample), Largest);
        logs = GC.AllocateUninitializedArray<double>(sample.Length);
        if (Range < 700) Lanes.Map(sample, logs, new LogRatio(Largest));
        else for (int i = 0; i < logs.Length; i++) logs[i] = Scaled.Log(sample[i], Largest);
        Moments = CentralMoments.Of(logs);
    }

    public double Largest { get; }

    /// <summary>ln(largest/least).</summary>
    public double Range { get; }

    /// <summary>The moments of y.</summary>
    public CentralMoments Moments { get; }

    /// <summary>The mean of ln x.</summary>
    public double MeanLn => Moments.Mean + Math.Log(Largest);

    /// <summary>The logarithm of the arithmetic mean over the geometric mean.</summary>
    public double MeanRatioLn()
    {
        if (Range >= 1) return Math.Log(Tilted(1).Weight) - Moments.Mean;
        // For close values the difference of logarithms cancels, and the series of cumulants takes over.
        double s = Moments.Deviation;
        if (Range < 1e-3) return s * s * (0.5 + (s * ((Moments.Skewness / 6) + (s * (Moments.Kurtosis - 3) / 24))));
        CompensatedSum excess = default;
        foreach (double y in logs) excess.Add(Accurate.ExpM1(y - Moments.Mean) - (y - Moments.Mean));
        return Accurate.Log1P(excess.Value / logs.Length);
    }

    /// <summary>The mean of the weights e^(ky), and the weighted means of y and y².</summary>
    public (double Weight, double First, double Second) Tilted(double power)
    {
        scratch ??= GC.AllocateUninitializedArray<double>(logs.Length);
        Lanes.Map(logs, scratch, new Exponential(power));
        double total = TensorPrimitives.Sum<double>(scratch);
        TensorPrimitives.Multiply<double>(scratch, logs, scratch);
        return (total / logs.Length, TensorPrimitives.Sum<double>(scratch) / total,
            TensorPrimitives.Dot<double>(scratch, logs) / total);
    }

    private readonly struct LogRatio(double largest) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            // Near 1, the second term puts back what rounding the ratio lost.
            T ratio = x / T.Of(largest), lost = ((x - T.Of(largest)) / T.Of(largest)) - (ratio - T.Of(1));
            return LaneMath.Log(ratio) + (lost & T.LessThan(T.Of(0.5), ratio));
        }
    }

    private readonly struct Exponential(double power) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => LaneMath.Exp(x * T.Of(power));
    }
}
