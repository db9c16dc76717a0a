using CsCheck;
using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

// The tabulated values come from mpmath, at 120 digits or more.
public class ExtremeValueLawTests
{
    [Theory]
    [InlineData(0, 40, 1.0, 4.248354255291589e-18, -40.0)]
    [InlineData(0, -6, 6.210136486566067e-176, 1.0, -397.4287934927351)]
    [InlineData(1e-12, 1, 0.692200627555219, 0.30779937244478095, -1.3678794411721262)]
    [InlineData(-1e-12, -2, 0.0006179789893402261, 0.9993820210106598, -5.389056098919872)]
    [InlineData(1e-300, 3, 0.9514319929004534, 0.04856800709954659, -3.049787068367864)]
    [InlineData(1e-05, 30, 0.999999999999906, 9.399818702473369e-14, -29.99580085480664)]
    [InlineData(0.5, 1000000000000.0, 1.0, 3.999999999984e-24, -80.81362180611181)]
    [InlineData(0.5, -1.9, 1.9151695967153665e-174, 1.0, -391.0128031793373)]
    [InlineData(-0.3, 3.3, 0.9999997845565542, 2.1544344579525221e-07, -10.745397316082329)]
    [InlineData(-1.5, 0.5, 0.6724347064556331, 0.3275652935443669, 0.065247857381247)]
    [InlineData(3, 1e+100, 1.0, 3.2182979486854324e-34, -308.47616211743025)]
    public void The_Gev_keeps_its_digits_through_zero_shape_and_in_both_tails(
        double shape, double x, double cdf, double survival, double densityLn) =>
        Matches(new GevDistribution(0, 1, shape), x, cdf, survival, densityLn);

    [Theory]
    [InlineData(1e-12, 1, 0.6321205588283737, 0.36787944117162624, -1.0000000000005)]
    [InlineData(0, 700, 1.0, 9.85967654375977e-305, -700.0)]
    [InlineData(-1e-09, 1e-20, 1e-20, 1.0, -9.99999999e-21)]
    [InlineData(0.5, 2000000000000.0, 1.0, 9.99999999998e-25, -82.89306334778864)]
    [InlineData(-0.3, 3.3, 0.999999784556531, 2.154434690031947e-07, -10.74539710063886)]
    [InlineData(-1.5, 0.5, 0.6031497370079502, 0.3968502629920499, 0.4620981203732969)]
    [InlineData(3, 1e+300, 1.0, 6.933612743506347e-101, -922.4988535825091)]
    public void The_Gpd_keeps_its_digits_through_zero_shape_and_in_both_tails(
        double shape, double x, double cdf, double survival, double densityLn) =>
        Matches(new GpdDistribution(0, 1, shape), x, cdf, survival, densityLn);

    [Fact]
    public void The_hard_cases_are_right()
    {
        new GevDistribution(0, 1, 0).Survival(40).Should().BeRelativelyClose(4.248354255291589e-18, 1e-15);
        new GpdDistribution(0, 1, 1e-12).Survival(1).Should().BeRelativelyClose(0.3678794411716263, 1e-15);
        new GevDistribution(0, 1, 0.5).InverseCumulativeDistribution(0.999).Should().BeRelativelyClose(61.22973720093967, 1e-15);
    }

    [Theory]
    [InlineData(0, 0.5772156649015329, 1.6449340668482264)]
    [InlineData(1e-09, 0.5772156658905888, 1.6449340711513036)]
    [InlineData(-1e-05, 0.5772057744323265, 1.6448910372477483)]
    [InlineData(0.06, 0.6400515509327322, 1.9518899443129485)]
    [InlineData(0.099, 0.6850837964261007, 2.2185127345714166)]
    [InlineData(0.11, 0.6984607529992116, 2.3063294124104314)]
    [InlineData(0.19, 0.8062135054276391, 3.1914891179566944)]
    [InlineData(0.21, 0.8364526245086299, 3.50942098994342)]
    [InlineData(0.45, 1.369165041630167, 34.082222452736296)]
    [InlineData(-0.15, 0.4463937926167891, 1.1957918748604837)]
    [InlineData(-0.5, 0.22754614909448398, 0.8584073464102068)]
    [InlineData(-3, -1.6666666666666667, 76.0)]
    public void The_Gev_moments_do_not_cancel(double shape, double mean, double variance)
    {
        var law = new GevDistribution(0, 3, shape);
        law.Mean.Should().BeRelativelyClose(3 * mean, 1e-13);
        law.Variance.Should().BeRelativelyClose(9 * variance, 1e-12);
    }

    [Theory]
    [InlineData(0, 0.99, 5.602663210118234)]
    [InlineData(1e-09, 0.999, 7.907505241270869)]
    [InlineData(0.5, 0.999, 124.48056363583302)]
    [InlineData(0.95, 0.5, 39.13253842332311)]
    [InlineData(-0.3, 0.9, 2.0369495360579895)]
    [InlineData(-1, 0.2, 0.4023594781085251)]
    [InlineData(0.3, 0.01, 1.017043762792244)]
    [InlineData(0, 1e-09, 0.5772156685561293)]
    [InlineData(-3, 0.05, -0.40732343095804263)]
    [InlineData(-3, 0.99, 0.3333332489901877)]
    [InlineData(-30, 1e-05, -1.3125496602655207e+25)]
    [InlineData(0.2, 0.999999999999, 1564.9359656916897)]
    public void The_Gev_shortfall_matches_the_incomplete_gamma_function(double shape, double level, double expected) =>
        new GevDistribution(0, 1, shape).ExpectedShortfall(level).Should().BeRelativelyClose(expected, 1e-13);

    [Fact]
    public void Moments_that_diverge_are_infinite()
    {
        double[] divergent =
        [
            new GevDistribution(0, 1, 1).Mean, new GevDistribution(0, 1, 0.5).Variance,
            new GevDistribution(0, 1, 1.5).ExpectedShortfall(0.9),
            new GpdDistribution(0, 1, 1).Mean, new GpdDistribution(0, 1, 0.5).Variance,
            new GpdDistribution(0, 1, 1.5).ExpectedShortfall(0.9),
        ];
        divergent.Should().AllBeEquivalentTo(double.PositiveInfinity);

        // At ξ = ¼: mean u + σ/(1 − ξ), variance σ²/((1 − ξ)²(1 − 2ξ)), and a quantile at 15/16 of u + 4σ.
        var law = new GpdDistribution(1, 3, 0.25);
        law.Mean.Should().Be(5);
        law.Variance.Should().BeRelativelyClose(32, 1e-15);
        law.ExpectedShortfall(15.0 / 16).Should().BeRelativelyClose(21, 1e-15);
    }

    [Fact]
    public void Outside_the_support_the_density_is_zero_and_the_quantiles_reach_its_ends()
    {
        (IDistribution Law, double Low, double High)[] cases =
        [
            (new GevDistribution(1, 2, 0.5), -3, double.PositiveInfinity),
            (new GevDistribution(1, 2, -0.5), double.NegativeInfinity, 5),
            (new GevDistribution(1, 2, 0), double.NegativeInfinity, double.PositiveInfinity),
            (new GpdDistribution(1, 2, -0.5), 1, 5),
        ];
        foreach ((IDistribution law, double low, double high) in cases)
        {
            (law.InverseCumulativeDistribution(0), law.InverseCumulativeDistribution(1)).Should().Be((low, high));
            (law.InverseSurvival(1), law.InverseSurvival(0)).Should().Be((low, high));
            (law.Density(low - 1), law.CumulativeDistribution(low - 1), law.Survival(low - 1)).Should().Be((0, 0, 1));
            (law.Density(high + 1), law.CumulativeDistribution(high + 1), law.Survival(high + 1)).Should().Be((0, 1, 0));
        }

        new GevDistribution(1, 2, -1).Density(3).Should().Be(0.5);
        new GpdDistribution(1, 2, -1).Density(3).Should().Be(0.5);
    }

    [Fact]
    public void Quantiles_round_trip() =>
        Gen.Select(Gen.Double[-0.5, 2], Property.LogUniform(1e-6, 0.5), Property.LogUniform(1e-9, 1e12)).ForAll(c =>
        {
            LawChecks.QuantilesRoundTrip(new GevDistribution(0, c.Item3, c.Item1), c.Item2, 1e-11);
            LawChecks.QuantilesRoundTrip(new GpdDistribution(0, c.Item3, c.Item1), c.Item2, 1e-11);
        });

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(-0.7)]
    [InlineData(0)]
    [InlineData(1.2)]
    public void The_samplers_follow_their_laws(double shape)
    {
        LawChecks.SamplersFollowTheCdf(new GevDistribution(5, 2, shape));
        LawChecks.SamplersFollowTheCdf(new GpdDistribution(5, 2, shape));
    }

    [Fact]
    public void Poisson_many_Gpd_losses_have_a_Gev_maximum_and_back() =>
        Gen.Select(Gen.Double[-0.9, 2], Property.LogUniform(0.1, 100), Gen.Double[0.05, 0.99]).ForAll(c =>
        {
            (double shape, double rate, double probability) = c;
            var losses = new GpdDistribution(10, 7, shape);
            GevDistribution maxima = losses.ToGev(rate);
            double x = losses.InverseCumulativeDistribution(probability);

            maxima.CumulativeDistribution(x).Should().BeRelativelyClose(Math.Exp(-rate * (1 - probability)), 1e-9);
            maxima.ExceedanceRate(10).Should().BeRelativelyClose(rate, 1e-10);
            maxima.ToGpd(10).Scale.Should().BeRelativelyClose(7, 1e-10);
            maxima.MaximumOf(3).CumulativeDistribution(x)
                .Should().BeRelativelyClose(Math.Pow(maxima.CumulativeDistribution(x), 3), 1e-8);
        });

    [Fact]
    public void A_threshold_outside_the_support_has_no_excess_law() =>
        new GevDistribution(0, 1, -0.5).Invoking(law => law.ToGpd(2))
            .Should().Throw<ArgumentException>().WithMessage("threshold*support*");

    private static void Matches(IDistribution law, double x, double cdf, double survival, double densityLn)
    {
        law.CumulativeDistribution(x).Should().BeRelativelyClose(cdf, 1e-12);
        law.Survival(x).Should().BeRelativelyClose(survival, 1e-13);
        law.DensityLn(x).Should().BeRelativelyClose(densityLn, 1e-14);
        LogTails tails = ((ILogTails)law).TailsLn(x);
        (cdf < survival ? tails.Lower : tails.Upper).Should().BeRelativelyClose(Math.Log(Math.Min(cdf, survival)), 1e-14);
    }
}
