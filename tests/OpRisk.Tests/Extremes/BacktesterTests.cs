using System.Text.Json.Nodes;
using OpRisk.Extremes;
using OpRisk.Statistics;

namespace OpRisk.Tests.Extremes;

public class BacktesterTests
{
    [Theory]
    [InlineData("normal")]
    [InlineData("nonParametric")]
    [InlineData("parametric")]
    [InlineData("normalTimes3")]
    public void The_Bmw_backtest_matches_numpy(string model)
    {
        JsonNode expected = TailData.Entry("backtest-bmw")["models"]![model]!;
        IRiskEstimator estimator = model switch
        {
            "normal" => new NormalRiskEstimator(),
            "nonParametric" => new HillRiskEstimator { TailIndexEstimator = new FixedK(100) },
            "parametric" => new GpdRiskEstimator { ThresholdRule = new TopShareRule(0.1) },
            _ => new Custom(window => 3 * new NormalRiskEstimator().Estimate(window, 0.99).ValueAtRisk),
        };
        BacktestResult result = new Backtester().Run(estimator, TailData.BmwLosses);
        BacktestScore score = result.Score;
        (int a, int b, int c, int d) = score.Transitions;

        (result.FirstDay, score.Days, score.Hits).Should().Be((1000, (int)expected["days"]!, (int)expected["hits"]!));
        new double[] { a, b, c, d }.Should().Equal(expected.Numbers("transitions"));
        result.ValueAtRisk[0].Should().BeRelativelyClose(expected.Number("first"), 1e-5);
        result.WorstDays().RootMeanSquaredError.Should().BeRelativelyClose(expected.Number("worstDaysRmse"), 1e-5);
        score.QuantileScore.Should().BeRelativelyClose(expected.Number("quantileScore"), 1e-5);
        score.Kupiec.Statistic.Should().BeRelativelyClose(expected.Number("kupiec"), 1e-5);
        score.Independence.Statistic.Should().BeRelativelyClose(expected.Number("independence"), 1e-5);
    }

    [Theory]
    [InlineData(BacktestWindow.Rolling, new[] { 123.0, 234, 345 })]
    [InlineData(BacktestWindow.Expanding, new[] { 123.0, 1234, 12345 })]
    public void A_forecast_sees_exactly_the_days_before_it(BacktestWindow window, double[] seen)
    {
        var digits = new Custom(days => days.Aggregate((number, digit) => (10 * number) + digit));
        BacktestResult result = new Backtester { WindowLength = 3, Window = window }.Run(digits, [1, 2, 3, 4, 5, 6]);

        result.ValueAtRisk.Should().Equal(seen);
        result.ExpectedShortfall.Should().Equal(seen.Select(x => x + 1));
        result.Losses.Should().Equal(4, 5, 6);
    }

    [Fact]
    public void A_bootstrap_inside_gives_the_same_bits_on_any_number_of_threads_and_reports_no_progress_of_its_own()
    {
        var inner = new DanielssonDeVries
        {
            Replicates = 50,
            Execution = new() { Progress = new Reporter(_ => throw new InvalidOperationException()) },
        };
        var estimator = new HillRiskEstimator { TailIndexEstimator = inner };
        List<double> reports = [];
        BacktestResult one = new Backtester { Execution = TailData.OneThread }.Run(estimator, TailData.BmwLosses.AsSpan(0, 1100));
        BacktestResult many = new Backtester
        {
            Execution = new() { MaxDegreeOfParallelism = 6, Progress = new Reporter(reports.Add) },
        }
            .Run(estimator, TailData.BmwLosses.AsSpan(0, 1100));

        many.ValueAtRisk.Should().Equal(one.ValueAtRisk);
        many.Warnings.Should().Equal(one.Warnings);
        reports.Should().BeInAscendingOrder().And.EndWith(1).And.HaveCountGreaterThan(3);
    }

    [Fact]
    public void Cancellation_stops_it_before_the_next_day()
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        var cancelling = new Custom(_ =>
        {
            source.Cancel();
            return ++calls;
        });

        new Backtester { Execution = TailData.OneThread with { CancellationToken = source.Token } }
            .Invoking(b => b.Run(cancelling, TailData.BmwLosses)).Should().Throw<OperationCanceledException>();
        calls.Should().Be(1);
    }

    [Fact]
    public void A_window_that_the_model_refuses_is_filled_in_and_reported()
    {
        BacktestResult result = new Backtester { WindowLength = 2 }.Run(new NormalRiskEstimator(), [1, 4, 4, 4, 2, 9]);

        result.ValueAtRisk.Skip(1).Take(2).Should().Equal(4, 4);
        result.Warnings.Should().ContainSingle(w => w.Code == WarningCodes.FailedForecasts)
            .Which.Message.Should().Match("On 2 of 4 days*losses[3]*constant*");
        new Backtester { WindowLength = 50 }.Invoking(b => b.Run(new GpdRiskEstimator(), TailData.Danish.AsSpan(0, 60)))
            .Should().Throw<ArgumentException>().WithMessage("*every window*explicit threshold*");
    }

    private sealed class Custom(Func<double[], double> forecast) : IRiskEstimator
    {
        public RiskEstimate Estimate(ReadOnlySpan<double> losses, double level)
        {
            double value = forecast(losses.ToArray());
            return new() { Level = level, ValueAtRisk = value, ExpectedShortfall = value + 1 };
        }
    }
}
