using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

public class TruncatedMaximumLikelihoodTests
{
    private static readonly double[] Danish = TestData.Column("danish-fire.csv", "total");

    // Expected values: scipy's densities, maximised by Nelder-Mead; the standard error is that of the first parameter.
    [Theory]
    [InlineData(SeverityFamily.LogNormal, double.PositiveInfinity, -3342.620343952, 1.4572, -4.62377, 2.184357)]
    [InlineData(SeverityFamily.LogNormal, 10, -2524.325699328, 0.26404, -0.5782031, 1.109104)]
    [InlineData(SeverityFamily.Weibull, 10, -2525.039978508, 0.062906, 0.4536548, 0.1493437)]
    [InlineData(SeverityFamily.Gamma, 3, -818.605235391, 0.58862, 1.745637, 0.6375507)]
    [InlineData(SeverityFamily.Burr, double.PositiveInfinity, -3332.549075662, 1.2468, 4.588347, 0.311604, 0.915016)]
    public void Fits_to_the_Danish_losses_match_scipy_in_any_unit(
        SeverityFamily family, double upper, double logLikelihood, double error, params double[] parameters)
    {
        double[] losses = [.. Danish.Where(loss => loss <= upper)];
        LikelihoodFit<IDistribution> fit =
            new TruncatedMaximumLikelihood(family) { Lower = 1, Upper = upper }.Fit(losses);

        fit.Warnings.Should().BeEmpty();
        fit.LogLikelihood.Should().BeRelativelyClose(logLikelihood, 1e-11);
        fit.Parameters.Select(p => p.Value).Should().Equal(parameters, (a, b) => Math.Abs((a / b) - 1) < 1e-5);
        fit.Parameters[0].StandardError!.Value.Should().BeRelativelyClose(error, 2e-3);

        IDistribution inUnits = new TruncatedMaximumLikelihood(family) { Lower = 1e6, Upper = 1e6 * upper }
            .Fit([.. losses.Select(loss => 1e6 * loss)]).Model;
        inUnits.Survival(2e6).Should().BeRelativelyClose(fit.Model.Survival(2), 1e-5);
    }

    [Fact]
    public void The_collection_threshold_is_allowed_for()
    {
        LikelihoodFit<IDistribution> fit =
            new TruncatedMaximumLikelihood(SeverityFamily.Exponential) { Lower = 10 }.Fit([11, 12, 13, 14, 15]);
        fit.Model.Mean.Should().BeRelativelyClose(3, 1e-8);
        fit.Parameter("Scale").StandardError!.Value.Should().BeRelativelyClose(3 / Math.Sqrt(5), 1e-5);
    }

    [Theory]
    [InlineData(SeverityFamily.LogNormal)]
    [InlineData(SeverityFamily.Weibull)]
    [InlineData(SeverityFamily.Gamma)]
    public void A_family_that_cannot_be_heavy_enough_says_so(SeverityFamily family)
    {
        // The logarithms are more spread than exponential ones, which is the limit of all three families.
        double[] losses =
            [.. Enumerable.Range(1, 200).Select(i => Math.Exp(new GpdDistribution(0, 0.5, 0.3).InverseSurvival(i / 201.0)))];
        new TruncatedMaximumLikelihood(family) { Lower = 1 }.Fit(losses).Warnings
            .Should().ContainSingle().Which.Code.Should().Be(WarningCodes.OnBound);
    }

    // Expected values: the roots of the profile scores, in 40 digits by mpmath.
    [Theory]
    [InlineData(SeverityFamily.LogNormal, 400, -4591.5079525727, -133.65723, 10.771259)]
    [InlineData(SeverityFamily.LogNormal, 1000, -11479.717133309, -309.63998, 16.025672)]
    [InlineData(SeverityFamily.Weibull, 100, -1147.3951352952, 0.023248365)]
    [InlineData(SeverityFamily.Weibull, 400, -4591.5078190011, 0.0069729473)]
    public void A_maximum_close_to_the_Pareto_limit_is_found(
        SeverityFamily family, int count, double logLikelihood, params double[] parameters)
    {
        var estimator = new TruncatedMaximumLikelihood(family) { Lower = 20_000 };
        LikelihoodFit<IDistribution> fit = estimator.Fit(ParetoQuantiles(count));

        fit.Converged.Should().BeTrue();
        fit.Warnings.Should().NotContain(warning => warning.Code == WarningCodes.OnBound);
        fit.LogLikelihood.Should().BeRelativelyClose(logLikelihood, 1e-12);
        foreach ((ParameterEstimate found, double expected) in fit.Parameters.Zip(parameters))
            found.Value.Should().BeRelativelyClose(expected, 2e-4);
    }

    [Theory]
    [InlineData(SeverityFamily.LogNormal)]
    [InlineData(SeverityFamily.Weibull)]
    public void A_fit_close_to_the_Pareto_limit_can_be_aggregated(SeverityFamily family)
    {
        IDistribution all = new TruncatedMaximumLikelihood(family) { Lower = 20_000 }.Fit(ParetoQuantiles(400)).Model;
        var recorded = new TruncatedDistribution(all, 20_000);
        var frequency = new PoissonFrequency(40);

        recorded.Survival(recorded.InverseSurvival(1e-9)).Should().BeRelativelyClose(1e-9, 1e-9);
        recorded.InverseSurvival(0.5).Should().BeRelativelyClose(20_000 * Math.Pow(2, 0.8), 0.01);
        // With so heavy a tail, the year's quantile is that of its largest loss plus the mean of the rest.
        double expected = recorded.InverseSurvival(0.001 / 40) + (40 * recorded.Mean);
        new FftAggregator().Aggregate(frequency, recorded).ValueAtRisk(0.999)
            .Should().BeRelativelyClose(expected, 0.01);
    }

    [Fact]
    public void A_maximum_that_no_double_can_hold_leaves_the_fit_on_its_bound() =>
        // By mpmath, the scale there is 6.5e-825.
        new TruncatedMaximumLikelihood(SeverityFamily.Weibull) { Lower = 20_000 }.Fit(ParetoQuantiles(1000)).Warnings
            .Should().ContainSingle().Which.Code.Should().Be(WarningCodes.OnBound);

    [Fact]
    public void A_loss_outside_the_interval_is_named() =>
        FluentActions.Invoking(() => new TruncatedMaximumLikelihood(SeverityFamily.Gamma) { Lower = 10 }.Fit([11, 9, 13, 14]))
            .Should().Throw<ArgumentException>().WithMessage("sample[1] is 9*");

    private static double[] ParetoQuantiles(int count) =>
        [.. Enumerable.Range(0, count).Select(i => 20_000 * Math.Pow(1 - ((i + 0.5) / count), -0.8))];
}
