using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// One family above one threshold, integrated by the midpoint rule over its shape and over ln m, where m is the median
/// of ln(x/u). A point's mass is its likelihood times the area that it covers in (ln m, ln g), times the prior for its
/// bend. The prior for g is left out, for the pool to supply.
/// </summary>
internal abstract class TailCandidate
{
    protected TailCandidate(TailThreshold threshold, TailGrid grid)
    {
        Threshold = threshold;
        Grid = grid;
        for (int point = 0; point < grid.Masses.Length; point++)
        {
            int node = (int)grid.Places[point];
            double above = grid.Places[point] - node;
            Likelihood[node] += (1 - above) * grid.Masses[point];
            Likelihood[node + 1] += above * grid.Masses[point];
        }
    }

    public abstract TailFamily Family { get; }

    public TailThreshold Threshold { get; }

    public TailGrid Grid { get; }

    /// <summary>The points' masses, summed at each node of <see cref="HeavinessGrid"/>.</summary>
    public double[] Likelihood { get; } = new double[HeavinessGrid.Count];

    /// <summary>
    /// Adds weight times the mean of ln(x/u) at each hazard above u, under a prior on the heaviness nodes.
    /// </summary>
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
                double posterior = PosteriorMass(prior, (row * Grid.Positions.Length) + shape);
                mass += posterior;
                moment += posterior * Grid.Medians[row];
            }

            if (!(mass * perMass > Negligible)) continue;
            Curve(Grid.Positions[shape], moment / mass, hazards, curve);
            TensorPrimitives.MultiplyAdd(curve, mass * perMass, sum, sum);
        }
    }

    /// <summary>
    /// Adds weight times the mean of P(X &gt; x | X &gt; u) at each ln(x/u), under a prior on the heaviness nodes.
    /// </summary>
    public void AddMeanSurvival(ReadOnlySpan<double> prior, double weight, ReadOnlySpan<double> logExcesses, Span<double> sum)
    {
        // Points with less of the candidate than this would matter only at levels far beyond any capital's.
        const double Negligible = 1e-6;
        double total = TensorPrimitives.Dot<double>(prior, Likelihood);
        Span<double> survival = stackalloc double[logExcesses.Length];
        for (int point = 0; point < Grid.Masses.Length; point++)
        {
            double share = PosteriorMass(prior, point) / total;
            if (!(share > Negligible)) continue;
            (int row, int shape) = Math.DivRem(point, Grid.Positions.Length);
            Survival(Grid.Positions[shape], Grid.Medians[row], logExcesses, survival);
            TensorPrimitives.MultiplyAdd(survival, weight * share, sum, sum);
        }
    }

    /// <summary>ln(x/u) at each hazard above u, for a point drawn from those at one node of heaviness.</summary>
    public void DrawCurve(Random random, int node, ReadOnlySpan<double> hazards, Span<double> curve)
    {
        Span<double> chances = stackalloc double[Grid.Masses.Length];
        Lanes.Map(Grid.Places, chances, new ShareAt(node));
        TensorPrimitives.Multiply(chances, Grid.Masses, chances);
        (int row, int shape) = Math.DivRem(WeightedChoice.Draw(random, chances), Grid.Positions.Length);
        Curve(Grid.Positions[shape], Grid.Medians[row], hazards, curve);
    }

    protected abstract void Curve(double position, double median, ReadOnlySpan<double> hazards, Span<double> curve);

    protected abstract void Survival(double position, double median, ReadOnlySpan<double> logExcesses, Span<double> survival);

    private double PosteriorMass(ReadOnlySpan<double> prior, int point)
    {
        int node = (int)Grid.Places[point];
        return double.Lerp(prior[node], prior[node + 1], Grid.Places[point] - node) * Grid.Masses[point];
    }

    private readonly struct ShareAt(double node) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => T.Max(T.Of(1) - T.Abs(x - T.Of(node)), default);
    }
}

/// <inheritdoc/>
internal sealed class TailCandidate<TFamily>(TailThreshold threshold, AveragingRevision revision)
    : TailCandidate(threshold, TailGrid.Fit<TFamily>(threshold, revision))
    where TFamily : struct, ITailFamily
{
    public override TailFamily Family => TFamily.Name;

    protected override void Curve(double position, double median, ReadOnlySpan<double> hazards, Span<double> curve) =>
        Lanes.Map(hazards, curve, new TailCurve<TFamily>(position, median));

    protected override void Survival(double position, double median, ReadOnlySpan<double> logExcesses, Span<double> survival) =>
        Lanes.Map(logExcesses, survival, new TailCurve<TFamily>.Survival(new(position, median)));
}
