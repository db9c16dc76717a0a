using System.Numerics.Tensors;

namespace OpRisk.Distributions.Piecewise;

/// <summary>
/// A distribution that knows where its survival function has jumps and kinks, so that integrals need not hunt for them.
/// </summary>
internal interface IPiecewiseDistribution
{
    /// <summary>Adjoining pieces that cover the support, in ascending order.</summary>
    IEnumerable<SurvivalPiece> Pieces { get; }
}

/// <summary>A stretch on which a survival function is smooth, or has an <paramref name="Exact"/> integral.</summary>
internal sealed record SurvivalPiece(double From, double To, ExactSurvival? Exact = null)
{
    public static IEnumerable<SurvivalPiece> Of(IDistribution law) =>
        law is IPiecewiseDistribution known
            ? known.Pieces
            : [new(law.InverseCumulativeDistribution(0), law.InverseCumulativeDistribution(1))];

    /// <summary>The pieces of a distribution, cut or padded to cover exactly [from, to].</summary>
    public static IEnumerable<SurvivalPiece> Covering(IDistribution law, double from, double to)
    {
        foreach (SurvivalPiece piece in Of(law))
        {
            double start = Math.Clamp(piece.From, from, to), end = Math.Clamp(piece.To, from, to);
            if (start > from) yield return new(from, start);
            if (end > start) yield return piece with { From = start, To = end };
            from = end;
        }

        if (to > from) yield return new(from, to);
    }

    /// <summary>The same stretch of a distribution whose survival function there is offset + weight·S.</summary>
    public SurvivalPiece Reweighted(double offset, double weight) => this with
    {
        Exact = Exact is null
            ? null
            : Exact with { Offset = offset + (weight * Exact.Offset), Weight = weight * Exact.Weight },
    };

    /// <summary>The matching stretch of the distribution of shift + slope·X, for a positive slope.</summary>
    public SurvivalPiece Moved(double shift, double slope) =>
        new(
            shift + (slope * From),
            shift + (slope * To),
            Exact is null ? null : Exact with { Shift = shift + (slope * Exact.Shift), Slope = slope * Exact.Slope });
}

/// <summary>A distribution whose limited means, E min(X, limit), have a closed form.</summary>
internal interface ILimitedMeans
{
    /// <summary>Replaces finite, ascending limits by the limited mean at each.</summary>
    void LimitedMeans(Span<double> limits);
}

/// <summary>
/// The function Offset + Weight·P(Shift + Slope·X &gt; x), for an X whose limited means have a closed form.
/// </summary>
internal sealed record ExactSurvival(
    ILimitedMeans Source, double Offset = 0, double Weight = 1, double Shift = 0, double Slope = 1)
{
    private const int Block = 256;

    /// <summary>Where the steps are, in ascending order, if the function is a staircase; otherwise null.</summary>
    public IEnumerable<double>? Jumps =>
        (Source as EmpiricalDistribution)?.Values.ToArray().Select(value => Shift + (Slope * value));

    /// <summary>An antiderivative.</summary>
    public double Integral(double x)
    {
        Integrate(new Span<double>(ref x), 0);
        return x;
    }

    /// <summary>Replaces ascending points by the antiderivative at each, plus a constant.</summary>
    public void Integrate(Span<double> points, double constant)
    {
        Span<double> buffer = stackalloc double[Math.Min(Block, points.Length)];
        for (; !points.IsEmpty; points = points[Math.Min(Block, points.Length)..])
        {
            Span<double> means = buffer[..Math.Min(Block, points.Length)];
            Span<double> block = points[..means.Length];
            TensorPrimitives.Subtract(block, Shift, means);
            if (Slope != 1) TensorPrimitives.Divide(means, Slope, means);
            Source.LimitedMeans(means);
            TensorPrimitives.Multiply(means, Weight * Slope, means);
            TensorPrimitives.MultiplyAdd(block, Offset, means, block);
            TensorPrimitives.Add(block, constant, block);
        }
    }
}
