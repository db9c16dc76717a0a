using System.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>Moves between a distribution's unit and its standard form without overflow or underflow on the way.</summary>
internal static class Scaled
{
    /// <summary>(x − location)/scale.</summary>
    public static double Score(double x, double location, double scale) =>
        double.IsFinite(x - location) ? (x - location) / scale : ((0.5 * x) - (0.5 * location)) / scale * 2;

    /// <summary>ln(x/scale) for x ≥ 0, with its relative digits intact near x = scale.</summary>
    public static double Log(double x, double scale)
    {
        double ratio = x / scale;
        if (ratio is > 0.5 and < 2) return Accurate.Log1P((x - scale) / scale);
        return double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(x) - Math.Log(scale);
    }

    /// <summary>scale·eᵗ.</summary>
    public static double Exp(double t, double scale) => Math.Abs(t) < 700 ? scale * Math.Exp(t) : Math.Exp(t + Math.Log(scale));

    /// <summary>The value of a characteristic function at t, from its logarithm.</summary>
    public static Complex Wave(double modulusLn, double phase, double t)
    {
        double modulus = Math.Exp(modulusLn);
        if (modulus == 0) return Complex.Zero;
        return double.IsFinite(phase)
            ? Complex.FromPolarCoordinates(modulus, phase)
            : throw Guard.OutOfRange(nameof(t), t, "be small enough for the phase to be finite");
    }
}
