using System.Numerics;
using CsCheck;
using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

public class GammaDistributionTests
{
    [Fact]
    public void Both_tails_match_mpmath_from_tiny_shapes_to_huge_ones() =>
        LawTables.MeetLogs(LawTables.Rows("gamma-logs.csv"), row => new GammaDistribution(row[0], 1), 1e-13);

    [Fact]
    public void The_hard_cases_are_met()
    {
        new GammaDistribution(50, 1e6).Density(5e7).Should().BeRelativelyClose(5.632500632519083e-8, 1e-14);
        new GammaDistribution(15557.5, 1).InverseCumulativeDistribution(0.999)
            .Should().BeRelativelyClose(15945.79534669773, 1e-14);
        new GammaDistribution(2, 1).Density(-1).Should().Be(0);
        new GammaDistribution(2, 1).CumulativeDistribution(-1).Should().Be(0);
    }

    [Fact]
    public void Quantiles_round_trip() => Gen.Select(Property.LogUniform(0.05, 1e8), Property.LogUniform(1e-14, 0.99)).ForAll(
        item => LawChecks.QuantilesRoundTrip(new GammaDistribution(item.Item1, 1e6), item.Item2, 1e-10), cases: 1000);

    [Fact]
    public void A_tiny_shape_keeps_its_quantiles_where_the_standard_variate_underflows()
    {
        LawChecks.QuantilesRoundTrip(new GammaDistribution(1e-3, 1e200), 0.4, 1e-13);
        var law = new GammaDistribution(1e-12, 1);
        law.Survival(law.InverseSurvival(1e-13)).Should().BeRelativelyClose(1e-13, 1e-13);
        law.InverseCumulativeDistribution(0.5).Should().Be(0);
    }

    [Theory]
    [InlineData(0.5, double.PositiveInfinity)]
    [InlineData(1, 0.25)]
    [InlineData(2, 0)]
    public void The_density_at_zero_is_its_limit(double shape, double expected)
    {
        new GammaDistribution(shape, 4).Density(0).Should().BeRelativelyClose(expected, 1e-15);
        new WeibullDistribution(shape, 4).Density(0).Should().BeRelativelyClose(expected, 1e-15);
        new BurrDistribution(shape, 2, 8).Density(0).Should().BeRelativelyClose(expected, 1e-15);
    }

    [Theory]
    [InlineData(0.44, 4351.8, 0.003)]
    [InlineData(20, 3, -0.1)]
    [InlineData(1e-3, 1e100, 1e50)]
    public void The_characteristic_function_is_the_complex_power(double shape, double scale, double t) =>
        (new GammaDistribution(shape, scale).CharacteristicFunction(t) - Complex.Pow(new(1, -scale * t), -shape)).Magnitude
            .Should().BeLessThan(1e-14);

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(0.02)]
    [InlineData(0.9)]
    [InlineData(1)]
    [InlineData(7.5)]
    [InlineData(1e9)]
    [InlineData(1e20)]
    public void Draws_follow_the_CDF(double shape) =>
        LawChecks.SamplersFollowTheCdf(new GammaDistribution(shape, 3), count: 100_003);
}
