using OpRisk.Distributions;

namespace OpRisk.TestSupport;

/// <summary>What every continuous law must satisfy.</summary>
internal static class LawChecks
{
    /// <summary>Single and bulk draws both pass a Kolmogorov-Smirnov test against the law's own CDF, at the 1e-4 level.</summary>
    public static void SamplersFollowTheCdf(IDistribution law, int count = 20_003)
    {
        var random = new Random(7);
        double[] single = [.. Enumerable.Range(0, count).Select(_ => law.Sample(random))];
        double[] bulk = new double[count];
        law.Samples(random, bulk);
        foreach (double[] sample in new[] { single, bulk })
        {
            double distance =
                sample.Order().Select((x, i) => Math.Abs(law.CumulativeDistribution(x) - ((i + 0.5) / count))).Max();
            (distance * Math.Sqrt(count)).Should().BeLessThan(2.23, "draws from {0} must follow its CDF", law);
        }
    }

    public static void QuantilesRoundTrip(IDistribution law, double probability, double tolerance)
    {
        law.CumulativeDistribution(law.InverseCumulativeDistribution(probability))
            .Should().BeRelativelyClose(probability, tolerance);
        law.Survival(law.InverseSurvival(probability)).Should().BeRelativelyClose(probability, tolerance);
    }
}
