using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting;

namespace Papers;

/// <summary>One picture of each kind of chart, for the manual.</summary>
internal static class Gallery
{
    private const string EventsFile = "danish-fire-events.csv";

    private static readonly ChartOptions Small = new() { Width = 440, Height = 340 };
    private static readonly ChartOptions Danish = Small with { Unit = "million DKK" };

    public static void Draw(Page page)
    {
        LossEvent[] events =
        [
            .. PublicData.Dates(EventsFile)
                .Zip(PublicData.Names(EventsFile, "cell"), PublicData.Numbers(EventsFile, "amount"))
                .Select(row => new LossEvent(row.First, row.Second, row.Third)),
        ];

        CapitalResult result = CapitalModel.Recommended.Run(events);
        OfCapital(page, result, events);
        OfLosses(page, result.Cell("Profits"));
        page.Chart("box-plot", Charts.BoxPlot(events, Danish));
        OfExtremes(page);
        OfOtherData(page);
    }

    private static void OfExtremes(Page page)
    {
        DateOnly[] dates = PublicData.Dates("danish-fire.csv");
        double[] losses = PublicData.Numbers("danish-fire.csv", "total");
        page.Chart(
            "return-level", Charts.ReturnLevel(losses, new GpdMaximumLikelihood(10).Fit(losses), observedYears: 11, Danish));

        var year = new Covariate("Year", [.. dates.Select(date => date.Year + (date.DayOfYear / 366.0))]);
        page.Chart("residuals", Charts.Residuals(new GpdRegression(10) { Scale = [year] }.Fit(losses), options: Small));
    }

    private static void OfCapital(Page page, CapitalResult result, LossEvent[] events)
    {
        page.Chart("loss-exceedance", Charts.LossExceedance(result, Danish));
        page.Chart("capital-by-cell", Charts.CapitalByCell(result, Danish));
        page.Chart("level-of-losses", Charts.LevelOfLosses(result, "Profits", Danish));

        CapitalModel model = result.Settings;
        CapitalResult earlier = model.Run(events.Where(loss => loss.Date.Year < 1990));
        page.Chart("waterfall", Charts.Waterfall(CapitalChange.Between(earlier, result), Danish));

        // The statements are invented.
        CellSettings floored = model.Defaults with { Floor = [new(Amount: 20, OnceInYears: 5), new(900, 50)] };
        CapitalModel withFloor = model with { Cells = new Dictionary<string, CellSettings> { ["Building"] = floored } };
        page.Chart("cell-exceedance", Charts.LossExceedance(withFloor.Run(events), "Building", Danish));
    }

    private static void OfLosses(Page page, CellCapital cell)
    {
        ReadOnlySpan<double> losses = cell.Losses.Span;
        GpdFit tail = new StabilityRule().Choose(losses).Fit;
        BootstrapTailIndex hill = cell.Evidence.TailIndex!;
        ICharacteristicFunction[] fits = [cell.Evidence.Stable!.Model, cell.Evidence.Gamma!.Model];

        page.Chart("annual-loss", Charts.AnnualLoss(cell, Danish));
        page.Chart("capital-by-threshold", Charts.CapitalByThreshold(cell, Danish));
        page.Chart("survival", Charts.Survival(losses, cell.Severity, Danish));
        page.Chart("quantile-quantile", Charts.QuantileQuantile(losses, tail, Danish));
        page.Chart("losses-over-time", Charts.LossesOverTime(cell.Dates.Span, losses, Danish));
        page.Chart("histogram", Charts.Histogram(losses, options: Danish));
        page.Chart("mean-excess", Charts.MeanExcess(losses, tail, Danish));
        page.Chart("parameter-stability", Charts.ParameterStability(losses, tail, Danish));
        page.Chart("hill", Charts.Hill(losses, hill.K, Danish));
        page.Chart("bootstrap-error", Charts.BootstrapError(hill, Danish));
        page.Chart("characteristic-function", Charts.CharacteristicFunction(cell.Evidence.Stable.Ecf, fits, Danish));
    }

    private static void OfOtherData(Page page)
    {
        double[] claims = PublicData.Numbers("loss-alae.csv", "loss");
        double[] expenses = PublicData.Numbers("loss-alae.csv", "alae");
        page.Chart("rank-scatter", Charts.RankScatter(claims, expenses, "Loss", "ALAE", Small));
        ExtremeValueCopula gumbel = new CanonicalMaximumLikelihood().Fit(CopulaFamily.Gumbel, claims, expenses).Model;
        page.Chart("pickands", Charts.Pickands(new PickandsEstimator().Estimate(claims, expenses), [gumbel], Small));

        double[] returns = PublicData.Numbers("bmw-returns.csv", "log_return");
        double[] falls = [.. returns.TakeLast(1500).Select(gain => -100 * gain)];
        var backtester = new Backtester { WindowLength = 1000, Level = 0.99 };
        BacktestResult backtest = backtester.Run(new NormalRiskEstimator(), falls);
        page.Chart("backtest", Charts.Backtest(backtest, options: Small with { Unit = "%" }));
    }
}
