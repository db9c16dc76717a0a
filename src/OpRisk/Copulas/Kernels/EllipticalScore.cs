using OpRisk.Numerics;

namespace OpRisk.Copulas.Kernels;

/// <summary>
/// A Student or normal quantile t = Bounded·e^(Spread/2), kept in two parts because t² can overflow for small ν.
/// </summary>
/// <param name="Bounded">t/√(1 + t²/ν).</param>
/// <param name="Spread">ln(1 + t²/ν).</param>
internal readonly record struct EllipticalScore(double Bounded, double Spread)
{
    public static EllipticalScore Of(StudentT law, Coordinate u)
    {
        double spread = law.SpreadAt(u.TailLn);
        return new(Math.CopySign(law.Bounded(spread), u.Value - 0.5), spread);
    }

    /// <summary>t·e^(−spread/2).</summary>
    public double ScaledBy(double spread) => Bounded * Math.Exp(0.5 * (Spread - spread));
}
