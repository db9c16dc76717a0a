using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The distribution of max(X, ψ(X)) from the first knot on, and of X below it. On logarithmic axes ψ joins the knots by
/// straight lines, and has slope 1 after the last. The map rises with X, so quantiles map directly.
/// </summary>
internal sealed class FlooredDistribution : IDistribution, IPiecewiseDistribution
{
    private readonly IDistribution data;
    private readonly Segment[] segments;
    private readonly Lazy<double> mean;

    /// <summary>Both coordinates of the knots are positive and rise strictly.</summary>
    public FlooredDistribution(IDistribution data, IReadOnlyList<(double Data, double Raised)> knots)
    {
        this.data = data;
        (double Data, double Raised)[] corners = [.. Corners(knots)];
        segments =
        [
            new(0, corners[0].Data, 0, corners[0].Data),
            .. corners.Zip(corners.Skip(1), (from, to) => new Segment(from.Data, to.Data, from.Raised, to.Raised)),
            new(corners[^1].Data, double.PositiveInfinity, corners[^1].Raised, double.PositiveInfinity),
        ];
        mean = new(() => double.IsInfinity(data.Mean) ? data.Mean : NumericalMoments.Mean(this));
    }

    public double Mean => mean.Value;

    public double Variance => double.IsInfinity(data.Variance) ? data.Variance : NumericalMoments.Variance(this);

    public IEnumerable<SurvivalPiece> Pieces
    {
        get
        {
            double lowest = data.InverseCumulativeDistribution(0);
            double highest = data.InverseCumulativeDistribution(1);
            double reached = Raise(lowest);
            foreach (Segment segment in segments.Where(segment => segment.To > lowest && segment.From <= highest))
            {
                // No loss lies between the first knot and the amount that it is raised to.
                if (segment.RaisedFrom > reached) yield return new(reached, segment.RaisedFrom);
                double from = Math.Max(segment.From, lowest);
                double to = Math.Min(segment.To, highest);
                foreach (SurvivalPiece piece in SurvivalPiece.Covering(data, from, to).SelectMany(segment.Raise))
                    yield return piece;
                reached = segment.Raise(to);
            }
        }
    }

    public double Density(double x)
    {
        Segment segment = SegmentReaching(x);
        if (segment.IsIdentity) return x < segment.To ? data.Density(x) : 0;
        double original = segment.Lower(x);
        return double.IsFinite(x) && original > 0 ? data.Density(original) * (original / x) / segment.Power : 0;
    }

    public double CumulativeDistribution(double x) => data.CumulativeDistribution(LargestOriginal(x));

    public double Survival(double x) => data.Survival(LargestOriginal(x));

    public double InverseCumulativeDistribution(double probability) =>
        Raise(data.InverseCumulativeDistribution(probability));

    public double InverseSurvival(double probability) => Raise(data.InverseSurvival(probability));

    public double Sample(Random random) => Raise(data.Sample(random));

    public void Samples(Random random, Span<double> destination)
    {
        data.Samples(random, destination);
        double firstKnot = segments[0].To;
        foreach (ref double value in destination)
        {
            if (value >= firstKnot) value = Raise(value);
        }
    }

    public override string ToString() => $"{data}, raised to a floor of scenarios";

    /// <summary>
    /// The corners of max(y, ψ(y)): the knots, and the points between them where ψ crosses the diagonal.
    /// </summary>
    private static IEnumerable<(double Data, double Raised)> Corners(IReadOnlyList<(double Data, double Raised)> knots)
    {
        for (int i = 0; i < knots.Count; i++)
        {
            (double from, double raised) = knots[i];
            yield return (from, Math.Max(from, raised));
            if (i + 1 == knots.Count) break;

            (double to, double nextRaised) = knots[i + 1];
            double lift = Scaled.Log(raised, from);
            double nextLift = Scaled.Log(nextRaised, to);
            double crossing = Scaled.Exp(Scaled.Log(to, from) * lift / (lift - nextLift), from);
            bool crosses = lift * nextLift < 0 && crossing > Math.Max(from, raised) && crossing < to;
            if (crosses) yield return (crossing, crossing);
        }
    }

    private double Raise(double original)
    {
        int i = segments.Length - 1;
        while (i > 0 && original < segments[i].From) i--;
        return segments[i].Raise(original);
    }

    private Segment SegmentReaching(double raised)
    {
        Guard.NotNaN(raised, "x");
        int i = segments.Length - 1;
        while (i > 0 && raised < segments[i].RaisedFrom) i--;
        return segments[i];
    }

    /// <summary>The largest loss of the data that is raised to at most this much.</summary>
    private double LargestOriginal(double raised)
    {
        Segment segment = SegmentReaching(raised);
        if (double.IsPositiveInfinity(raised)) return raised;
        return Math.Min(segment.Lower(raised), Math.BitDecrement(segment.To));
    }

    /// <summary>A stretch of the data's losses, [From, To), that one power function raises.</summary>
    private sealed record Segment(double From, double To, double RaisedFrom, double RaisedTo)
    {
        public bool IsIdentity { get; } = From == RaisedFrom && To == RaisedTo;

        public double Power { get; } =
            From == 0 || double.IsInfinity(To) ? 1 : Scaled.Log(RaisedTo, RaisedFrom) / Scaled.Log(To, From);

        public double Raise(double original) =>
            IsIdentity ? original
            : original >= To ? RaisedTo
            : Math.Min(RaisedTo, Scaled.Exp(Power * Scaled.Log(original, From), RaisedFrom));

        public double Lower(double raised) =>
            IsIdentity ? raised : Scaled.Exp(Scaled.Log(raised, RaisedFrom) / Power, From);

        /// <summary>
        /// An exact integral cannot be bent, so the piece is cut at its steps and kinks, few this far out.
        /// </summary>
        public IEnumerable<SurvivalPiece> Raise(SurvivalPiece piece)
        {
            if (IsIdentity) return [piece];
            if (double.IsInfinity(To) && double.IsNormal(RaisedFrom / From)) return [piece.Moved(0, RaisedFrom / From)];

            IEnumerable<double> breaks = piece.Exact is { Source: PiecewiseParetoDistribution chain } exact
                ? chain.Amounts.Select(amount => exact.Shift + (exact.Slope * amount))
                : piece.Exact?.Jumps ?? [];
            IEnumerable<double> inside = breaks.Where(x => x > piece.From && x < piece.To);
            double[] ends = [.. inside.Prepend(piece.From).Append(piece.To).Select(Raise).Distinct()];
            return ends.Zip(ends.Skip(1), (from, to) => new SurvivalPiece(from, to));
        }
    }
}
