using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>Tests a sample against a continuous distribution that was chosen without looking at it.</summary>
public static class GoodnessOfFitKnownLaw
{
    /// <summary>
    /// The Kolmogorov-Smirnov, Cramér-von Mises and both Anderson-Darling tests, with large-sample p-values. For a distribution
    /// fitted to this sample those are far too high: use <see cref="GoodnessOfFitBootstrap"/>.
    /// </summary>
    /// <param name="sample">At least one finite value.</param>
    /// <param name="law">The distribution, fully specified.</param>
    public static GoodnessOfFitResult Test(ReadOnlySpan<double> sample, IDistribution law)
    {
        Guard.NotNull(law);
        var sorted = new SortedSample(sample, minimumCount: 1);
        var distances = EdfDistances.Between(sorted.Values, law);
        int n = sample.Length;
        List<ModelWarning> warnings = SampleWarnings(sorted, distances);
        if (n < TrustedSize.Asymptotic)
            warnings.Add(new(WarningCodes.SmallSample, Invariant($"Large-sample p-values are rough for {n} values.")));
        return new()
        {
            KolmogorovSmirnov =
                new(distances.KolmogorovSmirnov, EdfLimitLaws.KolmogorovSmirnov(Math.Sqrt(n) * distances.KolmogorovSmirnov)),
            CramerVonMises = new(distances.CramerVonMises, EdfLimitLaws.CramerVonMises(distances.CramerVonMises)),
            AndersonDarling = new(distances.AndersonDarling, EdfLimitLaws.AndersonDarling(distances.AndersonDarling)),
            UpperTailAndersonDarling = new(distances.UpperTail, EdfLimitLaws.UpperTailAndersonDarling(distances.UpperTail)),
            SampleSize = n,
            Warnings = [.. warnings],
        };
    }

    internal static List<ModelWarning> SampleWarnings(SortedSample sorted, EdfDistances distances)
    {
        List<ModelWarning> warnings = [];
        if (double.IsInfinity(distances.AndersonDarling))
        {
            (double x, string side) =
                double.IsInfinity(distances.UpperTail) ? (sorted.Values[^1], "above") : (sorted.Values[0], "below");
            string message =
                Invariant($"The distribution gives no probability to values at or {side} {x:G6}, but the sample has one.");
            warnings.Add(new(WarningCodes.ImpossibleValues, message));
        }

        // A step of this height adds a quarter to √n·D, whose 5% point is 1.36.
        (double value, int count) = sorted.MostFrequent();
        int n = sorted.Values.Length;
        if (count > 1 && count > 0.5 * Math.Sqrt(n))
        {
            string message = Invariant($"{count} of the {n} values equal {value:G6}, which makes the p-values too low.");
            warnings.Add(new(WarningCodes.RepeatedValue, message));
        }

        return warnings;
    }
}
