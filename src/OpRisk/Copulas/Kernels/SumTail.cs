using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Copulas.Kernels;

/// <summary>
/// P(X + Y &gt; s). Either both losses exceed s/2, or one does not and the other makes up the rest; each of the last two cases is
/// an integral of the conditional survival over the smaller loss. All three parts are positive, so a small probability keeps its
/// digits.
/// </summary>
internal static class SumTail
{
    // Beyond x = 45, less than 3e-20 of a margin is left.
    private static readonly double End = Math.Log(45);

    public static double Probability(BivariateModel model, double total)
    {
        Coordinate u = Coordinate.At(model.First, total / 2), v = Coordinate.At(model.Second, total / 2);
        double sum = model.Copula.Survival(u, v);
        sum += Part(model.Copula, model.First, model.Second, total, u, sum);
        sum += Part(model.Copula, model.Second, model.First, total, v, sum);
        return Math.Min(sum, 1);
    }

    /// <summary>The integral over the smaller loss's probability u, in t = ln(−ln u).</summary>
    private static double Part(
        BivariateCopula copula, IDistribution smaller, IDistribution larger, double total, Coordinate limit, double known)
    {
        double start = Math.Log(limit.Inside().Exponent);
        return start >= End
            ? 0
            : Quadrature.Integrate(t => Math.Exp(t - Math.Exp(t)) * Chance(t), Breaks(Chance, start), 1e-10, 1e-12 * known);

        double Chance(double t)
        {
            var u = Coordinate.FromExponent(Math.Exp(t));
            return -Accurate.ExpM1(copula.ConditionalLn(u, Coordinate.At(larger, total - u.QuantileOf(smaller))));
        }
    }

    /// <summary>
    /// Under strong dependence the chance is nearly a step, which a rule can pass over unseen. So each place where it crosses a
    /// half is found, and the pieces shrink towards it, and towards the start, until they resolve it.
    /// </summary>
    private static double[] Breaks(Func<double, double> chance, double start)
    {
        List<double> points = [start];
        ShrinkTowards(start);
        for ((double X, double F) left = (start, chance(start) - 0.5), right; left.X < End; left = right)
        {
            double next = Math.Min(End, left.X + Math.Max(1, -left.X / 16));
            right = (next, chance(next) - 0.5);
            points.Add(next);
            if (left.F * right.F < 0) ShrinkTowards(Roots.Find(t => chance(t) - 0.5, left, right, 1e-13));
        }

        return [.. points.Order()];

        void ShrinkTowards(double centre)
        {
            points.Add(centre);
            for (double width = 0.125; width > 1e-10; width /= 8)
            {
                double before = Math.Max(centre - width, start), after = Math.Min(centre + width, End);
                points.AddRange(before, after);
                if (Math.Abs(chance(before) - chance(after)) < 0.1) return;
            }
        }
    }
}
