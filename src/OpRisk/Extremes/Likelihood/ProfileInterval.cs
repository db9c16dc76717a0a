using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Extremes.Likelihood;

/// <summary>Profile-likelihood intervals: the values whose best log-likelihood is within χ²₁/2 of the maximum.</summary>
internal static class ProfileInterval
{
    /// <summary>Each step of a walk is this much longer than the last.</summary>
    private const double Growth = 1.5;

    /// <summary>An interval that reaches this ξ is reported as open above.</summary>
    private const double LargestShape = 1e3;

    /// <summary>The interval for ξ. It is open below when the likelihood stays high all the way to ξ = −1.</summary>
    public static ConfidenceInterval OfShape(ShapeProfile profile, ProfilePoint peak, double confidence)
    {
        double step = (1 + Math.Abs(peak.Shape)) / Math.Sqrt(profile.Count);
        double AtShape(double shape) => profile.AtShape(shape, peak.Spread);
        return Find(AtShape, peak.LogLikelihood, peak.Shape, step, (-1, LargestShape), confidence);
    }

    /// <summary>
    /// Steps outwards until the cut is crossed, then finds it. An end that reaches its limit first is infinite.
    /// </summary>
    public static ConfidenceInterval Find(
        Func<double, double> profile, double maximum, double estimate, double step, (double Low, double High) limits,
        double confidence)
    {
        double drop = 0.5 * Math.Pow(StandardNormal.Quantile(0.5 * (1 - confidence)), 2);
        return new(End(-step, limits.Low), End(step, limits.High), confidence);

        double Height(double value) => profile(value) - maximum + drop;

        double End(double stride, double limit)
        {
            (double X, double F) inside = (estimate, drop);
            for (; (limit - inside.X) * stride > 0; stride *= Growth)
            {
                double x = stride < 0 ? Math.Max(inside.X + stride, limit) : Math.Min(inside.X + stride, limit);
                (double X, double F) trial = (x, Height(x));
                if (trial.F < 0) return Roots.Find(Height, trial, inside, 1e-10 * step);
                inside = trial;
            }

            return stride * double.PositiveInfinity;
        }
    }

    /// <summary>
    /// The height of the peak that is reached by walking uphill, or of the end of the range if there is none on the way.
    /// Points that are not allowed (−∞ or NaN) must lie below those that are.
    /// </summary>
    public static double Climb(Func<double, double> function, double start, double low, double high)
    {
        double step = 0.1;
        double here = Math.Clamp(start, low, high);
        double height = function(here);
        for (double stride = step; !double.IsFinite(height); stride *= Growth)
        {
            if (here == high) return double.NegativeInfinity;
            height = function(here = Math.Min(here + stride, high));
        }

        double behind = Math.Max(here - step, low);
        if (function(behind) > height) (behind, step) = (Math.Min(here + step, high), -step);
        for (; ; step *= Growth)
        {
            double ahead = Math.Clamp(here + step, low, high);
            double next = function(ahead);
            if (!(next > height))
            {
                // Centring on the best point keeps the search's relative tolerance from growing with the distance from 0.
                (double from, double to) = (Math.Min(behind, ahead) - here, Math.Max(behind, ahead) - here);
                double refined = ScalarSearch.Maximise(offset => function(here + offset), from, to, 1e-8).Value;
                return Math.Max(height, refined);
            }

            (behind, here, height) = (here, ahead, next);
        }
    }
}
