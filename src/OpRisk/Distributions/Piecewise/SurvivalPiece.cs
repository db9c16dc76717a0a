namespace OpRisk.Distributions.Piecewise;

/// <summary>A law that knows where its survival function has jumps and kinks, so that integrals need not hunt for them.</summary>
internal interface IPiecewiseLaw
{
    /// <summary>Adjoining pieces that cover the support, in ascending order.</summary>
    IEnumerable<SurvivalPiece> Pieces { get; }
}

/// <summary>A stretch on which a survival function is either smooth or, with <paramref name="Steps"/>, a staircase.</summary>
internal sealed record SurvivalPiece(double From, double To, Staircase? Steps = null)
{
    public static IEnumerable<SurvivalPiece> Of(IDistribution law) =>
        law is IPiecewiseLaw known
            ? known.Pieces
            : [new(law.InverseCumulativeDistribution(0), law.InverseCumulativeDistribution(1))];

    /// <summary>The pieces of a law, cut or padded to cover exactly [from, to].</summary>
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

    /// <summary>The same stretch of a law whose survival function there is offset + weight·S.</summary>
    public SurvivalPiece Reweighted(double offset, double weight) =>
        Steps is null
            ? this
            : this with { Steps = Steps with { Offset = offset + (weight * Steps.Offset), Weight = weight * Steps.Weight } };

    /// <summary>The matching stretch of the law of shift + slope·X, for a positive slope.</summary>
    public SurvivalPiece Moved(double shift, double slope) =>
        new(
            shift + (slope * From),
            shift + (slope * To),
            Steps is null ? null : Steps with { Shift = shift + (slope * Steps.Shift), Slope = slope * Steps.Slope });
}

/// <summary>The function Offset + Weight·P(Shift + Slope·X &gt; x) for an empirical X.</summary>
internal sealed record Staircase(
    EmpiricalDistribution Source, double Offset = 0, double Weight = 1, double Shift = 0, double Slope = 1)
{
    /// <summary>An antiderivative.</summary>
    public double Integral(double x) => (Offset * x) + (Weight * Slope * Source.LimitedMean((x - Shift) / Slope));

    /// <summary>Where the steps are, in ascending order.</summary>
    public IEnumerable<double> Jumps => Source.Values.ToArray().Select(value => Shift + (Slope * value));
}
