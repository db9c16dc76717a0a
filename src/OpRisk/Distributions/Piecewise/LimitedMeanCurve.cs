namespace OpRisk.Distributions.Piecewise;

/// <summary>
/// L(x) = E min(X, x), the integral of the survival function from 0, for any distribution of non-negative values. Smooth
/// stretches become Chebyshev panels, so a lattice of a million points costs a few hundred calls of the distribution. Panels are
/// built as far as they are asked for; one thread uses a curve at a time.
/// </summary>
internal sealed class LimitedMeanCurve(IDistribution law)
{
    private const int MostPanelsInAStretch = 1000;

    private readonly List<Segment> segments = [];
    private double? firstWidth;
    private double reach;
    private double total;
    private double error;

    /// <summary>
    /// The estimated error of the panels so far, relative to L. It is tiny unless the distribution has many jumps that it does
    /// not declare.
    /// </summary>
    public double RelativeError => total > 0 ? error / total : 0;

    private Queue<SurvivalPiece> Pieces => field ??= new(SurvivalPiece.Covering(law, 0, double.PositiveInfinity));

    public double At(double limit)
    {
        Span<double> value = [limit];
        Evaluate(value);
        return value[0];
    }

    /// <summary>Replaces finite, ascending, non-negative limits by L at each.</summary>
    public void Evaluate(Span<double> limits)
    {
        // Each of a bank's thousands of posterior draws is such a distribution, and knows its whole curve.
        if (law is PiecewiseParetoDistribution and ILimitedMeans whole)
        {
            whole.LimitedMeans(limits);
            return;
        }

        while (reach <= limits[^1] && reach < double.MaxValue) Extend();
        foreach (Segment segment in segments)
        {
            if (limits.IsEmpty) return;
            if (limits[0] > segment.To) continue;
            Span<double> inside = limits[..Numerics.OrderStatistic.CountAtMost(limits, segment.To)];
            limits = limits[inside.Length..];
            if (segment.Panel is { } panel) panel.Integrate(inside, segment.Constant);
            else if (segment.Exact is { } exact) exact.Integrate(inside, segment.Constant);
            else inside.Fill(segment.Constant);
        }
    }

    private void Extend()
    {
        SurvivalPiece piece = Pieces.Peek();
        double end = Math.Min(piece.To, double.MaxValue);
        if (piece.Exact is { } exact)
        {
            segments.Add(new(end, total - exact.Integral(reach), null, exact));
            total = segments[^1].Constant + exact.Integral(end);
        }
        else if (law.Survival(reach) is var height && height > 0)
        {
            // A tail is smooth on the scale of its distance from the start of its piece.
            double width = Math.Max(reach - piece.From, firstWidth ??= NumericalMoments.Spread(law));
            end = Math.Min(end, Math.Max(reach + width, reach * (1 + 1e-12)));
            AddPanels(end, ((1e-11 * height) + 1e-15) * (end - reach));
        }
        else
        {
            segments.Add(new(end, total, null, null));
        }

        reach = end;
        if (reach >= piece.To) Pieces.Dequeue();
    }

    private void AddPanels(double end, double tolerance)
    {
        var open = new PriorityQueue<ChebyshevPanel, double>();
        double stretchError = Add(reach, end);
        while (stretchError > tolerance && open.Count < MostPanelsInAStretch && open.Peek() is var worst
            && worst.To - worst.From > 1e-14 * worst.To)
        {
            open.Dequeue();
            double middle = (0.5 * worst.From) + (0.5 * worst.To);
            stretchError += Add(worst.From, middle) + Add(middle, worst.To) - worst.Error;
        }

        error += stretchError;
        foreach (ChebyshevPanel panel in open.UnorderedItems.Select(item => item.Element).OrderBy(panel => panel.From))
        {
            segments.Add(new(panel.To, total, panel, null));
            total += panel.Total;
        }

        double Add(double from, double to)
        {
            var panel = new ChebyshevPanel(Survival, from, to);
            open.Enqueue(panel, -panel.Error);
            return panel.Error;
        }
    }

    private double Survival(double x) =>
        law.Survival(x) is var value && value is >= -1e-9 and <= 1 + 1e-9
            ? value
            : throw new ArgumentException(
                Invariant($"The severity's survival function is {value} at {x}; it must lie in [0, 1]."));

    /// <summary>
    /// Up to <paramref name="To"/>, L is the constant plus the integral of the panel or the exact one, if there is one.
    /// </summary>
    private readonly record struct Segment(double To, double Constant, ChebyshevPanel? Panel, ExactSurvival? Exact);
}
