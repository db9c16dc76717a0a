namespace OpRisk.Numerics;

/// <summary>Elementary functions that keep their digits where the plain formula cancels.</summary>
internal static class Accurate
{
    /// <summary>ln(1 + x). The base library's version returns 0 at 1e-17.</summary>
    public static double Log1P(double x)
    {
        double rounded = 1 + x;
        if (rounded == 1) return x;
        if (x > 1e16 || rounded <= 0) return Math.Log(rounded);
        // The second term puts back what rounding 1 + x lost.
        return Math.Log(rounded) + ((x - (rounded - 1)) / rounded);
    }

    /// <summary>eˣ − 1. The base library's version returns 0 at 1e-17, and Math.NET's keeps 7 digits near ±0.07.</summary>
    public static double ExpM1(double x)
    {
        double rounded = Math.Exp(x);
        if (!(Math.Abs(x) < 0.7)) return rounded - 1;
        // Kahan's device: the error of the exponential cancels in the ratio.
        return rounded == 1 ? x : (rounded - 1) * (x / Math.Log(rounded));
    }

    /// <summary>
    /// ln(1 + ξz)/ξ, which is z at ξ = 0. Beyond the support, where 1 + ξz ≤ 0, it is the infinity of that end.
    /// </summary>
    public static double ShapeLog(double shape, double z)
    {
        double product = shape * z;
        if (shape == 0 || Math.Abs(product) < 1e-17) return z;
        if (product <= -1) return double.NegativeInfinity / shape;
        return (double.IsInfinity(product) ? Math.Log(Math.Abs(shape)) + Math.Log(Math.Abs(z)) : Log1P(product)) / shape;
    }

    /// <summary>(e^(ξt) − 1)/ξ, the inverse of <see cref="ShapeLog"/>, which is t at ξ = 0.</summary>
    public static double ShapeExp(double shape, double t) =>
        shape == 0 || Math.Abs(shape * t) < 1e-17 ? t : ExpM1(shape * t) / shape;

    /// <summary>ln(1 + eᶻ).</summary>
    public static double SoftPlus(double z) => Math.Max(z, 0) + Log1P(Math.Exp(-Math.Abs(z)));

    /// <summary>ln(eᵃ + eᵇ); either argument may be infinite.</summary>
    public static double LogSumExp(double a, double b)
    {
        double larger = Math.Max(a, b);
        return double.IsInfinity(larger) ? larger : larger + Log1P(Math.Exp(-Math.Abs(a - b)));
    }

    /// <summary>ln(1 − eˣ) for x ≤ 0.</summary>
    public static double LogOneMinusExp(double x) => x > -0.7 ? Math.Log(-ExpM1(x)) : Log1P(-Math.Exp(x));
}
