using CsCheck;
using OpRisk.Distributions;
using OpRisk.Tests.Capital;

namespace OpRisk.Tests.Distributions;

public class TrendTests
{
    private static readonly int[] DanishBuilding = [151, 164, 168, 138, 149, 191, 223, 213, 187, 208, 198];

    [Fact]
    public void The_Danish_building_trend_is_that_of_the_reference()
    {
        foreach (TrendFit fit in new[] { new TrendFrequency().Fit(
            DanishBuilding), new TrendRule().Fit(DanishBuilding) })
        {
            fit.FollowsTrend.Should().BeTrue();
            fit.Model.Mean.Should().BeRelativelyClose(221.6466312465, 1e-9);
            fit.Model.Should().BeOfType<NegativeBinomialFrequency>().Which.Size
                .Should().BeRelativelyClose(189.2014101532, 1e-6);
            fit.ConstantRate.Should().Be(1990.0 / 11);
            fit.Growth.Should().BeApproximately(Math.Exp(0.03485970387875) - 1, 1e-9);
            fit.PValue.Should().BeApproximately(0.01120183738179, 1e-9);
            fit.TrendRateStandardError.Should().BeApproximately(10.20504502572 * Math.Sqrt(2.383959910009), 1e-6);
        }

        TrendRule.WarningForConstantRate(DanishBuilding, [])!.ToString()
            .Should().Match("trend: *rise by 3.5%*180.9*221.6*");
    }

    [Fact]
    public void A_part_year_has_its_own_length_and_midpoint()
    {
        // The rate is 100·16^t at the midpoints 0.5, 1.5 and 2.25; next year's is at 3.
        TrendFit fit = new TrendFrequency().Fit([400, 6400, 25_600], [1, 1, 0.5]);
        fit.Model.Mean.Should().BeRelativelyClose(409_600, 1e-9);
    }

    [Fact]
    public void Next_year_takes_its_own_volume_and_covariates()
    {
        // The count is 10 × volume × 2^storms.
        var estimator =
            new TrendFrequency { Volumes = [1, 2, 2, 3, 5, 4], Covariates = [new("storms", [0, 1, 0, 2, 1, 3])] };
        TrendFit fit = estimator.Fit([10, 40, 20, 120, 100]);
        fit.Model.Mean.Should().BeRelativelyClose(320, 1e-9);
        fit.Warnings.Codes().Should().Equal(WarningCodes.CovariateOutOfRange);
        estimator.Invoking(each => each.Fit([10, 40, 20, 120, 100, 5])).Should().Throw<ArgumentException>()
            .WithMessage("*'Volumes' has 6 values, but needs 7*");
    }

    [Theory]
    [InlineData(new[] { 5, 1, 2, 0, 3, 1, 3, 3, 3, 3, 2 })]
    [InlineData(new[] { 0, 40, 3, 55, 9, 70, 2, 31 })]
    [InlineData(new[] { 7, 7, 7, 7, 7, 7, 7 })]
    [InlineData(new[] { 0, 0, 0, 0, 0, 0, 0, 1, 2, 5 })]
    [InlineData(new[] { 0, 0, 0, 0, 3 })]
    [InlineData(new[] { 90, 0, 0, 0, 0 })]
    [InlineData(new[] { 0, 0, 0 })]
    [InlineData(new[] { 10, 90 })]
    [InlineData(new[] { 50 })]
    public void Without_a_trend_or_enough_events_the_rule_is_the_dispersion_rule(int[] counts)
    {
        TrendFit fit = new TrendRule().Fit(counts);
        fit.FollowsTrend.Should().BeFalse();
        fit.Model.ToString().Should().Be(new DispersionRule().Fit(counts).Model.ToString());
        TrendRule.WarningForConstantRate(counts, []).Should().BeNull();
    }

    [Theory]
    [InlineData(new[] { 0, 0, 0, 0, 0, 0, 50, 52, 48, 50 })]
    [InlineData(new[] { 0, 0, 0, 0, 0, 9, 50, 52, 48, 50 })]
    [InlineData(new[] { 0, 0, 0, 0, 0, 0, 0, 0, 4, 50 })]
    [InlineData(new[] { 0, 0, 0, 0, 0, 0, 0, 0, 0, 50 })]
    public void A_cell_that_began_recording_late_gets_its_rate_since(int[] counts)
    {
        TrendFit fit = new TrendRule().Fit(counts);
        fit.Model.Mean.Should().Be(50);
        fit.ConstantRate.Should().Be(counts.Average());
        fit.Warnings.Codes().Should().Equal(WarningCodes.LateStart);
    }

    [Fact]
    public void A_step_is_not_extrapolated_far_beyond_the_busiest_year()
    {
        TrendFit fit = new TrendRule().Fit([1, 0, 0, 1, 0, 0, 2, 50, 52, 48]);
        fit.TrendRate.Should().BeGreaterThan(100);
        fit.Model.Mean.Should().Be(78);
    }

    [Fact]
    public void A_limited_rate_keeps_the_relative_error_of_the_trend()
    {
        // Quasi-Poisson regression in numpy gives the forecast this standard error, relative to itself.
        TrendFit fit = new TrendRule().Fit([1, 0, 0, 1, 0, 0, 2, 50, 52, 48]);
        fit.Parameters[0].StandardError.Should().BeApproximately(78 * 0.4283377, 1e-4);
    }

    [Fact]
    public void A_fall_is_followed_only_on_strong_evidence_and_never_into_empty_years()
    {
        new TrendRule().Fit([160, 80, 40, 20, 10]).Model.Mean.Should().BeRelativelyClose(70.0 / 3 / 1.5, 1e-12);
        new TrendRule().Fit([1000, 900, 810, 729]).Model.Mean.Should().BeRelativelyClose(656.1, 1e-9);
        foreach (int[] counts in new[] { [.. DanishBuilding.Reverse()], new[] { 50, 50, 50, 40, 30, 20, 0, 0, 0, 0 } })
        {
            TrendFit fit = new TrendRule().Fit(counts);
            fit.Model.Mean.Should().Be(counts.Average());
            fit.Warnings.Codes().Should().Equal(WarningCodes.Trend);
        }
    }

    [Fact]
    public void The_rule_never_throws_and_stays_near_the_counts() =>
        Gen.Select(
            Gen.OneOf(Gen.Const(0), Gen.Int[0, 3], Property.LogUniform(1, 1e6).Select(x => (int)x)).Array[1, 12],
            Gen.OneOf(Gen.Const(1.0), Property.LogUniform(1 / 366.0, 1)), Gen.Int[0, 2])
            .ForAll(
                input =>
                {
                    (int[] drawn, double last, int order) = input;
                    int[] counts =
                        [.. order == 0 ? drawn : order == 1 ? drawn.Order() : drawn.OrderDescending().AsEnumerable()];
                    double[] years = [.. counts.Skip(1).Select(_ => 1.0), last];
                    TrendFit fit = new TrendRule().Fit(counts, years);
                    fit.Model.Mean.Should().BeLessThanOrEqualTo(Math.Max(fit.ConstantRate, 3.0 * counts.Max()));
                    (fit.Model.Mean > 0).Should().Be(counts.Max() > 0);
                    fit.FittedCounts.Should().HaveSameCount(counts);
                },
                cases: 2000);
}
