using System.Numerics.Tensors;

namespace OpRisk.Extremes;

/// <summary>
/// The mean and standard deviation (divisor n − 1) of finite losses, in a power-of-two unit that keeps their squares in range.
/// </summary>
internal readonly record struct LossSpread(double Unit, double Mean, double Deviation)
{
    public static LossSpread Of(ReadOnlySpan<double> losses)
    {
        if (!losses.ContainsAnyExcept(losses[0])) return new(1, losses[0], 0);
        double unit = Math.ScaleB(1, Math.Max(Math.ILogB(TensorPrimitives.MaxMagnitude(losses)), -1022)), inverse = 1 / unit;
        double sum = 0, squares = 0;
        foreach (double loss in losses) sum += loss * inverse;
        double mean = sum / losses.Length;
        foreach (double loss in losses) squares += ((loss * inverse) - mean) * ((loss * inverse) - mean);
        return new(unit, mean, Math.Sqrt(squares / (losses.Length - 1)));
    }

    public double AtScore(double score) => Unit * (Mean + (Deviation * score));

    public double? Score(double value) => Deviation > 0 ? ((value / Unit) - Mean) / Deviation : null;
}
