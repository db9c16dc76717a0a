using MathNet.Numerics;

namespace OpRisk.Numerics;

/// <summary>
/// The standard normal distribution, accurate in relative terms far into the lower tail. Reflect for the upper one.
/// </summary>
internal static class StandardNormal
{
    public static double Density(double z) => Constants.InvSqrt2Pi * Math.Exp(-0.5 * z * z);

    public static double DensityLn(double z) => (-0.5 * z * z) - Constants.LogSqrt2Pi;

    public static double Cdf(double z) => 0.5 * SpecialFunctions.Erfc(-z * Constants.Sqrt1Over2);

    /// <summary>ln Φ(z), finite where Φ underflows.</summary>
    public static double CdfLn(double z)
    {
        if (z > 0) return Accurate.Log1P(-Cdf(-z));
        if (z > -30) return Math.Log(Cdf(z));
        // The asymptotic series of Mills' ratio; at z = −30 the first term left out is below 1e-17.
        double w = 1 / (z * z);
        double series = -w * (1 - (3 * w * (1 - (5 * w * (1 - (7 * w * (1 - (9 * w * (1 - (11 * w * (1 - (13 * w))))))))))));
        return DensityLn(z) - Math.Log(-z) + Accurate.Log1P(series);
    }

    public static double Quantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);
}
