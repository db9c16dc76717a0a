using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>A non-parametric Pickands function: convex, between max(t, 1 − t) and 1, and linear between its points.</summary>
public sealed class PickandsCurve
{
    internal PickandsCurve()
    {
    }

    /// <summary>The estimates on an even grid from t = 0 to 1.</summary>
    public required IReadOnlyList<PickandsPoint> Points { get; init; }

    /// <summary>The number of pairs.</summary>
    public required int SampleSize { get; init; }

    /// <summary>Every reason to doubt the estimate; empty when there is none.</summary>
    public required IReadOnlyList<ModelWarning> Warnings { get; init; }

    /// <summary>λu = 2 − 2A(½). It is the tail dependence only if the copula is an extreme-value one.</summary>
    public double UpperTailDependence => 2 - (2 * Pickands(0.5));

    /// <summary>A(t), where t is the second sample's share ln v/ln(uv).</summary>
    /// <param name="t">In [0, 1].</param>
    public double Pickands(double t)
    {
        double position = Guard.Probability(t) * (Points.Count - 1);
        int left = Math.Min((int)position, Points.Count - 2);
        return Points[left].Value + ((position - left) * (Points[left + 1].Value - Points[left].Value));
    }
}
