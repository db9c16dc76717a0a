namespace OpRisk.Numerics;

/// <summary>
/// Bracketed root finding by Chandrupatla's method. Math.NET's Brent applies one absolute tolerance to both x and f(x), which
/// ties the answer to the currency unit, and it cannot start from an infinite value such as the logarithm of a zero tail.
/// </summary>
internal static class Roots
{
    /// <summary>
    /// A root between two finite points at which the function, which may be infinite there, has opposite signs.
    /// </summary>
    /// <param name="function">The function.</param>
    /// <param name="lower">One end of the bracket.</param>
    /// <param name="upper">The other end.</param>
    /// <param name="tolerance">The absolute error allowed in the root, on top of rounding.</param>
    public static double Find(Func<double, double> function, double lower, double upper, double tolerance = 0) =>
        Find(function, (lower, function(lower)), (upper, function(upper)), tolerance);

    /// <summary>
    /// The same, when the values at the ends are known. Without a change of sign, the end nearer to a root is returned.
    /// </summary>
    public static double Find(
        Func<double, double> function, (double X, double F) newest, (double X, double F) opposite, double tolerance = 0)
    {
        double share = 0.5;
        // Enough halvings to cross the whole range of doubles.
        for (int i = 0; i < 2200 && ((newest.F < 0 && opposite.F > 0) || (newest.F > 0 && opposite.F < 0)); i++)
        {
            double x = double.Lerp(newest.X, opposite.X, share);
            if (share < 0.25 && double.IsFinite(opposite.X - newest.X)) x = newest.X + (share * (opposite.X - newest.X));
            (double X, double F) trial = (x, function(x)), dropped = newest;
            if ((trial.F > 0) != (newest.F > 0)) (dropped, opposite) = (opposite, newest);
            newest = trial;

            double best = Math.Abs(newest.F) < Math.Abs(opposite.F) ? newest.X : opposite.X;
            double leastShare =
                ((2.3e-16 * Math.Abs(best)) + (0.5 * tolerance) + double.Epsilon) / Math.Abs(opposite.X - newest.X);
            if (leastShare >= 0.5) break;
            share = Math.Clamp(InterpolatedShare(newest, opposite, dropped), leastShare, 1 - leastShare);
        }

        return Math.Abs(newest.F) <= Math.Abs(opposite.F) ? newest.X : opposite.X;
    }

    /// <summary>Inverse quadratic interpolation where the three points show it to be safe, and otherwise a half.</summary>
    private static double InterpolatedShare((double X, double F) a, (double X, double F) b, (double X, double F) c)
    {
        double position = (a.X - b.X) / (c.X - b.X), height = (a.F - b.F) / (c.F - b.F);
        if (!(height * height < position && (1 - height) * (1 - height) < 1 - position)) return 0.5;
        double share = (a.F / (b.F - a.F) * (c.F / (b.F - c.F)))
            + ((c.X - a.X) / (b.X - a.X) * (a.F / (c.F - a.F)) * (b.F / (c.F - b.F)));
        return double.IsFinite(share) ? share : 0.5;
    }
}
