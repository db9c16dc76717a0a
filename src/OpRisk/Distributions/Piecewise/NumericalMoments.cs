using OpRisk.Numerics;

namespace OpRisk.Distributions.Piecewise;

/// <summary>The mean and variance of a distribution that has no formula for them, from its two tails.</summary>
internal static class NumericalMoments
{
    public static double Mean(IDistribution law)
    {
        double median = law.InverseCumulativeDistribution(0.5);
        if (double.IsInfinity(median)) return median;
        double above = TailMoment(law, median, side: 1, power: 0);
        return double.IsInfinity(above) ? above : median + above - TailMoment(law, median, side: -1, power: 0);
    }

    public static double Variance(IDistribution law) =>
        law.Mean is var mean && double.IsFinite(mean)
            ? 2 * (TailMoment(law, mean, side: 1, power: 1) + TailMoment(law, mean, side: -1, power: 1))
            : double.PositiveInfinity;

    /// <summary>
    /// A distance over which the distribution changes: its interquartile range, or a wider range when that is 0.
    /// </summary>
    public static double Spread(IDistribution law)
    {
        foreach (double tail in (ReadOnlySpan<double>)[0.25, 1e-2, 1e-4, 1e-9, 1e-15])
        {
            double range = law.InverseSurvival(tail) - law.InverseCumulativeDistribution(tail);
            if (range > 0) return Math.Min(range, 1e300);
        }

        return 1;
    }

    /// <summary>∫ t^power·P(side·(X − centre) &gt; t) dt over t &gt; 0.</summary>
    private static double TailMoment(IDistribution law, double centre, int side, int power)
    {
        double spread = Spread(law);
        CompensatedSum total = default;
        foreach (SurvivalPiece piece in SurvivalPiece.Of(law))
        {
            double near = Math.Max(0, side * ((side > 0 ? piece.From : piece.To) - centre)),
                far = side * ((side > 0 ? piece.To : piece.From) - centre);
            if (!(far > near)) continue;
            if (piece.Exact?.Jumps is not { } jumps)
            {
                total.Add(power == 0 && piece.Exact is { } exact && double.IsFinite(far)
                    ? ExactArea(exact, near, far)
                    : OverDoublingStretches(Integrand, near, far, spread));
                continue;
            }

            // Between two steps the integrand is linear, so the midpoint rule is exact.
            foreach (double next in jumps.Select(x => side * (x - centre))
                .Where(t => t > near && t < far).Order().Append(far))
            {
                total.Add((next - near) * Integrand((0.5 * near) + (0.5 * next)));
                near = next;
            }
        }

        return total.Value;

        double ExactArea(ExactSurvival exact, double near, double far) =>
            exact.Integral(centre + (side * far)) - exact.Integral(centre + (side * near)) + (side > 0 ? 0 : far - near);

        double Integrand(double t) =>
            (power == 0 ? 1 : t) * (side > 0 ? law.Survival(centre + t) : law.CumulativeDistribution(centre - t));
    }

    /// <summary>
    /// A power tail makes the stretches' integrals a geometric series, whose remainder is known once its ratio settles.
    /// </summary>
    private static double OverDoublingStretches(Func<double, double> integrand, double from, double to, double firstWidth)
    {
        double sum = 0, term = 0, ratio = 0, estimate = 0;
        while (from < to)
        {
            double end = Math.Min(to, from + Math.Max(from, firstWidth));
            if (double.IsInfinity(end)) return ratio < 1 ? estimate : double.PositiveInfinity;
            (double termBefore, double ratioBefore, double estimateBefore) = (term, ratio, estimate);
            term = Quadrature.Integrate(integrand, from, end, 1e-11, 1e-14 * sum);
            sum += term;
            if (term == 0 || double.IsInfinity(sum)) break;
            (from, ratio) = (end, term / termBefore);
            if (double.IsFinite(to)) continue;

            estimate = ratio < 1 ? sum + (term * ratio / (1 - ratio)) : double.PositiveInfinity;
            if (ratio > 1 - 1e-7 && Math.Abs(ratio - ratioBefore) < 1e-9) return double.PositiveInfinity;
            if (Math.Abs(estimate - estimateBefore) < 1e-13 * sum) return estimate;
        }

        return sum;
    }
}
