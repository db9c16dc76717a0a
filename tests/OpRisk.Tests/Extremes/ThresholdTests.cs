using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Extremes;

public class ThresholdTests
{
    [Fact]
    public void The_mean_excess_matches_the_reference_and_a_plain_loop()
    {
        double[] losses = TailData.Danish;
        IReadOnlyList<MeanExcessPoint> given = ThresholdDiagnostics.MeanExcessAt(losses, [20, 10, -5]);
        IReadOnlyList<MeanExcessPoint> spaced = ThresholdDiagnostics.MeanExcess(losses);

        given[0].MeanExcess.Should().BeRelativelyClose(TailData.Entry("gpd-ml-danish-u20").Number("meanExcess"), 1e-10);
        given[1].MeanExcess.Should().BeRelativelyClose(TailData.Entry("gpd-ml-danish-u10").Number("meanExcess"), 1e-10);
        spaced.Select(point => point.Threshold)
            .Should().BeInAscendingOrder().And.OnlyHaveUniqueItems().And.HaveCountGreaterThan(150);
        (spaced[0].Threshold, spaced[^1].Exceedances).Should().Be((losses.Min(), 5));
        foreach (MeanExcessPoint point in given.Concat(spaced))
        {
            double[] excesses = [.. losses.Where(x => x > point.Threshold).Select(x => x - point.Threshold)];
            double mean = excesses.Average();
            double error = Math.Sqrt(excesses.Sum(y => (y - mean) * (y - mean)) / (excesses.Length - 1) / excesses.Length);
            point.Exceedances.Should().Be(excesses.Length);
            point.MeanExcess.Should().BeRelativelyClose(mean, 1e-12);
            point.Interval().Upper.Should().BeRelativelyClose(mean + (1.959963984540054 * error), 1e-12);
        }
    }

    [Fact]
    public void The_modified_scale_and_its_error_follow_from_the_reference_fit()
    {
        var expected = TailData.Entry("gpd-ml-danish-u10");
        StabilityPoint point = ThresholdDiagnostics.ParameterStabilityAt(TailData.Danish, [5, 10])[1];
        double variance = Math.Pow(expected.Number("scaleSe"), 2) - (20 * expected.Number("scaleShapeCovariance"))
            + Math.Pow(10 * expected.Number("shapeSe"), 2);

        (point.Threshold, point.Exceedances).Should().Be((10, 109));
        point.Shape.StandardError!.Value.Should().BeRelativelyClose(expected.Number("shapeSe"), 1e-9);
        point.ModifiedScale.Value.Should().BeRelativelyClose(expected.Number("scale") - (10 * expected.Number("shape")), 1e-9);
        point.ModifiedScale.StandardError!.Value.Should().BeRelativelyClose(Math.Sqrt(variance), 1e-9);
    }

    [Fact]
    public void The_stability_plot_runs_from_the_median_to_25_exceedances_on_any_number_of_threads()
    {
        IReadOnlyList<StabilityPoint> points =
            ThresholdDiagnostics.ParameterStability(TailData.Danish, execution: new() { MaxDegreeOfParallelism = 5 });

        (points.Count, points[0].Exceedances, points[^1].Exceedances).Should().Be((30, 1083, 25));
        points.Select(p => p.Shape).Should().Equal(
            ThresholdDiagnostics.ParameterStability(TailData.Danish, execution: TailData.OneThread).Select(p => p.Shape));
    }

    [Fact]
    public void A_given_threshold_with_nothing_above_it_is_named() =>
        FluentActions.Invoking(() => ThresholdDiagnostics.MeanExcessAt(TailData.Danish, [10, 500]))
            .Should().Throw<ArgumentException>().WithMessage("thresholds[1] is 500*exceedances*");

    [Fact]
    public void The_simple_rules_take_what_they_are_told()
    {
        double[] ranks = [.. Enumerable.Range(1, 100).Select(i => 1e4 / i)];

        new FixedThreshold(10).Choose(TailData.Danish).Fit.Exceedances.Should().Be(109);
        // In doubles, 0.29 × 100 falls just short of 29.
        new TopShareRule(0.29).Choose(ranks)
            .Should().Match<ThresholdChoice>(c => c.Threshold == 1e4 / 30 && c.Fit.Exceedances == 29);
    }

    [Fact]
    public void The_stability_rule_finds_a_tail_that_starts_late()
    {
        double[] losses =
        [
            .. TailData.Draw(new GpdDistribution(0, 10, -1), 96_000, seed: 1),
            .. TailData.Draw(new GpdDistribution(10, 5, 0.5), 4000, seed: 2),
        ];
        ThresholdChoice choice = new StabilityRule().Choose(losses);

        choice.Fit.Exceedances.Should().Be(3000);
        choice.Candidates.Select(candidate => candidate.IsStable)
            .Should().Equal(true, true, true, false, false, false, false, false);
        new StabilityRule { Shares = [0.04, 0.01, 0.5] }.Choose(losses).Fit.Exceedances.Should().Be(4000);
        new StabilityRule { Tolerance = 1e3 }.Choose(losses).Fit.Exceedances.Should().Be(20_000);
    }

    [Fact]
    public void The_stability_rule_drops_repeats_and_does_not_depend_on_unit_or_order()
    {
        double[] rounded = [.. TailData.Danish.Select(x => 5 * Math.Ceiling(x / 5))];
        ThresholdChoice choice = new StabilityRule().Choose(rounded);
        ThresholdChoice scaled = new StabilityRule().Choose([.. rounded.Reverse().Select(x => x * 1e6)]);

        choice.Candidates.Select(candidate => candidate.Exceedances).Should().OnlyHaveUniqueItems().And.HaveCountLessThan(7);
        (scaled.Threshold, scaled.Fit.Model.Shape).Should().Be((1e6 * choice.Threshold, choice.Fit.Model.Shape));
    }

    [Fact]
    public void With_no_candidate_the_stability_rule_asks_for_a_threshold()
    {
        foreach (double[] sample in new[] { TailData.Danish[..124], TailData.Draw(new GpdDistribution(0, 1, -1), 5000, seed: 1) })
            new StabilityRule().Invoking(rule => rule.Choose(sample))
                .Should().Throw<ArgumentException>().WithMessage("*Give an explicit threshold*");
    }
}
