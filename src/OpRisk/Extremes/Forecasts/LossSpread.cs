using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// The mean and standard deviation (divisor n − 1) of finite losses, in a power-of-two unit that keeps their squares in range.
/// </summary>
internal readonly record struct LossSpread(double Unit, double Mean, double Deviation)
{
    public static LossSpread Of(ReadOnlySpan<double> losses)
    {
        if (!losses.ContainsAnyExcept(losses[0])) return new(1, losses[0], 0);
        double unit = Math.ScaleB(1, Math.Max(Math.ILogB(TensorPrimitives.MaxMagnitude(losses)), -1022));
        (double mean, double squares) = Deviations.Of(losses, 1 / unit);
        return new(unit, mean, Math.Sqrt(squares / (losses.Length - 1)));
    }

    public double AtScore(double score) => Unit * (Mean + (Deviation * score));

    public double? Score(double value) => Deviation > 0 ? ((value / Unit) - Mean) / Deviation : null;
}
