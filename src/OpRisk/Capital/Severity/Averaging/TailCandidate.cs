using System.Numerics.Tensors;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// One family above one threshold, integrated by the midpoint rule over its shape and over ln m, where m is the median of
/// ln(x/u). A point's mass is its likelihood times the area that it covers in (ln m, ln g), times the prior for its bend.
/// The prior for g is left out, for the pool to supply.
/// </summary>
internal abstract class TailCandidate
{
    protected TailCandidate(TailThreshold threshold, TailGrid grid)
    {
        Threshold = threshold;
        Grid = grid;
        for (int point = 0; point < grid.Masses.Length; point++) Likelihood[grid.Nodes[point]] += grid.Masses[point];
    }

    public abstract TailFamily Family { get; }

    public TailThreshold Threshold { get; }

    public TailGrid Grid { get; }

    /// <summary>The points' masses, summed at each node of <see cref="HeavinessGrid"/>.</summary>
    public double[] Likelihood { get; } = new double[HeavinessGrid.Count];

    /// <summary>Adds weight times the mean of ln(x/u) at each hazard above u, under a prior on the heaviness nodes.</summary>
    public void AddMeanCurve(ReadOnlySpan<double> prior, double weight, ReadOnlySpan<double> hazards, Span<double> sum)
    {
        // A shape with less of the average than this cannot move a quantile's fifth digit.
        const double Negligible = 1e-7;
        double perMass = weight / TensorPrimitives.Dot<double>(prior, Likelihood);
        Span<double> curve = stackalloc double[hazards.Length];
        for (int shape = 0; shape < Grid.Positions.Length; shape++)
        {
            // At one shape ln(x/u) is proportional to m, or for the GPD nearly linear in it, so the mean m serves.
            double mass = 0;
            double moment = 0;
            for (int row = 0; row < Grid.Medians.Length; row++)
            {
                int point = (row * Grid.Positions.Length) + shape;
                double posterior = Grid.Masses[point] * prior[Grid.Nodes[point]];
                mass += posterior;
                moment += posterior * Grid.Medians[row];
            }

            if (!(mass * perMass > Negligible)) continue;
            Curve(Grid.Positions[shape], moment / mass, hazards, curve);
            TensorPrimitives.MultiplyAdd(curve, mass * perMass, sum, sum);
        }
    }

    /// <summary>ln(x/u) at each hazard above u, for a point drawn from those at one node of heaviness.</summary>
    public void DrawCurve(Random random, int node, ReadOnlySpan<double> hazards, Span<double> curve)
    {
        double remaining = random.NextDouble() * Likelihood[node];
        int point = -1;
        while (remaining >= 0 && Array.IndexOf(Grid.Nodes, (byte)node, point + 1) is >= 0 and var next)
        {
            point = next;
            remaining -= Grid.Masses[point];
        }

        (int row, int shape) = Math.DivRem(point, Grid.Positions.Length);
        Curve(Grid.Positions[shape], Grid.Medians[row], hazards, curve);
    }

    protected abstract void Curve(double position, double median, ReadOnlySpan<double> hazards, Span<double> curve);
}

/// <inheritdoc/>
internal sealed class TailCandidate<TFamily>(TailThreshold threshold) : TailCandidate(threshold, TailGrid.Fit<TFamily>(threshold))
    where TFamily : struct, ITailFamily
{
    public override TailFamily Family => TFamily.Name;

    protected override void Curve(double position, double median, ReadOnlySpan<double> hazards, Span<double> curve) =>
        Lanes.Map(hazards, curve, new TailCurve<TFamily>(position, median));
}
