using System.Numerics.Tensors;

namespace OpRisk.Numerics;

/// <summary>
/// Sums of deviations from the mean, in two plain passes. <see cref="CentralMoments"/> is for raw data.
/// </summary>
internal static class Deviations
{
    /// <summary>The mean of the values times a factor, and the sum of their squared deviations from it.</summary>
    public static (double Mean, double SumOfSquares) Of(ReadOnlySpan<double> values, double factor = 1)
    {
        (double sum, double squares) = (0, 0);
        foreach (double value in values) sum += value * factor;
        double mean = sum / values.Length;
        foreach (double value in values) squares += ((value * factor) - mean) * ((value * factor) - mean);
        return (mean, squares);
    }

    /// <summary>The root of the sum of squares: a standard error, when the values are each row's influence.</summary>
    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(Of(values).SumOfSquares);

    /// <summary>The sums of products of the deviations of several series, over a divisor.</summary>
    public static double[][] CrossProducts(double[][] series, double divisor = 1)
    {
        double[][] centred = Array.ConvertAll(series, values => new double[values.Length]);
        for (int i = 0; i < series.Length; i++) TensorPrimitives.Subtract(series[i], series[i].Average(), centred[i]);
        return [.. centred.Select(a => Array.ConvertAll(centred, b => TensorPrimitives.Dot<double>(a, b) / divisor))];
    }
}
