using System.Numerics.Tensors;
using OpRisk.Distributions.Piecewise;

namespace OpRisk.Capital.Lattice;

/// <summary>A cell whose severity can be put on lattices. One thread uses it at a time.</summary>
internal sealed class LatticeCell(CompoundModel model)
{
    private const int Block = 1024;
    private static readonly double[] Ramp = [.. Enumerable.Range(0, Block + 1).Select(k => (double)k)];

    public CompoundModel Model => model;

    public LimitedMeanCurve Curve { get; } = new(model.Severity);

    /// <summary>
    /// Adds weight·P(lattice X &gt; kh) to entry k. That probability is (L((k + 1)h) − L(kh))/h, which keeps the mean of X
    /// even when the step exceeds a typical loss.
    /// </summary>
    public void AddSurvival(double step, double weight, Span<double> destination)
    {
        Span<double> buffer = stackalloc double[2 * (Block + 1)];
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
    }
}
