using System.Numerics.Tensors;
using OpRisk.Distributions.Piecewise;

namespace OpRisk.Capital.Lattice;

/// <summary>A cell whose severity can be put on lattices. One thread uses it at a time.</summary>
internal sealed class LatticeCell(CompoundModel model, bool matchesVariance)
{
    private const int Block = 1024;
    private static readonly double[] Ramp = [.. Enumerable.Range(0, Block + 1).Select(k => (double)k)];

    // Gauss's rule for the first interval, in x = u³ so as to reach down to the typical loss; then its end.
    private static readonly MathNet.Numerics.Integration.GaussLegendreRule Gauss = new(0, 1, 16);
    private static readonly double[] Nodes = [.. Gauss.Abscissas.Select(u => u * u * u), 1];
    private static readonly double[] Weights = [.. Gauss.Abscissas.Zip(Gauss.Weights, (u, weight) => 3 * u * u * weight)];

    public CompoundModel Model => model;

    public LimitedMeanCurve Curve { get; } = new(model.Severity);

    /// <summary>
    /// Adds weight·P(lattice X &gt; kh) to entry k. That probability is (L((k + 1)h) − L(kh))/h, which keeps the mean of X
    /// even when the step exceeds a typical loss.
    /// </summary>
    public void AddSurvival(double step, double weight, Span<double> destination)
    {
        // A cap beyond the points that are read changes none of them. It does change their rounding, which 1.0's figures pin.
        if (matchesVariance) destination = destination[..LatticeMethod.Trusted(destination.Length)];
        Span<double> buffer = stackalloc double[2 * (Math.Min(Block, destination.Length) + 1)];
        for (int start = 0; start < destination.Length; start += Block)
        {
            int count = Math.Min(Block, destination.Length - start);
            Span<double> limits = buffer[..(count + 1)], layers = buffer[^count..], target = destination.Slice(start, count);
            TensorPrimitives.Add(Ramp.AsSpan(0, count + 1), start, limits);
            TensorPrimitives.Multiply(limits, step, limits);
            Curve.Evaluate(limits);
            TensorPrimitives.Subtract(limits[1..], limits[..count], layers);
            TensorPrimitives.Divide(layers, step, layers);
            TensorPrimitives.MultiplyAdd(layers, weight, target, target);
        }

        if (!matchesVariance) return;
        double correction = weight * ExcessVariance(step);
        destination[0] += correction;
        destination[1] -= correction;
    }

    /// <summary>
    /// Half of the variance, in steps², that a loss below one step gains by being split between 0 and h. Moving that much
    /// survival from the second point to the first takes it back and keeps the mean. This is local moment matching (Gerber,
    /// 1982) for the one interval in which a busy cell has nearly all of its losses.
    /// </summary>
    private double ExcessVariance(double step)
    {
        // It is the mean of L over the interval, less the mean of its two ends, in steps.
        Span<double> limits = stackalloc double[Nodes.Length];
        TensorPrimitives.Multiply(Nodes, step, limits);
        Curve.Evaluate(limits);
        return (TensorPrimitives.Dot<double>(Weights, limits[..^1]) - (0.5 * limits[^1])) / step;
    }
}
