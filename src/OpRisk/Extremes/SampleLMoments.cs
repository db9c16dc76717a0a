using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>The unbiased L-moments λ₁, λ₂ and λ₃ of a standardised sample, and λ₁ − λ₂.</summary>
internal readonly record struct SampleLMoments(double First, double Second, double Third, double FirstLessSecond)
{
    /// <summary>
    /// Sums over the gaps between ordered values, which unlike the usual combinations of weighted means do not cancel.
    /// </summary>
    public static SampleLMoments Of(UnitSample sample)
    {
        double[] descending = [.. sample.Values, 0];
        Ranked.SortDescending(descending);
        double n = sample.Count, second = 0, third = 0, rest = 0;
        for (int i = 0; i < sample.Count; i++)
        {
            double above = i + 1, below = n - above, gap = (descending[i] - descending[i + 1]) * above / (n * (n - 1));
            second += gap * below;
            third += gap * below * (below - above) / (n - 2);
            rest += gap * (above - 1);
        }

        return new(rest + second, second, third, rest);
    }

    /// <summary>The warnings about a distribution that was matched to these moments.</summary>
    public static List<ModelWarning> Warnings(UnitSample sample, string noun, IDistribution law, double shape)
    {
        List<ModelWarning> warnings = [];
        if (shape > 0.5)
        {
            warnings.Add(new(
                WarningCodes.TooHeavyForLMoments,
                Invariant($"The shape is {shape:G4}. L-moments never give more than 1, ")
                + "whatever the tail; prefer maximum likelihood."));
        }

        (double low, double high) = (law.InverseCumulativeDistribution(0), law.InverseCumulativeDistribution(1));
        if (low > sample.Origin || high < sample.Largest)
        {
            warnings.Add(new(
                WarningCodes.OutsideSupport,
                Invariant($"The fitted distribution runs from {low:G6} to {high:G6}, ")
                + Invariant($"but the data run from {sample.Origin:G6} to {sample.Largest:G6}.")));
        }

        FitEvidence.AddSampleWarnings(warnings, sample.Count, noun, sample.MaximumIsRepeated ? sample.Largest : null);
        return warnings;
    }
}
