namespace OpRisk.Capital;

/// <summary>
/// Importance sampling of a tail probability. Half of the draws are uniform, and half are spread evenly in the logarithm, down to
/// far beyond the level of VaR. No draw then weighs more than twice the mean (Hesterberg's defensive mixture, 1995).
/// </summary>
internal readonly struct RareDraws(double level)
{
    private readonly double span = -Math.Log(Math.Max(1e-5 * (1 - level), 1e-10));

    public double Rarest => Math.Exp(-span);

    /// <summary>The draw for a uniform, which may be stratified.</summary>
    public double TailAt(double uniform) => uniform < 0.5 ? 1 - (2 * uniform) : Math.Exp(span * (1 - (2 * uniform)));

    /// <summary>The density of the draws. Beyond the rarest it is that of a draw that hardly ever comes.</summary>
    public double Density(double tail) => 0.5 + (0.5 / (span * tail));
}
