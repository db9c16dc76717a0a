using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// The standard Gamma distribution in logarithms, from the tiniest shape to the hugest. Math.NET's incomplete Gamma function
/// forms a·ln x − x − ln Γ(a) directly, which loses as many digits as the shape has, and takes small upper tails from 1.
/// </summary>
internal static class GammaFunctions
{
    private const int TemmeTerms = 24;
    private const double StirlingFrom = 15;

    // The Taylor coefficients of η/(λ − 1), where η²/2 = λ − 1 − ln λ.
    private static readonly double[] TemmeSeries = BuildTemmeSeries();

    // (ζ(k) − 1)/k for k = 2, 3, … .
    private static ReadOnlySpan<double> ZetaTerms =>
    [
        0.3224670334241132, 0.0673523010531981, 0.020580808427784546, 0.007385551028673986, 0.0028905103307415234,
        0.001192753911703261, 0.0005096695247430425, 0.00022315475845357939, 9.945751278180853e-05, 4.492623673813314e-05,
        2.050721277567069e-05, 9.439488275268397e-06, 4.374866789907488e-06, 2.039215753801366e-06, 9.55141213040742e-07,
    ];

    /// <summary>ln Γ(1 + a) for a ≥ 0, with its relative digits intact near 0.</summary>
    public static double FactorialLn(double a)
    {
        if (a < 0.2) return (a * (1 - Constants.EulerMascheroni)) - Accurate.Log1P(a) + (a * a * Alternating(a, _ => 1));
        double product = 1;
        while (a < StirlingFrom) product *= ++a;
        return (a * (Math.Log(a) - 1)) + StirlingRest(a) - Math.Log(product);
    }

    /// <summary>ln Γ(1 + 2a) − 2 ln Γ(1 + a), whose linear terms cancel near 0.</summary>
    public static double CentralBinomialLn(double a) => a >= 0.1
        ? FactorialLn(2 * a) - (2 * FactorialLn(a))
        : Accurate.Log1P(a * a / (1 + (2 * a))) + (a * a * Alternating(a, k => (1 << k) - 2));

    /// <summary>ln a − ψ(a) and a·ψ′(a) − 1. Both fall as 1/(2a), so forming them from ψ would cancel.</summary>
    public static (double First, double Second) DigammaGaps(double a)
    {
        if (a < 20)
        {
            (double first, double second) = DigammaGaps(a + 1);
            return (first + Deviance(1 / a), ((second * a) + (1 / a)) / (a + 1));
        }

        ReadOnlySpan<double> bernoulli = [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730];
        double w = 1 / (a * a), digamma = 0, trigamma = 0;
        for (int i = bernoulli.Length - 1; i >= 0; i--)
            (digamma, trigamma) = (w * (digamma + (bernoulli[i] / (2 * (i + 1)))), w * (trigamma + bernoulli[i]));
        return ((0.5 / a) + digamma, (0.5 / a) + trigamma);
    }

    /// <summary>d − ln(1 + d) for d &gt; −1.</summary>
    public static double Deviance(double d)
    {
        if (Math.Abs(d) > 0.4) return d - Accurate.Log1P(d);
        double s = d / (2 + d), square = s * s, series = 0;
        for (int k = 29; k >= 3; k -= 2) series = (series * square) + (1.0 / k);
        return s * (d - (2 * square * series));
    }

    /// <summary>ln(zᵃ·e⁻ᶻ/Γ(a + 1)). The logarithm of z is passed too, since z itself may have underflowed.</summary>
    public static double KernelLn(double a, double z, double zLn)
    {
        if (a < StirlingFrom) return (a * zLn) - z - FactorialLn(a);
        double d = (z - a) / a;
        double deviance = d > -0.5 ? Deviance(d) : d - (z / a > 1e-300 ? Math.Log(z / a) : zLn - Math.Log(a));
        return (-a * deviance) - StirlingRest(a);
    }

    public static LogTails TailsLn(double a, double z, double zLn)
    {
        if (double.IsInfinity(z)) return LogTails.AboveSupport;
        if (a >= 30 && Math.Abs(z - a) < 0.4 * a) return NearLargeShape(a, (z - a) / a);
        if (a < 1 && z < 1.5) return NearZero(a, z, zLn);
        return z < a
            ? LogTails.FromLower(KernelLn(a, z, zLn) + Math.Log(LowerSeries(a, z)))
            : LogTails.FromUpper(KernelLn(a, z, zLn) + Math.Log(a) - Math.Log(UpperFraction(a, z)));
    }

    /// <summary>ln Γ(1 + a) − a·ln a + a.</summary>
    private static double StirlingRest(double a)
    {
        double w = 1 / (a * a),
            series = (1.0 / 12) - (w * ((1.0 / 360) - (w * ((1.0 / 1260) - (w * ((1.0 / 1680) - (w / 1188)))))));
        return Constants.LogSqrt2Pi + (0.5 * Math.Log(a)) + (series / a);
    }

    /// <summary>Σ weight(k)·(ζ(k) − 1)/k·(−a)^(k−2).</summary>
    private static double Alternating(double a, Func<int, double> weight)
    {
        double sum = 0;
        for (int i = ZetaTerms.Length - 1; i >= 0; i--) sum = (weight(i + 2) * ZetaTerms[i]) - (a * sum);
        return sum;
    }

    /// <summary>
    /// P = zᵃ/Γ(a + 1)·(1 + aΣ(−z)ⁿ/(n!(a + n))). Its logarithm keeps the digits of Q when a small shape puts P near 1.
    /// </summary>
    private static LogTails NearZero(double a, double z, double zLn)
    {
        double sum = 0, term = 1;
        for (int n = 1; Math.Abs(term) > 1e-18; n++)
        {
            term *= -z / n;
            sum += term / (a + n);
        }

        return LogTails.FromLower((a * zLn) - FactorialLn(a) + Accurate.Log1P(a * sum));
    }

    private static double LowerSeries(double a, double z)
    {
        double sum = 1, term = 1;
        for (int n = 1; term > 1e-17 * sum; n++)
        {
            term *= z / (a + n);
            sum += term;
        }

        return sum;
    }

    /// <summary>Legendre's continued fraction for zᵃ·e⁻ᶻ/Γ(a, z), by Lentz's method.</summary>
    private static double UpperFraction(double a, double z)
    {
        double b = z - a + 1, value = b, c = b, d = 0;
        for (int n = 1; n < 500 && b < 1e17; n++)
        {
            double numerator = n * (a - n);
            b += 2;
            d = 1 / (b + (numerator * d));
            c = b + (numerator / c);
            value *= c * d;
            if (Math.Abs((c * d) - 1) < 3e-16) break;
        }

        return value;
    }

    /// <summary>
    /// Temme's uniform expansion about z = a(1 + d): a normal tail in η√a, and a correction summed by backward recursion.
    /// </summary>
    private static LogTails NearLargeShape(double a, double d)
    {
        double eta = Math.CopySign(Math.Sqrt(2 * Deviance(d)), d), score = Math.Abs(eta) * Math.Sqrt(a);
        double sum = 0, next = 0, afterNext = 0;
        for (int m = TemmeTerms - 1; m >= 1; m--)
        {
            double current = TemmeSeries[m] + ((m + 1) * afterNext / a);
            sum = (sum * eta) + current;
            (afterNext, next) = (next, current);
        }

        double normalLn = StandardNormal.CdfLn(-score);
        double hazard = score > 300 ? score + (1 / score) : Math.Exp(StandardNormal.DensityLn(score) - normalLn);
        double correction = hazard / Math.Sqrt(a) * sum / (1 + (afterNext / a));
        return d < 0
            ? LogTails.FromLower(normalLn + Accurate.Log1P(-correction))
            : LogTails.FromUpper(normalLn + Accurate.Log1P(correction));
    }

    private static double[] BuildTemmeSeries()
    {
        // μ = λ − 1 solves μμ′ = η(1 + μ), which gives its series; the result is the reciprocal of μ/η.
        double[] mu = new double[TemmeTerms + 1], series = new double[TemmeTerms];
        mu[1] = series[0] = 1;
        for (int n = 2; n <= TemmeTerms; n++)
        {
            double sum = mu[n - 1];
            for (int j = 2; j < n; j++) sum -= j * mu[j] * mu[n + 1 - j];
            mu[n] = sum / (n + 1);
            for (int j = 1; j < n; j++) series[n - 1] -= mu[j + 1] * series[n - 1 - j];
        }

        return series;
    }
}
