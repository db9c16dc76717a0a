using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes;

/// <summary>The moments Mⱼ(k) = mean over i ≤ k of (ln X(i) − ln X(k + 1))ʲ, from logarithms in descending order.</summary>
internal static class LogExcesses
{
    public static double[] Logs(ReadOnlySpan<double> positive)
    {
        double[] logs = new double[positive.Length];
        Logs(positive, logs);
        return logs;
    }

    public static void Logs(ReadOnlySpan<double> positive, Span<double> destination) =>
        Lanes.Map(positive, destination, default(Logarithm));

    /// <summary>M₁(k), Hill's estimate.</summary>
    public static double Mean(ReadOnlySpan<double> logs, int k)
    {
        double sum = 0;
        for (int i = 1; i <= k; i++) sum += WeightedSpacing(logs, i);
        return sum / k;
    }

    /// <summary>M₁(1), M₁(2), ...</summary>
    public static double[] Means(ReadOnlySpan<double> logs)
    {
        double[] means = new double[logs.Length - 1];
        double sum = 0;
        for (int k = 1; k < logs.Length; k++) means[k - 1] = (sum += WeightedSpacing(logs, k)) / k;
        return means;
    }

    /// <summary>Δ of Danielsson and de Vries, which tends to (1 + r)² for the second-order ratio r.</summary>
    public static double Delta(double m1, double m2, double m3, double m4) =>
        (m1 - (m2 / (2 * m1))) / ((m3 / (3 * m2)) - (m4 / (4 * m3)));

    // A sum of these has no cancellation, and is exactly 0 on ties.
    private static double WeightedSpacing(ReadOnlySpan<double> logs, int i) => i * Math.Abs(logs[i - 1] - logs[i]);

    private readonly struct Logarithm : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            // The vector logarithm needs a normal number, so tiny values are first raised by 2⁶⁰.
            T tiny = T.LessThan(x, T.Of(1e-300));
            return LaneMath.Log(x * T.Select(tiny, T.Of(1L << 60), T.Of(1))) - (tiny & T.Of(60 * 0.6931471805599453));
        }
    }
}
