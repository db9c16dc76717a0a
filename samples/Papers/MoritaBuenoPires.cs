using OpRisk.Extremes;
using OpRisk.Reporting;
using OpRisk.Statistics;

namespace Papers;

/// <summary>The bootstrap for Hill's k, three kinds of VaR, and how to judge them.</summary>
internal static class MoritaBuenoPires
{
    public static void Walk(Page page)
    {
        double[] losses = [.. PublicData.Numbers("bmw-returns.csv", "log_return").Select(gain => -100 * gain)];
        var options = new ChartOptions { Unit = "%" };
        page.Title("Morita, Bueno and Pires (2008), on BMW's daily losses in percent");

        page.Section("The tail index, with k chosen by bootstrap");
        BootstrapTailIndex index = new DanielssonDeVries().Estimate(losses);
        page.Table(
            "Method | k | Threshold | Gamma | Standard error",
            Index("Danielsson-de Vries, corrected", index),
            Index(
                "with the second-order term estimated",
                new DanielssonDeVries { Form = DanielssonDeVriesForm.EstimatedSecondOrder }.Estimate(losses)),
            Index("as printed in the paper", new DanielssonDeVries { Form = DanielssonDeVriesForm.AsPrinted }.Estimate(losses)),
            Index("Double bootstrap", new DoubleBootstrap().Estimate(losses)));
        page.Chart("hill", Charts.Hill(losses, index.K, options));
        page.Chart("bootstrap-error", Charts.BootstrapError(index, options));

        page.Section("The three VaRs, with their distance from the mean in deviations");
        (string Name, IRiskEstimator Estimator)[] wholeSample =
        [
            ("Normal", new NormalRiskEstimator()),
            ("Non-parametric (Hill)", new HillRiskEstimator()),
            ("Parametric (GPD)", new GpdRiskEstimator()),
        ];
        page.Table(
            "Method | 99.5% | 99.9% | Shortfall at 99.9%",
            from method in wholeSample
            let near = method.Estimator.Estimate(losses, 0.995)
            let far = method.Estimator.Estimate(losses, 0.999)
            select $"{method.Name} | {near.ValueAtRisk:F2} ({near.StandardScore:F2}) "
                + $"| {far.ValueAtRisk:F2} ({far.StandardScore:F2}) | {far.ExpectedShortfall:F2}");

        page.Section("Forecasts at 99% from the last 1,000 days, with the top 100 as the tail");
        var backtester = new Backtester { WindowLength = 1000, Level = 0.99 };
        BacktestResult normal = backtester.Run(new NormalRiskEstimator(), losses);
        BacktestResult peaks = backtester.Run(new GpdRiskEstimator { ThresholdRule = new TopShareRule(0.1) }, losses);
        (string Name, double[] Forecasts)[] runs =
        [
            ("Normal", [.. normal.ValueAtRisk]),
            ("Non-parametric",
                [.. backtester.Run(new HillRiskEstimator { TailIndexEstimator = new FixedK(100) }, losses).ValueAtRisk]),
            ("Parametric", [.. peaks.ValueAtRisk]),
            ("3 x normal", [.. normal.ValueAtRisk.Select(forecast => 3 * forecast)]),
        ];
        double[] outcomes = [.. normal.Losses];
        page.Say("The paper's comparison, on the nine worst days:");
        page.Table(
            "Method | RMSE | Efficiency index",
            from run in runs
            let worst = Backtests.WorstDays(outcomes, run.Forecasts)
            select $"{run.Name} | {worst.RootMeanSquaredError:F2} | {worst.EfficiencyIndex(normal.WorstDays()):0.0%}");
        page.Say($"The backtests, on all {normal.Score.Days:N0} days, when {normal.Score.ExpectedHits:F0} hits are due:");
        page.Table(
            "Method | Hits | Kupiec p | Independence p | Quantile score | Traffic light",
            from run in runs
            let score = Backtests.Score(outcomes, run.Forecasts, 0.99)
            select $"{run.Name} | {score.Hits} | {score.Kupiec.PValue:F3} | {score.Independence.PValue:F3} "
                + $"| {score.QuantileScore:F4} | {score.TrafficLight.Zone}");
        page.Say(
            "Tripling the normal VaR wins on the worst days, and has the worst quantile score: "
            + "those days alone cannot test a VaR.");
        page.Chart("backtest", Charts.Backtest(peaks, PublicData.Dates("bmw-returns.csv"), options));
    }

    private static string Index(string name, TailIndex index) =>
        $"{name} | {index.K} | {index.Threshold:F2} | {index.Gamma:F3} | {index.StandardError:F3}";
}
