namespace OpRisk.Distributions.Stable;

/// <summary>The logarithms of the density and both tails at one point; one integration gives all three.</summary>
internal readonly record struct StablePoint(double DensityLn, LogTails Tails)
{
    public static StablePoint AboveSupport => new(double.NegativeInfinity, LogTails.AboveSupport);

    public StablePoint Reflected => new(DensityLn, Tails.Reflected);
}
