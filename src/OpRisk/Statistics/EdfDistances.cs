using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>The four distances between a sample's empirical distribution function and a distribution.</summary>
internal readonly record struct EdfDistances(double KolmogorovSmirnov, double CramerVonMises, double LowerTail, double UpperTail)
{
    public double AndersonDarling => LowerTail + UpperTail;

    public static EdfDistances Between(ReadOnlySpan<double> sorted, IDistribution law)
    {
        double n = sorted.Length, largest = 0, squares = 1 / (12 * n);
        // Each of these is a sum of n terms of order 1 that cancel to a total of order 1.
        CompensatedSum lowerTail = default, upperTail = default;
        (double cdf, LogTails tails) = (0, default);
        for (int i = 0; i < sorted.Length; i++)
        {
            if (i == 0 || sorted[i] != sorted[i - 1]) (cdf, tails) = Evaluate(law, sorted[i]);
            double position = (i + 0.5) / n, gap = cdf - position;
            largest = Math.Max(largest, Math.Abs(gap));
            squares += gap * gap;
            lowerTail.Add((2 * cdf) - 1.5 - (2 * position * tails.Lower));
            upperTail.Add(0.5 - (2 * cdf) - (2 * ((n - i - 0.5) / n) * tails.Upper));
        }

        return new(largest + (0.5 / n), squares, lowerTail.Value, upperTail.Value);
    }

    private static (double Cdf, LogTails Tails) Evaluate(IDistribution law, double x)
    {
        if (law is ILogTails precise)
        {
            LogTails tails = precise.TailsLn(x);
            return (Math.Exp(tails.Lower), tails);
        }

        double cdf = law.CumulativeDistribution(x), survival = cdf <= 0.5 ? 1 - cdf : law.Survival(x);
        return cdf is >= 0 and <= 1 && survival >= 0
            ? (cdf, new(Math.Log(cdf), Math.Log(survival)))
            : throw new ArgumentException(
                Invariant($"law has the CDF {cdf} and the survival {survival} at {x}; both must lie in [0, 1]."), nameof(law));
    }
}
