using OpRisk.Numerics;

namespace OpRisk.Distributions.Stable;

/// <summary>Parts of the S0 log characteristic function, ln φ(t) = iδ₀t − u^α + iβ·sign(t)·W(α, u), where u = γ|t|.</summary>
internal static class StableExponent
{
    /// <summary>tan(πα/2) for α ≠ 1, with its relative digits intact beside 1 and 2.</summary>
    public static double Tangent(double alpha) =>
        alpha <= 0.5 ? double.TanPi(alpha / 2) : alpha < 1.5 ? 1 / double.TanPi((1 - alpha) / 2) : double.TanPi((alpha - 2) / 2);

    /// <summary>W = tan(πα/2)·(u^α − u) for u ≥ 0, which passes smoothly through −(2/π)·u·ln u at α = 1.</summary>
    public static double Skew(double alpha, double u)
    {
        if (u == 0) return 0;
        if (alpha == 1) return -2 / Math.PI * u * Math.Log(u);
        double exponent = (alpha - 1) * Math.Log(u);
        return Tangent(alpha) * (Math.Abs(exponent) < 1 ? u * Accurate.ExpM1(exponent) : Math.Pow(u, alpha) - u);
    }

    /// <summary>h = (1 − α)·tan(πα/2), which is 2/π at α = 1. It gives the slope of W: u·∂W/∂u = W − h·u^α.</summary>
    public static double SkewSlope(double alpha) => alpha == 1 ? 2 / Math.PI : (1 - alpha) * Tangent(alpha);
}
