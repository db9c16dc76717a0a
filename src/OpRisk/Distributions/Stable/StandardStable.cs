using OpRisk.Numerics;

namespace OpRisk.Distributions.Stable;

/// <summary>
/// The S0 stable distribution with scale 1 and location 0. A point has two coordinates: z from the centre, and y = z − ζ from the
/// pole ζ = −β tan(πα/2), where the formulas change sides and a one-sided distribution ends.
/// </summary>
internal sealed class StandardStable(double alpha, double beta)
{
    /// <summary>The side y &gt; 0.</summary>
    public StableSide Right { get; } = new(alpha, beta);

    /// <summary>The side y &lt; 0, mirrored.</summary>
    public StableSide Left { get; } = new(alpha, -beta);

    /// <summary>
    /// Whether y, rather than z, is the coordinate that keeps the digits. At a small α the mass crowds against the pole;
    /// near α = 1 the pole runs off to infinity.
    /// </summary>
    public bool MeasuresFromPole => alpha < 0.75;

    public StablePoint FromCentre(double z) => At(z, z + Right.Offset);

    public StablePoint FromPole(double y) => At(y - Right.Offset, y);

    /// <summary>The point at a value of the coordinate that <see cref="MeasuresFromPole"/> names.</summary>
    public StablePoint FromOrigin(double value) => MeasuresFromPole ? FromPole(value) : FromCentre(value);

    /// <summary>The point with these tails, in the coordinate that <see cref="MeasuresFromPole"/> names.</summary>
    public double Quantile(LogTails tails)
    {
        if (alpha == 2) return Math.Sqrt(2) * NormalScore(tails);
        if (beta == 0 && tails.Lower == tails.Upper) return 0;
        if (!MeasuresFromPole) return Math.Sinh(tails.Locate(t => FromCentre(Math.Sinh(t)).Tails, step: 1, limit: 710.47));

        LogTails atPole = FromPole(0).Tails;
        bool isRight = tails.Lower < tails.Upper ? tails.Lower > atPole.Lower : tails.Upper < atPole.Upper;
        return isRight
            ? Math.Exp(tails.Locate(t => FromPole(Math.Exp(t)).Tails, step: 1, limit: 746))
            : -Math.Exp(tails.Reflected.Locate(t => FromPole(-Math.Exp(t)).Tails.Reflected, step: 1, limit: 746));
    }

    private static double NormalScore(LogTails tails) =>
        tails.Lower < tails.Upper
            ? StandardNormal.Quantile(Math.Exp(tails.Lower))
            : -StandardNormal.Quantile(Math.Exp(tails.Upper));

    private StablePoint At(double z, double y)
    {
        if (alpha == 2) return new((-0.25 * z * z) - (0.5 * Math.Log(4 * Math.PI)), LogTails.OfNormal(z / Math.Sqrt(2)));
        if (alpha == 1 && beta == 0)
        {
            LogTails outer = LogTails.FromUpper(Math.Log(Math.Atan2(1, Math.Abs(z)) / Math.PI));
            return new(-Math.Log(Math.PI) - (2 * Math.Log(double.Hypot(1, z))), z < 0 ? outer.Reflected : outer);
        }

        return y >= 0 ? Right.At(z, y) : Left.At(-z, -y).Reflected;
    }
}
