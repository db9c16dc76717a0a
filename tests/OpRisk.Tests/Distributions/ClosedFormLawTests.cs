using System.Numerics;
using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

public class ClosedFormLawTests
{
    private static readonly Dictionary<string, IDistribution> Laws = new()
    {
        ["Weibull"] = new WeibullDistribution(0.6, 3),
        ["Burr"] = new BurrDistribution(2.5, 1.5, 3),
        ["LogNormal"] = new LogNormalDistribution(1, 2),
        ["Normal"] = new NormalDistribution(1, 2),
    };

    public static TheoryData<string> Names => [.. Laws.Keys];

    [Theory]
    [InlineData("Weibull", 1e-3, 1.584910749673167, 0.00816485001066301, 0.9918351499893371)]
    [InlineData("Weibull", 60, -8.84190715840086, 0.9976045312249092, 0.0023954687750908183)]
    [InlineData("Burr", 1e-3, -11.786407805232665, 3.0429030895348733e-09, 0.999999996957097)]
    [InlineData("Burr", 60, -14.0079819000737, 0.9999867939343771, 1.3206065622897338e-05)]
    [InlineData("LogNormal", 1e-3, -2.5209046288162122, 3.844737211751828e-05, 0.9999615526278824)]
    [InlineData("LogNormal", 60, -6.903301309705904, 0.9390891459626243, 0.06091085403737576)]
    [InlineData("Normal", 1e-3, -1.736835838764618, 0.3087135933879497, 0.6912864066120503)]
    [InlineData("Normal", 60, -436.7370857137646, 1.0, 1.4394745522290974e-191)]
    public void Values_match_scipy(string name, double x, double densityLn, double cdf, double survival)
    {
        IDistribution law = Laws[name];
        law.DensityLn(x).Should().BeRelativelyClose(densityLn, 1e-14);
        law.Density(x).Should().BeRelativelyClose(Math.Exp(densityLn), 1e-12);
        law.CumulativeDistribution(x).Should().BeRelativelyClose(cdf, 1e-14);
        law.Survival(x).Should().BeRelativelyClose(survival, 1e-12);
        ((ILogTails)law).TailsLn(x).Lower.Should().BeApproximately(Math.Log(cdf), 1e-13);
        ((ILogTails)law).TailsLn(x).Upper.Should().BeApproximately(Math.Log(survival), 1e-12);
    }

    [Theory]
    [InlineData("Weibull", 4.513726464754669, 62.97102781450333)]
    [InlineData("Burr", 2.8573915718888907, 4.113081912554322)]
    [InlineData("LogNormal", 20.085536923187668, 21623.037001313976)]
    [InlineData("Normal", 1, 4)]
    public void Moments_match_scipy(string name, double mean, double variance)
    {
        Laws[name].Mean.Should().BeRelativelyClose(mean, 1e-13);
        Laws[name].Variance.Should().BeRelativelyClose(variance, 1e-13);
    }

    [Fact]
    public void Moments_survive_extreme_shapes()
    {
        new WeibullDistribution(1e8, 1).Variance.Should().BeRelativelyClose(1.6449340238174555e-16, 1e-13); // mpmath
        new BurrDistribution(1, 1e12, 5).Mean.Should().BeRelativelyClose(5 / (1e12 - 1), 1e-13); // Lomax
        new BurrDistribution(2, 0.5, 1).Mean.Should().Be(double.PositiveInfinity);
        new BurrDistribution(2, 1, 1).Variance.Should().Be(double.PositiveInfinity);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Quantiles_round_trip(string name) =>
        Property.LogUniform(1e-150, 0.9).ForAll(probability => LawChecks.QuantilesRoundTrip(Laws[name], probability, 1e-11));

    [Theory]
    [Trait("Category", "Kernel")]
    [MemberData(nameof(Names))]
    public void Draws_follow_the_CDF(string name) => LawChecks.SamplersFollowTheCdf(Laws[name]);

    [Fact]
    public void The_normal_law_is_the_stable_law_of_index_two()
    {
        Complex normal = new NormalDistribution(1, 2).CharacteristicFunction(0.7);
        (normal - new StableDistribution(2, 0.3, Math.Sqrt(2), 1).CharacteristicFunction(0.7)).Magnitude
            .Should().BeLessThan(1e-15);
    }
}
