using System.Numerics;
using OpRisk.Capital;
using OpRisk.CharacteristicFunctions;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting.Tests.Support;

namespace OpRisk.Reporting.Tests;

/// <summary>Each chart is read back from its SVG and held against what it was given.</summary>
public class ChartDataTests
{
    private static readonly double[] Losses = Runs.Losses;
    private static readonly double[] Descending = [.. Losses.OrderDescending()];
    private static readonly GpdFit Tail = new GpdMaximumLikelihood(threshold: 10).Fit(Losses);

    [Fact]
    public void Losses_over_time_stand_at_their_dates()
    {
        Picture picture = Read(Charts.LossesOverTime(Runs.DanishEvents, new() { Unit = "million DKK" }));

        picture.ShouldDot(
            null, Runs.DanishEvents.Select(loss => ((double)loss.Date.DayNumber, loss.Amount)), Axes.Years | Axes.LogY);
        picture.Texts.Should().Contain(["Losses over time", "Date", "Loss (million DKK), log scale"]);
    }

    [Fact]
    public void Return_levels_stand_at_their_periods_in_years()
    {
        Picture tail = Read(Charts.ReturnLevel(Losses, Tail, observedYears: 11));
        double[] maxima = [.. Losses.Chunk(20).Select(block => block.Max()).OrderDescending()];
        Picture blocks = Read(Charts.ReturnLevel(maxima, new GevMaximumLikelihood().Fit(maxima), blocksPerYear: 10));
        GpdFit peaks = Clusters.ByRuns(Losses, 10, runLength: 3).FitPeaks();

        tail.ShouldDot(
            "Observed", Descending[..109].Select((loss, i) => (11 * 110.0 / 109 / (i + 1), loss)), Axes.LogX | Axes.LogY);
        blocks.ShouldDot("Observed", maxima.Select((loss, i) => (11.0 / (i + 1), loss)), Axes.LogX | Axes.LogY);
        FluentActions.Invoking(() => Charts.ReturnLevel(Losses, peaks, 11)).Should().Throw<ArgumentException>()
            .WithMessage("*pass their maxima*");
    }

    [Fact]
    public void Residuals_stand_at_their_quantiles_or_at_their_covariate()
    {
        var order = new Covariate("Order", [.. Losses.Select((_, i) => (double)i)]);
        GpdRegressionFit fit = new GpdRegression(10) { Scale = [order] }.Fit(Losses);
        IEnumerable<double> rows = order.Values.Where(i => Losses[(int)i] > 10);

        Read(Charts.Residuals(fit, "order")).ShouldDot("Residuals", rows.Zip(fit.Residuals), Axes.Linear);
        Read(Charts.Residuals(fit)).ShouldDot(
            "Residuals", fit.Residuals.Order().Select((y, i) => (-Math.Log(1 - ((i + 0.5) / 109)), y)), Axes.Linear);
    }

    [Fact]
    public void A_histogram_counts_each_bin_and_what_the_law_expects()
    {
        Picture picture = Read(Charts.Histogram([0, 1, 1, 3, 5, 5, 5, 10], new GammaDistribution(shape: 1, scale: 4)));

        picture.ShouldTrace("Losses", [(1, 3), (3, 1), (5, 3), (9, 1)], Axes.Linear);
        picture.ShouldTrace(
            "Gamma",
            Enumerable.Range(0, 5).Select(bin => ((2 * bin) + 1.0, 8 * (Math.Exp(-bin / 2.0) - Math.Exp(-(bin + 1) / 2.0)))),
            Axes.Linear);
    }

    [Fact]
    public void A_box_plot_has_a_row_for_each_cell_largest_first()
    {
        double[] values = [2, 3, 4, 5, 6, 7, 8, 9, 19];
        Picture picture = Read(
            Charts.BoxPlot(values.SelectMany(x => new LossEvent[] { new(default, "small", x), new(default, "large", 2 * x) })));

        picture.YLabels.Select(label => label.Label).Should().Equal("large", "small");
        picture.ShouldDot("Median", [(12, 0), (6, 1)], Axes.Rows);
        picture.ShouldDot("Beyond", [(38, 0), (19, 1)], Axes.Rows);
        picture.ShouldDot("Within", [(4, 0), (18, 0), (2, 1), (9, 1)], Axes.Rows);
        ShouldSpan(picture, "Middle half", Axes.Rows, 4, 16);
    }

    [Fact]
    public void A_QQ_plot_of_the_tail_pairs_exceedances_with_GPD_quantiles()
    {
        (double scale, double shape, int k) = (Tail.Model.Scale, Tail.Model.Shape, Tail.Exceedances);
        Picture picture = Read(Charts.QuantileQuantile(Losses, Tail));

        picture.ShouldDot(
            "Losses",
            Descending.Take(k).Select((x, i) => (10 + (scale / shape * (Math.Pow((i + 0.5) / k, -shape) - 1)), x)),
            Axes.LogLog);
        picture.ShouldTrace("Perfect fit", [(20, 20), (200, 200)], Axes.LogLog);
    }

    [Fact]
    public void A_QQ_plot_counts_the_quantiles_that_its_axis_cannot_hold() =>
        string.Join(' ', Read(Charts.QuantileQuantile(Losses.AsSpan(0, 100), new NormalDistribution(1, 1))).Texts)
            .Should().Contain("16 of the model's quantiles");

    [Fact]
    public void The_survival_plot_has_the_losses_and_each_kind_of_tail()
    {
        double n = Losses.Length, gamma = HillAt(100);
        double[] amounts = [12, 30, 100];
        Picture picture = Read(Charts.Survival(Losses, Tail));

        picture.ShouldDot("Losses", Losses.Select(x => (x, Losses.Count(other => other >= x) / n)), Axes.LogLog);
        picture.ShouldTrace(
            "GPD",
            amounts.Select(
                x => (x, 109 / n * Math.Pow(1 + (Tail.Model.Shape * (x - 10) / Tail.Model.Scale), -1 / Tail.Model.Shape))),
            Axes.LogLog);
        picture.ShouldTrace("Threshold", [(10, 0.5), (10, 0.001)], Axes.LogLog);
        Read(Charts.Survival(Losses, Hill.Estimate(Losses, 100)))
            .ShouldTrace("Pareto", amounts.Select(x => (x, 100 / n * Math.Pow(x / Descending[100], -1 / gamma))), Axes.LogLog);
        Read(Charts.Survival(Losses, new GammaDistribution(1, 20))).ShouldTrace(
            "Gamma", amounts.Select(x => (x, Math.Exp(-x / 20))), Axes.LogLog);
    }

    [Fact]
    public void The_survival_plot_keeps_gains_in_its_shares_and_says_so()
    {
        Picture picture = Read(Charts.Survival([-5, 0, 1, 10, 100]));

        picture.ShouldDot(null, [(1, 0.6), (10, 0.4), (100, 0.2)], Axes.LogLog);
        picture.Texts.Should().ContainMatch("5 losses, of which 2 are not positive*");
    }

    [Fact]
    public void The_characteristic_function_has_a_real_and_an_imaginary_panel()
    {
        var grid = new EcfGrid(step: 0.1, count: 30);
        Picture picture =
            Read(Charts.CharacteristicFunction(
                Ecf.Compute(Losses, grid), [new GammaDistribution(2, 1.5), new GammaDistribution(1, 1)]));

        foreach ((int panel, Func<Complex, double> part) in new Func<Complex, double>[] { z => z.Real, z => z.Imaginary }.Index())
        {
            picture.ShouldDot(
                "Sample",
                grid.Points.Select(t => (t, Losses.Average(x => part(Complex.FromPolarCoordinates(1, t * x))))),
                Axes.Linear,
                panel);
            picture.ShouldTrace(
                "Gamma 1", grid.Points.Select(t => (t, part(Complex.Pow(new(1, -1.5 * t), -2)))), Axes.Linear, panel);
        }

        var mine = new EcfCandidate("Mine", new GammaDistribution(1, 1), 2);
        Read(Charts.CharacteristicFunction(Ecf.Compute(Losses, grid), [mine])).Texts.Should().Contain("Mine");
    }

    [Fact]
    public void Mean_excess_has_the_sample_means_and_the_line_of_the_fit()
    {
        Picture picture = Read(Charts.MeanExcess(Losses, Tail));

        picture.ShouldDot(
            "Losses",
            ThresholdDiagnostics.MeanExcess(Losses).Select(point => point.Threshold)
                .Select(threshold => (threshold, Losses.Where(x => x > threshold).Average() - threshold)),
            Axes.Linear);
        picture.ShouldTrace(
            "GPD fit", [(30, (Tail.Model.Scale + (20 * Tail.Model.Shape)) / (1 - Tail.Model.Shape))], Axes.Linear);
    }

    [Fact]
    public void Parameter_stability_has_both_parameters_and_their_bands()
    {
        IReadOnlyList<StabilityPoint> points = ThresholdDiagnostics.ParameterStability(Losses);
        Picture picture = Read(Charts.ParameterStability(Losses, Tail));

        picture.ShouldDot("Estimate", points.Select(point => (point.Threshold, point.Shape.Value)), Axes.LogX);
        picture.ShouldDot("Estimate", points.Select(point => (point.Threshold, point.ModifiedScale.Value)), Axes.LogX, panel: 1);
        picture.ShouldTrace(
            "95% band",
            points.Select(point => (point.Threshold, point.Shape.Value + (1.96 * point.Shape.StandardError!.Value))),
            Axes.LogX);
    }

    [Fact]
    public void The_Hill_plot_has_the_path_and_the_chosen_k()
    {
        Picture picture = Read(Charts.Hill(Losses, k: 100));

        picture.ShouldTrace("Estimate", Enumerable.Range(1, 1000).Select(k => ((double)k, HillAt(k))), Axes.LogX);
        picture.ShouldDot("Chosen k = 100", [(100, HillAt(100))], Axes.LogX);
    }

    [Fact]
    public void The_bootstrap_error_has_a_curve_for_each_size_and_its_least_point()
    {
        BootstrapTailIndex estimate = new DoubleBootstrap { Replicates = 100 }.Estimate(Losses);
        BootstrapCurve[] curves = [estimate.Curve, estimate.SecondCurve!];
        Picture picture = Read(Charts.BootstrapError(estimate));

        foreach (BootstrapCurve curve in curves)
            picture.ShouldTrace(
                FormattableString.Invariant($"Resamples of {curve.SubsampleSize:N0}"),
                curve.MeanSquaredErrors.Select((error, i) => ((double)curve.FirstK + i, error)),
                Axes.LogLog);
        picture.ShouldDot("Least", curves.Select(curve => ((double)curve.BestK, curve.MeanSquaredErrors.Min())), Axes.LogLog);
        Read(Charts.Hill(Losses, estimate.K)).ShouldDot("Chosen", [(estimate.K, HillAt(estimate.K))], Axes.LogX);
    }

    [Fact]
    public void The_rank_scatter_shares_tied_ranks() =>
        Read(Charts.RankScatter([10, 20, 20, 1e9], [4, 1, 3, 2])).ShouldDot(
            null, [(0.2, 0.8), (0.5, 0.2), (0.5, 0.6), (0.8, 0.4)], Axes.Linear);

    [Fact]
    public void The_Pickands_plot_has_the_estimate_and_the_fitted_function()
    {
        PickandsCurve curve = new PickandsEstimator { Replicates = 50 }.Estimate(
            TestData.Column("loss-alae.csv", "loss"), TestData.Column("loss-alae.csv", "alae"));
        Picture picture = Read(Charts.Pickands(curve, [new GumbelCopula(2)]));

        picture.ShouldTrace("Non-parametric", curve.Points.Select(point => (point.T, point.Value)), Axes.Linear);
        picture.ShouldTrace("Gumbel", curve.Points.Select(point => (point.T, double.Hypot(point.T, 1 - point.T))), Axes.Linear);
        picture.ShouldTrace(
            "95% band", curve.Points.Select(point => (point.T, point.ConfidenceInterval!.Value.Lower)), Axes.Linear);
    }

    [Fact]
    public void The_annual_loss_follows_a_closed_form_with_VaR_and_shortfall_marked()
    {
        // A geometric number of unit exponential losses, of mean 9, has P(Z > z) = 0.9 exp(−z/10).
        double valueAtRisk = 10 * Math.Log(900);
        AnnualLoss year = new FftAggregator { Tolerance = 1e-3 }.Aggregate(
            new NegativeBinomialFrequency(mean: 9, size: 1), new GammaDistribution(1, 1));
        Picture picture = Read(Charts.AnnualLoss(year));

        picture.ShouldTrace("Model", new double[] { 10, 20, 50, 90 }.Select(z => (z, 0.9 * Math.Exp(-z / 10))), Axes.LogLog);
        picture.ShouldTrace("VaR at 99.9%", [(valueAtRisk, 0.1)], Axes.LogLog);
        picture.ShouldTrace("Expected shortfall", [(valueAtRisk + 10, 0.1)], Axes.LogLog);
    }

    [Fact]
    public void The_capital_charts_have_the_figures_of_the_result()
    {
        CapitalResult result = Runs.Danish;
        CellCapital[] cells = [.. result.Cells.OrderByDescending(one => one.ValueAtRisk)];
        CellCapital cell = result.Cell("Building");

        Picture byCell = Read(Charts.CapitalByCell(result));
        byCell.YLabels.Select(label => label.Label).Should().Equal(cells.Select(one => one.Name));
        byCell.ShouldDot("VaR", cells.Select((one, row) => (one.ValueAtRisk, (double)row)), Axes.Rows);
        ShouldSpan(
            byCell,
            "90% interval",
            Axes.Rows,
            cells.Min(one => one.ValueAtRiskInterval!.Value.Lower),
            cells.Max(one => one.ValueAtRiskInterval!.Value.Upper));

        Picture byThreshold = Read(Charts.CapitalByThreshold(cell));
        byThreshold.ShouldDot("Refitted", cell.ByThreshold.Select(point => (point.Threshold, point.ValueAtRisk)), Axes.Linear);
        byThreshold.ShouldDot("Chosen", [(cell.Severity.Tail!.Threshold, cell.ValueAtRisk)], Axes.Linear);
        Read(Charts.CapitalByThreshold(result)).ShouldDot(
            "Refitted", result.ByTailShare.Select(point => (100 * point.Share, point.ValueAtRisk)), Axes.Linear);
    }

    [Fact]
    public void A_backtest_marks_the_days_whose_loss_beat_the_forecast()
    {
        double[] losses = [.. TestData.Column("bmw-returns.csv", "log_return").Select(change => -change)];
        DateOnly[] dates = TestData.Dates("bmw-returns.csv");
        BacktestResult backtest = new Backtester().Run(new NormalRiskEstimator(), losses);
        int[] hits =
            [.. Enumerable.Range(1000, losses.Length - 1000).Where(day => losses[day] > backtest.ValueAtRisk[day - 1000])];

        Read(Charts.Backtest(backtest, dates)).ShouldDot(
            "Hit", hits.Select(day => ((double)dates[day].DayNumber, losses[day])), Axes.Years);
        Picture numbered = Read(Charts.Backtest(backtest));
        numbered.ShouldDot("Hit", hits.Select(day => ((double)day, losses[day])), Axes.Linear);
        numbered.ShouldTrace("Forecast", backtest.ValueAtRisk.Select((forecast, day) => (day + 1000.0, forecast)), Axes.Linear);
    }

    [Fact]
    public void A_million_losses_are_thinned_and_keep_their_tail()
    {
        LossEvent[] events = Runs.Cell("A", 1_000_000);
        LossEvent[] largest = [.. events.OrderByDescending(loss => loss.Amount).Take(30)];
        double[] losses = [.. events.Select(loss => loss.Amount)];
        Chart overTime = Charts.LossesOverTime(events), survival = Charts.Survival(losses),
            ranks = Charts.RankScatter(losses.AsSpan(0, 100_000), losses.AsSpan(0, 100_000));

        foreach (Chart chart in new[] { overTime, survival, ranks, Charts.Hill(losses), Charts.BoxPlot(losses) })
            chart.ToSvg().Length.Should().BeLessThan(70_000);
        ShouldKeep(
            Read(overTime), null, Axes.Years | Axes.LogY, largest.Select(loss => ((double)loss.Date.DayNumber, loss.Amount)));
        ShouldKeep(Read(survival), null, Axes.LogLog, largest.Select((loss, i) => (loss.Amount, (i + 1) / 1e6)));
        ShouldKeep(Read(ranks), "The 100", Axes.Linear, [(1, 1)]);

        static void ShouldKeep(Picture picture, string? series, Axes axes, IEnumerable<(double X, double Y)> tail)
        {
            var (locate, dots) = (picture.Locator(series, axes), picture.Pixels(series));
            tail.Select(point => locate(point.X, point.Y))
                .Max(point => dots.Min(dot => double.Hypot(dot.X - point.X, dot.Y - point.Y))).Should().BeLessThan(1.5);
        }
    }

    private static double HillAt(int k) => Descending.Take(k).Average(x => Math.Log(x / Descending[k]));

    private static Picture Read(Chart chart)
    {
        var picture = new Picture(chart);
        picture.ShouldBeSound();
        return picture;
    }

    private static void ShouldSpan(Picture picture, string series, Axes axes, double from, double to)
    {
        picture.Pixels(series).Min(corner => corner.X).Should().BeApproximately(picture.Locator(series, axes)(from, 0).X, 0.5);
        picture.Pixels(series).Max(corner => corner.X).Should().BeApproximately(picture.Locator(series, axes)(to, 0).X, 0.5);
    }
}
