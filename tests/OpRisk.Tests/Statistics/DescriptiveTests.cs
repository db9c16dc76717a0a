using CsCheck;
using OpRisk.Distributions;
using OpRisk.Statistics;
using OpRisk.Tests.Distributions;

namespace OpRisk.Tests.Statistics;

public class DescriptiveTests
{
    private static readonly NormalDistribution Normal = new(0, 1);

    [Theory]
    [InlineData(1)]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    public void The_Danish_summary_matches_scipy_in_any_unit(double unit)
    {
        var summary = SampleSummary.Of([.. LawTables.Danish.Select(x => x * unit)]);
        double[] ours =
            [summary.Mean, summary.StandardDeviation, summary.Minimum, summary.LowerQuartile, summary.Median,
                summary.UpperQuartile, summary.Maximum, summary.Mode!.Value];
        foreach ((double actual, double expected) in ours.Zip(
            [3.385088303645593, 8.507452037066512, 1, 1.321119, 1.778154, 2.9670235, 263.250366, 1]))
            actual.Should().BeRelativelyClose(expected * unit, 1e-14);
        summary.Skewness!.Value.Should().BeRelativelyClose(18.762816607416536, 1e-13);
        summary.ExcessKurtosis!.Value.Should().BeRelativelyClose(483.7643408941691, 1e-13);
    }

    [Fact]
    public void A_large_offset_costs_no_digits()
    {
        SampleSummary near = SampleSummary.Of([0, 1, 1, 5]), far = SampleSummary.Of([4e15, 4e15 + 1, 4e15 + 1, 4e15 + 5]);
        (near.Sum, near.InterquartileRange).Should().Be((7, 1.25));
        far.Variance.Should().BeRelativelyClose(59.0 / 12, 1e-15);
        far.Skewness!.Value.Should().BeRelativelyClose(near.Skewness!.Value, 1e-14);
        far.ExcessKurtosis!.Value.Should().BeRelativelyClose(near.ExcessKurtosis!.Value, 1e-14);
    }

    [Fact]
    public void What_does_not_exist_is_null()
    {
        SampleSummary constant = SampleSummary.Of([0.1, 0.1, 0.1, 0.1, 0.1]), pair = SampleSummary.Of([-1, 1]);
        (constant.Mean, constant.StandardDeviation, constant.Skewness, constant.ExcessKurtosis).Should().Be((0.1, 0, null, null));
        (pair.Skewness, pair.Mode, pair.CoefficientOfVariation).Should().Be((null, null, null));
    }

    [Fact]
    public void The_bounds_match_the_paper()
    {
        var entry = LawTables.Entry("paper-moments");
        double mean = entry.Number("mean"), deviation = entry.Number("sd");
        MomentBounds.Chebyshev(mean, deviation, 0.999).Should().BeRelativelyClose(entry.Number("chebyshev_upper_0_999"), 1e-9);
        MomentBounds.Cantelli(mean, deviation, 0.999).Should().BeRelativelyClose(entry.Number("cantelli_upper_0_999"), 1e-9);
        ConfidenceInterval interval = MomentBounds.ChebyshevInterval(mean, deviation, 1 - (1.0 / (32 * 32)));
        interval.Lower.Should().BeRelativelyClose(entry["k32"]!.Number("lower_as_printed"), 1e-9);
        interval.Upper.Should().BeRelativelyClose(entry["k32"]!.Number("upper"), 1e-9);
        FluentActions.Invoking(() => MomentBounds.Cantelli(0, double.PositiveInfinity, 0.9))
            .Should().Throw<ArgumentException>().WithParameterName("standardDeviation");
        FluentActions.Invoking(() => MomentBounds.ChebyshevInterval(0, 1, 1))
            .Should().Throw<ArgumentException>().WithParameterName("confidence");
    }

    [Fact]
    public void The_box_plot_matches_R()
    {
        var box = BoxPlot.Of(LawTables.Danish);
        (box.LowerWhisker, box.Median, box.UpperWhisker, box.Outliers.Count).Should().Be((1, 1.778154, 5.424253, 226));
        BoxPlot.Of([100, 1, 2, 3, -100]).Outliers.Should().Equal(-100, 100);
        BoxPlot.Of([7]).UpperWhisker.Should().Be(7);
    }

    [Fact]
    public void Histograms_match_numpy()
    {
        SampleHistogram.Linear(LawTables.Danish, 5).Bins.Select(bin => bin.Count).Should().Equal(2161, 3, 2, 0, 1);
        SampleHistogram.Logarithmic(LawTables.Danish, 6).Bins.Select(bin => bin.Count).Should().Equal(1506, 491, 115, 45, 7, 3);
        SampleHistogram.Linear([0, 1, 2, 4], 2).Bins
            .Should().Equal(new HistogramBin(0, 2, 2, 0.25), new HistogramBin(2, 4, 2, 0.25));
        SampleHistogram.Linear(LawTables.Danish).Bins.Should().HaveCount(200);
        FluentActions.Invoking(() => SampleHistogram.Linear([1, 2], int.MaxValue))
            .Should().Throw<ArgumentException>().WithParameterName("binCount");
        FluentActions.Invoking(() => SampleHistogram.Logarithmic([1, 0]))
            .Should().Throw<ArgumentException>().WithMessage("sample[1]*");
    }

    [Fact]
    public void Plot_points_stand_at_the_middle_of_each_step()
    {
        var uniform = new GpdDistribution(0, 8, -1);
        ProbabilityPlot.Quantiles([6, 2, 4, 1], uniform).Select(p => (Math.Round(p.Model, 12), p.Empirical))
            .Should().Equal((1, 1), (3, 2), (5, 4), (7, 6));
        ProbabilityPlot.Probabilities([6, 2], uniform).Select(p => (Math.Round(p.Model, 12), p.Empirical))
            .Should().Equal((0.25, 0.25), (0.75, 0.75));
    }

    [Fact]
    public void Thinning_keeps_the_extremes_and_repeats_no_point()
    {
        double[] sample = [.. Enumerable.Range(0, 100_000).Select(i => (double)i)];
        double[] kept = [.. ProbabilityPlot.Quantiles(sample, Normal, maxPoints: 500).Select(point => point.Empirical)];
        kept.Should().HaveCount(500).And.OnlyHaveUniqueItems().And.BeInAscendingOrder().And.StartWith(sample[..15]).And.EndWith(
            sample[^15..]);
    }

    [Fact]
    public void Extreme_samples_give_no_NaN_and_lose_no_value() =>
        Gen.OneOf(-1.7e308, -1, 0, double.Epsilon, 1e-300, 1, 1 + 2e-16, 1e300, 1.7e308).Array[2, 9].ForAll(sample =>
        {
            var summary = SampleSummary.Of(sample);
            summary.Mean.Should().BeInRange(sample.Min(), sample.Max());
            new[] { summary.StandardDeviation, summary.Skewness ?? 0, summary.ExcessKurtosis ?? 0 }.Should().NotContain(
                double.NaN);
            var box = BoxPlot.Of(sample);
            new[] { box.LowerWhisker, box.LowerQuartile, box.Median, box.UpperQuartile, box.UpperWhisker }
                .Should().BeInAscendingOrder().And.NotContain(double.NaN);
            GoodnessOfFitKnownLaw.Test(sample, Normal).AndersonDarling.PValue.Should().BeInRange(0, 1);
            if (sample.Distinct().Count() == 1) return;
            var bins = (sample.Min() > 0 ? SampleHistogram.Logarithmic(sample) : SampleHistogram.Linear(sample)).Bins;
            bins.Sum(bin => bin.Count).Should().Be(sample.Length);
            bins.Should().OnlyContain(bin => bin.Lower < bin.Upper && bin.Density >= 0);
        }, cases: 1000);

    [Fact]
    public void Bad_samples_are_refused_by_every_entry_point()
    {
        Action<double[]>[] calls =
        [
            x => SampleSummary.Of(x), x => BoxPlot.Of(x), x => SampleHistogram.Linear(x), x => SampleHistogram.Logarithmic(x),
            x => ProbabilityPlot.Quantiles(x, Normal), x => ProbabilityPlot.Probabilities(x, Normal), x =>
                GoodnessOfFitKnownLaw.Test(x, Normal),
            x => new GoodnessOfFitBootstrap().Test(x, new NormalMaximumLikelihood()),
        ];
        double[][] samples = [null!, [], [1, 2, double.NaN], [1, double.NegativeInfinity]];
        foreach (Action<double[]> call in calls)
        {
            foreach (double[] sample in samples)
                call.Invoking(c => c(sample)).Should().Throw<ArgumentException>().WithParameterName("sample");
        }
    }
}
