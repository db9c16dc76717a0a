using System.Text.Json.Nodes;
using OpRisk.Statistics;
using OpRisk.Tests.Extremes;

namespace OpRisk.Tests.Statistics;

public class BacktestsTests
{
    [Theory]
    [InlineData("coverage-clustered")]
    [InlineData("coverage-no-hits")]
    public void The_coverage_tests_match_scipy(string name)
    {
        JsonNode expected = TailData.Entry(name);
        double[] hitDays = expected.Numbers("hitDays");
        // A loss that only equals its forecast is no hit.
        BacktestScore score =
            Backtests.Score([.. Enumerable.Range(0, 250).Select(day => hitDays.Contains(day) ? 2.0 : 0)], new double[250], 0.99);
        (int a, int b, int c, int d) = score.Transitions;

        score.HitDays.Select(day => (double)day).Should().Equal(hitDays);
        new double[] { a, b, c, d }.Should().Equal(expected.Numbers("transitions"));
        foreach ((string key, CoverageTest test) in
            new[] { ("kupiec", score.Kupiec), ("independence", score.Independence), ("conditional", score.ConditionalCoverage) })
        {
            test.Statistic.Should().BeRelativelyClose(expected.Number(key), 1e-10);
            test.PValue.Should().BeRelativelyClose(expected.Number(key + "P"), 1e-10);
        }

        score.TrafficLight.CumulativeProbability.Should().BeRelativelyClose(expected.Number("binomialCdf"), 1e-10);
        score.Warnings.Codes().Should().Equal(WarningCodes.FewExpectedHits);
    }

    [Fact]
    public void Transitions_keep_their_direction_and_the_score_weighs_hits_by_the_level()
    {
        BacktestScore score = Backtests.Score([0, 0, 0, 5, 3], [1, 1, 1, 1, 1], 0.9);

        score.Transitions.Should().Be(new HitTransitions(QuietToQuiet: 2, QuietToHit: 1, HitToQuiet: 0, HitToHit: 1));
        score.QuantileScore.Should().BeRelativelyClose(((0.1 * 3) + (0.9 * 6)) / 5, 1e-15);
    }

    [Theory]
    [InlineData(4, TrafficLightZone.Green)]
    [InlineData(5, TrafficLightZone.Yellow)]
    [InlineData(9, TrafficLightZone.Yellow)]
    [InlineData(10, TrafficLightZone.Red)]
    public void The_traffic_light_has_the_Basel_zones(int hits, TrafficLightZone zone)
    {
        TrafficLight light = Backtests.TrafficLight(hits, 250, 0.99);

        light.Zone.Should().Be(zone);
        light.CumulativeProbability.Should().BeRelativelyClose(TailData.Entry("traffic-light")["cdf"]!.Number($"{hits}"), 1e-11);
    }

    [Theory]
    [InlineData(0, 10, 0.999, TrafficLightZone.Green)]
    [InlineData(0, 1, 0.99999, TrafficLightZone.Green)]
    [InlineData(1, 1, 0.4, TrafficLightZone.Green)]
    [InlineData(1, 100, 0.999, TrafficLightZone.Yellow)]
    [InlineData(2, 10, 0.999, TrafficLightZone.Red)]
    public void A_count_that_right_forecasts_usually_reach_is_green(
        int hits, int days, double level, TrafficLightZone zone) =>
        Backtests.TrafficLight(hits, days, level).Zone.Should().Be(zone);

    [Fact]
    public void The_traffic_light_holds_for_long_series() =>
        // By symmetry, half of the mass lies at or below (n − 1)/2.
        Backtests.TrafficLight(50_000_000, 100_000_001, 0.5).CumulativeProbability.Should().BeApproximately(0.5, 1e-6);

    [Theory]
    [InlineData("paper-ibovespa")]
    [InlineData("paper-msci")]
    public void Tables_6_8_and_9_of_Morita_Bueno_and_Pires_are_reproduced(string name)
    {
        JsonNode expected = TailData.Entry(name);
        WorstDaysScore Score(string model, double factor = 1) =>
            Backtests.WorstDays(expected.Numbers("observed"), [.. expected["forecasts"]!.Numbers(model).Select(x => factor * x)]);
        WorstDaysScore Rounded(WorstDaysScore score) =>
            new() { Days = score.Days, RootMeanSquaredError = Math.Round(score.RootMeanSquaredError, 2) };

        foreach (string model in new[] { "normal", "nonParametric", "parametric" })
        {
            WorstDaysScore score = Score(model);
            score.RootMeanSquaredError.Should().BeRelativelyClose(expected["rmse"]!.Number(model), 1e-10);
            Rounded(score).RootMeanSquaredError.Should().Be(expected["printedRmse"]!.Number(model));
            if (model == "normal") continue;
            (100 * score.EfficiencyIndex(Score("normal")))
                .Should().BeRelativelyClose(expected["efficiencyOnRmse"]!.Number(model), 1e-10);
            (100 * score.SquaredErrorEfficiencyIndex(Score("normal")))
                .Should().BeRelativelyClose(expected["efficiencyOnMse"]!.Number(model), 1e-10);
            Math.Round(100 * Rounded(score).EfficiencyIndex(Rounded(Score("normal"))), 1)
                .Should().Be(expected["printedEfficiency"]!.Number(model));
        }

        Score("normal", 1.25).RootMeanSquaredError.Should().BeRelativelyClose(expected.Number("rmseOfNormalTimes1_25"), 1e-10);
    }

    [Fact]
    public void The_worst_days_are_chosen_by_loss_and_compared_only_with_the_same_days()
    {
        WorstDaysScore score = Backtests.WorstDays([1, 7, 9, 7], [100, 4, 5, 100], count: 2);

        score.Days.Should().Equal(2, 1);
        score.RootMeanSquaredError.Should().BeRelativelyClose(Math.Sqrt(12.5), 1e-15);
        score.Invoking(s => s.EfficiencyIndex(Backtests.WorstDays([9, 7], [1, 1], 2)))
            .Should().Throw<ArgumentException>().WithMessage("*same days*");
    }
}
