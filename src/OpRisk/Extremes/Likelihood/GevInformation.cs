using OpRisk.Numerics;

namespace OpRisk.Extremes.Likelihood;

/// <summary>The observed information of a GEV fit, from the second derivatives of ℓ = −ln σ − (1 + ξ)w − e^(−w).</summary>
internal static class GevInformation
{
    /// <summary>The covariance of (μ/σ̂, σ/σ̂, ξ); null when the information is not positive definite.</summary>
    public static double[][]? Covariance(ReadOnlySpan<double> sample, ProfilePoint peak)
    {
        (double location, double scale, double shape) = (peak.Location, peak.Scale, peak.Shape);
        double mm = 0, ms = 0, ss = 0, mx = 0, sx = 0, xx = 0;
        foreach (double value in sample)
        {
            double z = (value - location) / scale, r = 1 / (1 + (shape * z)), q = z * r, w = Accurate.ShapeLog(shape, z);
            (double slope, double bend) = ShapeDerivatives(shape, z, q, w);
            // ℓ changes by d with w, and d by −e. With μ, σ and ξ, w changes by −r, −q and the slope.
            double e = Math.Exp(-w), d = e - 1 - shape;
            mm += r * r * (e + (d * shape));
            ms += r * ((e * q) - (d * r));
            ss += (e * q * q) - (d * q * (1 + r)) - 1;
            mx -= r * ((e * slope) + 1 + (d * q));
            sx -= q * ((e * slope) + 1 + (d * q));
            xx += (slope * ((e * slope) + 2)) - (d * bend);
        }

        return Cholesky.Of([[mm], [ms, ss], [mx, sx, xx]])?.Inverse();
    }

    /// <summary>The first two derivatives in ξ of w = ln(1 + ξz)/ξ.</summary>
    private static (double Slope, double Bend) ShapeDerivatives(double shape, double z, double q, double w)
    {
        double y = shape * z;
        if (Math.Abs(y) > 0.01)
        {
            double first = (q - w) / shape;
            return (first, -((q * q) + (2 * first)) / shape);
        }

        double slope = 0, bend = 0;
        for (int k = 8; k >= 1; k--)
        {
            slope = (k / (k + 1.0)) - (y * slope);
            bend = (k * (k + 1) / (k + 2.0)) - (y * bend);
        }

        return (-z * z * slope, z * z * z * bend);
    }
}
