using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>The upper tails of the large-sample distributions of the EDF statistics, with their relative digits intact.</summary>
internal static class EdfLimitLaws
{
    /// <summary>P(√n·D &gt; x), by whichever of Kolmogorov's two theta series converges at once.</summary>
    public static double KolmogorovSmirnov(double x)
    {
        double sum = 0;
        for (int k = 5; k >= 1; k--)
            sum = x < 1 ? sum + Math.Exp(-Math.Pow(((2 * k) - 1) * Math.PI / x, 2) / 8) : Math.Exp(-2 * k * k * x * x) - sum;
        return x < 1 ? 1 - (Constants.Sqrt2Pi * sum / x) : 2 * sum;
    }

    public static double CramerVonMises(double x) =>
        QuadraticTail(x, k => Math.Pow(k * Math.PI, 2), rate => Math.Sin(Math.Sqrt(rate)) / Math.Sqrt(rate));

    public static double AndersonDarling(double x) =>
        QuadraticTail(x, k => k * (k + 1.0), rate => double.CosPi(Math.Sqrt(rate + 0.25)) / (Math.PI * rate));

    public static double UpperTailAndersonDarling(double x) => QuadraticTail(
        x, k => Math.Pow(BesselZero(k) / 2, 2), rate => SpecialFunctions.BesselJ(1, 2 * Math.Sqrt(rate)) / Math.Sqrt(rate));

    private static double BesselZero(int k) => Roots.Find(x => SpecialFunctions.BesselJ(1, x), k * Math.PI, (k + 0.5) * Math.PI);

    /// <summary>
    /// P(Σ Zₖ²/λₖ &gt; x) for independent standard normals, by Smirnov's alternating sum of the integrals of
    /// exp(−xλ/2)/(πλ√|D(λ)|) from λ₂ⱼ₋₁ to λ₂ⱼ, where D(λ) = Π(1 − λ/λₖ).
    /// </summary>
    private static double QuadraticTail(double x, Func<int, double> eigenvalue, Func<double, double> determinant)
    {
        // For all three distributions the tail rounds to 1 below the first of these and underflows above the second.
        double decay = x * eigenvalue(1);
        if (decay < 0.03) return 1;
        if (decay > 1500) return 0;

        double sum = 0, term;
        int k = 1;
        do
        {
            // The cosine substitution absorbs the inverse square roots at both ends.
            double from = eigenvalue(k), radius = (eigenvalue(k + 1) - from) / 2;
            int nodes = 20 + (int)(4 * Math.Sqrt(x * radius));
            term = 0;
            for (int i = 0; i < nodes; i++)
            {
                (double sin, double cos) = Math.SinCos(Math.PI * (i + 0.5) / nodes);
                double rate = from + (radius * (1 - cos));
                term += Math.Exp(-0.5 * x * rate) * radius * sin / (nodes * rate * Math.Sqrt(Math.Abs(determinant(rate))));
            }

            sum += k % 4 == 1 ? term : -term;
            k += 2;
        }
        while (term > 1e-16 * sum);
        return Math.Min(sum, 1);
    }
}
