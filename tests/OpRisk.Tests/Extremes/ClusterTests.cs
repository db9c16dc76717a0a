using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Extremes;
using static OpRisk.Tests.Extremes.TailData;

namespace OpRisk.Tests.Extremes;

public class ClusterTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_index_the_clusters_and_their_fit_agree_with_evd(int index)
    {
        JsonNode evd = TestData.Reference("extremes.json")["clusters"]![index]!;
        (double[] series, double threshold) = (Losses((string)evd["data"]!), evd.Number("threshold"));
        var runs = ExtremalIndex.ByRuns(series, threshold, (int)evd["runLength"]!);
        GpdFit fit = runs.Clusters.FitPeaks();

        ExtremalIndex.ByIntervals(series, threshold).Value.Should().BeRelativelyClose(evd.Number("intervals"), 1e-12);
        runs.Value.Should().BeRelativelyClose(evd.Number("runs"), 1e-12);
        runs.Clusters.Maxima.Should().Equal(evd.Numbers("maxima")).And.Equal(runs.Clusters.Positions.Select(i => series[i]));
        fit.Model.Shape.Should().BeRelativelyClose(evd.Number("shape"), 1e-5);
        fit.Model.Scale.Should().BeRelativelyClose(evd.Number("scale"), 1e-5);
        fit.LogLikelihood.Should().BeInRange(evd.Number("logLikelihood") - 1e-10, evd.Number("logLikelihood") + 1e-6);
        fit.ReturnLevelInYears(100, evd.Number("years")).Should().BeRelativelyClose(evd.Number("level100"), 1e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_return_level_in_years_allows_for_the_rate_as_R_does(int index)
    {
        JsonNode r = TestData.Reference("extremes.json")["inYears"]![index]!;
        GpdFit fit = new GpdMaximumLikelihood(10).Fit(Danish);

        fit.ReturnLevelInYears(r.Number("period"), 11).Should().BeRelativelyClose(r.Numbers("level")[0], 1e-5);
        fit.ReturnLevelInYearsInterval(r.Number("period"), 11).ShouldMatch(r.Numbers("level")[1..], 1e-5);
    }

    [Fact]
    public void A_period_at_the_start_of_the_tail_has_an_interval_and_a_shorter_one_is_refused()
    {
        GpdFit fit = new GpdMaximumLikelihood(10).Fit(Danish);
        ConfidenceInterval interval = fit.ReturnLevelInYearsInterval(11.0 / 109, 11)!.Value;

        interval.Lower.Should().Be(10);
        interval.Upper.Should().BeInRange(11, 12, "the rate may be 20% higher, and the scale is 7");
        fit.Invoking(tail => tail.ReturnLevelInYears(0.1, 11)).Should().Throw<ArgumentException>()
            .WithMessage("*at least 0.1009*");
    }

    [Fact]
    public void Dated_losses_in_any_order_cluster_as_their_daily_series_does() =>
        Gen.Select(Gen.Int[0, 20].Array[5, 80], Gen.Int[0, 6]).ForAll(input =>
        {
            double[] series = [20.5, .. input.Item1.Select((x, i) => x + (i / 100.0))];
            int[] days = [.. Enumerable.Range(0, series.Length).Where(i => series[i] > 5).OrderBy(i => series[i])];
            var dated =
                Clusters.ByRuns([.. days.Select(DateOnly.MinValue.AddDays)], [.. days.Select(i => series[i])], 15, input.Item2);

            dated.Maxima.Should().Equal(Clusters.ByRuns(series, 15, input.Item2).Maxima);
        });

    [Fact]
    public void Losses_of_one_day_are_one_cluster()
    {
        DateOnly day = new(2020, 1, 1);
        Clusters.ByRuns([day, day.AddDays(1), day], [3, 4, 5], 1, runLength: 0).Maxima.Should().Equal(5, 4);
    }

    [Fact]
    public void No_exceedance_is_refused_and_one_cluster_is_flagged()
    {
        double[] series = [0, 0, 5, 6, 7, 6, 0, 0];
        FluentActions.Invoking(() => ExtremalIndex.ByIntervals(series, 7)).Should().Throw<ArgumentException>()
            .WithMessage("*no exceedance*");
        foreach (ExtremalIndex index in new[]
            { ExtremalIndex.ByIntervals(series, 1), ExtremalIndex.ByRuns(series, 1, 2), ExtremalIndex.ByIntervals(series, 6) })
        {
            index.Warnings.Should().ContainSingle().Which.Message.Should().Contain("a single cluster");
            index.Interval().Should().BeNull();
            index.Clusters.Invoking(clusters => clusters.FitPeaks()).Should().Throw<ArgumentException>()
                .WithMessage("*a single cluster*");
        }
    }

    [Fact]
    public void A_max_autoregressive_series_gives_its_index_its_shape_and_its_daily_VaR()
    {
        const double Theta = 0.25;
        var random = new Random(1);
        double[] series = new double[200_000];
        for (int t = 1; t < series.Length; t++)
            series[t] = Math.Max((1 - Theta) * series[t - 1], -Theta / Math.Log(random.NextDouble()));
        var index = ExtremalIndex.ByIntervals(series, 50);
        RiskEstimate gpd = new GpdRiskEstimator { ThresholdRule = new FixedThreshold(50), RunLength = 3 }.Estimate(series, 0.995);
        RiskEstimate hill =
            new HillRiskEstimator { TailIndexEstimator = new FixedK(4000), RunLength = 3 }.Estimate(series, 0.995);

        index.Interval()!.Value.Contains(Theta).Should().BeTrue();
        index.Interval(execution: OneThread).Should().Be(index.Interval());
        index.Clusters.FitPeaks().ShapeInterval()!.Value.Contains(1).Should().BeTrue();
        gpd.ThresholdChoice!.Fit.SampleSize.Should().BeLessThan(gpd.ThresholdChoice.Fit.Exceedances / 3);
        hill.TailIndex!.StandardError.Should().BeRelativelyClose(1 / Math.Sqrt(Theta * 4000), 0.15);

        // The series is unit Fréchet. Counting clusters instead of exceedances would give a quarter of this.
        gpd.ValueAtRisk.Should().BeRelativelyClose(-1 / Math.Log(0.995), 0.15);
        hill.ValueAtRisk.Should().BeRelativelyClose(-1 / Math.Log(0.995), 0.15);
    }
}
