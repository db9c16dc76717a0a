using OpRisk.Capital;
using OpRisk.CharacteristicFunctions;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting.Plots;
using static OpRisk.Reporting.Require;

namespace OpRisk.Reporting;

/// <summary>
/// One call for each chart. An axis of amounts is logarithmic when they are positive and span a factor of 20 or more.
/// A large sample is thinned without losing its tail. Data that cannot be drawn throw an <see cref="ArgumentException"/>.
/// </summary>
public static class Charts
{
    private static readonly ChartOptions Default = new();

    /// <summary>Each loss against its date.</summary>
    public static Chart LossesOverTime(ReadOnlySpan<DateOnly> dates, ReadOnlySpan<double> losses, ChartOptions? options = null)
    {
        Length(dates.Length, losses.Length, nameof(dates), "loss");
        return SamplePlots.OverTime(dates, Sample(losses), options ?? Default);
    }

    /// <summary>The level of a cell's losses in each year and in the next, by its <see cref="DriftingFrequency"/>.</summary>
    /// <exception cref="ArgumentException">The result has no such cell, or the cell has another frequency.</exception>
    public static Chart LevelOfLosses(CapitalResult result, string cell, ChartOptions? options = null) =>
        NotNull(result).Cell(cell).Frequency is DriftFit fit
            ? LevelPlots.OfCell(cell, fit, result.Window, options ?? Default)
            : throw new ArgumentException($"The cell '{cell}' has no drifting frequency.", nameof(cell));

    /// <summary>Each event's amount against its date.</summary>
    public static Chart LossesOverTime(IEnumerable<LossEvent> events, ChartOptions? options = null)
    {
        LossEvent[] all = [.. NotNull(events)];
        return SamplePlots.OverTime(
            [.. all.Select(loss => loss.Date)], Sample([.. all.Select(loss => loss.Amount)], nameof(events)), options ?? Default);
    }

    /// <summary>
    /// The number of losses in each bin, and the number that a distribution expects there. It needs two different
    /// values.
    /// </summary>
    public static Chart Histogram(ReadOnlySpan<double> losses, IDistribution? law = null, ChartOptions? options = null) =>
        SamplePlots.Histogram(Sample(losses), law, options ?? Default);

    /// <summary>Tukey's box plot of one sample.</summary>
    public static Chart BoxPlot(ReadOnlySpan<double> losses, ChartOptions? options = null) =>
        SamplePlots.Boxes([("All losses", Sample(losses).ToArray())], 1, options ?? Default);

    /// <summary>A box plot for each cell, largest total first; of more than 60 cells, the largest 60.</summary>
    public static Chart BoxPlot(IEnumerable<LossEvent> events, ChartOptions? options = null)
    {
        LossEvent[] all = [.. NotNull(events)];
        Sample([.. all.Select(loss => loss.Amount)], nameof(events));
        (string, double[])[] cells =
        [
            .. all.GroupBy(loss => loss.Cell, loss => loss.Amount).OrderByDescending(cell => cell.Sum())
                .Select(cell => (cell.Key, cell.ToArray())),
        ];
        return SamplePlots.Boxes(cells, cells.Length, options ?? Default);
    }

    /// <summary>The QQ plot: the sorted losses against the distribution's quantiles.</summary>
    public static Chart QuantileQuantile(ReadOnlySpan<double> losses, IDistribution law, ChartOptions? options = null) =>
        FitPlots.Quantiles(Sample(losses), NotNull(law), options ?? Default);

    /// <summary>The QQ plot of the losses above a GPD fit's threshold. It takes the whole sample.</summary>
    public static Chart QuantileQuantile(ReadOnlySpan<double> losses, GpdFit tail, ChartOptions? options = null) =>
        FitPlots.Quantiles(Sample(losses), NotNull(tail), options ?? Default);

    /// <summary>
    /// The share of losses at or above each amount on log-log axes, with a distribution's survival function.
    /// </summary>
    public static Chart Survival(ReadOnlySpan<double> losses, IDistribution? law = null, ChartOptions? options = null) =>
        FitPlots.Survival(Sample(losses), law is null ? null : SurvivalCurve.Of(law), options ?? Default);

    /// <summary>The log-log survival plot of the whole sample, with a GPD tail from its threshold.</summary>
    public static Chart Survival(ReadOnlySpan<double> losses, GpdFit tail, ChartOptions? options = null) =>
        FitPlots.Survival(Sample(losses), SurvivalCurve.Of(NotNull(tail)), options ?? Default);

    /// <summary>The log-log survival plot of the whole sample, with the Pareto tail of a Hill estimate.</summary>
    public static Chart Survival(ReadOnlySpan<double> losses, TailIndex tail, ChartOptions? options = null) =>
        FitPlots.Survival(Sample(losses), SurvivalCurve.Of(NotNull(tail)), options ?? Default);

    /// <summary>
    /// The log-log survival plot with a fitted severity. An averaged one has its band, and runs beyond the losses.
    /// </summary>
    public static Chart Survival(ReadOnlySpan<double> losses, SeverityFit severity, ChartOptions? options = null) =>
        FitPlots.Survival(Sample(losses), SurvivalCurve.Of(NotNull(severity)), options ?? Default);

    /// <summary>
    /// The real and imaginary parts of an empirical characteristic function, with those of up to five distributions.
    /// </summary>
    public static Chart CharacteristicFunction(
        Ecf ecf, IEnumerable<ICharacteristicFunction>? laws = null, ChartOptions? options = null) =>
        FitPlots.CharacteristicFunction(NotNull(ecf), FitPlots.Named(Models(laws)), options ?? Default);

    /// <summary>
    /// The real and imaginary parts of an empirical characteristic function, with those of up to five named
    /// distributions.
    /// </summary>
    public static Chart CharacteristicFunction(Ecf ecf, IEnumerable<EcfCandidate> candidates, ChartOptions? options = null) =>
        FitPlots.CharacteristicFunction(
            NotNull(ecf),
            [.. Models(NotNull(candidates), nameof(candidates)).Select(one => (one.Name, NotNull(one.Law, nameof(candidates))))],
            options ?? Default);

    /// <summary>
    /// The mean excess over rising thresholds with its 95% band, and the line that a GPD fit implies. It needs 6 losses.
    /// </summary>
    public static Chart MeanExcess(ReadOnlySpan<double> losses, GpdFit? tail = null, ChartOptions? options = null) =>
        TailPlots.MeanExcess(ThresholdDiagnostics.MeanExcess(Sample(losses)), tail, options ?? Default);

    /// <summary>
    /// The GPD's shape and modified scale at rising thresholds with their 95% bands, and a fit's threshold. It needs 50 losses.
    /// </summary>
    public static Chart ParameterStability(ReadOnlySpan<double> losses, GpdFit? tail = null, ChartOptions? options = null) =>
        TailPlots.Stability(ThresholdDiagnostics.ParameterStability(Sample(losses)), tail, options ?? Default);

    /// <summary>
    /// Hill's estimate against k with its 95% band, up to half of the positive losses or the chosen k, which is marked.
    /// </summary>
    public static Chart Hill(ReadOnlySpan<double> losses, int? k = null, ChartOptions? options = null)
    {
        IReadOnlyList<TailIndex> path = Extremes.Hill.Path(Sample(losses));
        return TailPlots.Hill(
            path, k is { } chosen ? path[InRange(chosen, 1, path.Count, nameof(k)) - 1] : null, options ?? Default);
    }

    /// <summary>The bootstrap's mean squared error against k, with its least point, for each size of resample.</summary>
    public static Chart BootstrapError(BootstrapTailIndex estimate, ChartOptions? options = null) =>
        TailPlots.BootstrapError(NotNull(estimate), options ?? Default);

    /// <summary>A GPD's return levels in years, with their 95% profile band and the losses above its threshold.</summary>
    /// <param name="losses">The sample that was fitted; for a fit to clusters, their maxima.</param>
    /// <param name="tail">The fit.</param>
    /// <param name="observedYears">The length of time that the sample covers.</param>
    /// <param name="options">Title, unit and size.</param>
    public static Chart ReturnLevel(
        ReadOnlySpan<double> losses, GpdFit tail, double observedYears, ChartOptions? options = null) =>
        ReturnLevelPlots.OfTail(Sample(losses), NotNull(tail), observedYears, options ?? Default);

    /// <summary>A GEV's return levels in years, with their 95% profile band and the maxima.</summary>
    /// <param name="maxima">The maxima that were fitted.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="blocksPerYear">The maxima in a year, from 0.01 to 366: 12 for monthly ones.</param>
    /// <param name="options">Title, unit and size.</param>
    public static Chart ReturnLevel(
        ReadOnlySpan<double> maxima, GevFit fit, double blocksPerYear, ChartOptions? options = null) =>
        ReturnLevelPlots.OfMaxima(Sample(maxima), NotNull(fit), blocksPerYear, options ?? Default);

    /// <summary>The QQ plot of a regression's residuals, or the residuals against the covariate that is named.</summary>
    public static Chart Residuals(ExtremeRegressionFit fit, string? covariate = null, ChartOptions? options = null) =>
        covariate is null
            ? ResidualPlots.Quantiles(NotNull(fit), options ?? Default)
            : ResidualPlots.Against(NotNull(fit), covariate, options ?? Default);

    /// <summary>The ranks of paired samples, over n + 1, which is the picture of their copula.</summary>
    public static Chart RankScatter(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, string xName = "x", string yName = "y", ChartOptions? options = null)
    {
        Length(y.Length, x.Length, nameof(y), "of x");
        return DependencePlots.Ranks(Sample(x), Sample(y), NotNull(xName), NotNull(yName), options ?? Default);
    }

    /// <summary>
    /// A non-parametric Pickands function with its band and bounds, and the functions of up to five fitted copulas.
    /// </summary>
    public static Chart Pickands(
        PickandsCurve curve, IEnumerable<ExtremeValueCopula>? fitted = null, ChartOptions? options = null) =>
        DependencePlots.Pickands(NotNull(curve), FitPlots.Named(Models(fitted)), options ?? Default);

    /// <summary>
    /// The chance that a year's loss exceeds each amount, with VaR and expected shortfall marked. It measures about 20 levels.
    /// </summary>
    public static Chart AnnualLoss(AnnualLoss annualLoss, double level = 0.999, ChartOptions? options = null) =>
        CapitalPlots.AnnualLoss(annualLoss, NotNull(annualLoss).Measure(level), null, options ?? Default);

    /// <summary>
    /// The chance that a cell's annual loss exceeds each amount, with its VaR, the interval of that, and its expected shortfall.
    /// </summary>
    public static Chart AnnualLoss(CellCapital cell, ChartOptions? options = null) =>
        CapitalPlots.AnnualLoss(NotNull(cell), options ?? Default);

    /// <summary>
    /// The bank's annual loss by return period, with its VaR and the observed years. It measures about 12 levels.
    /// </summary>
    public static Chart LossExceedance(CapitalResult result, ChartOptions? options = null) =>
        ExceedancePlots.OfBank(NotNull(result), options ?? Default);

    /// <summary>
    /// One cell's single losses by return period: the model, the data, and the statements of any scenario or floor.
    /// </summary>
    public static Chart LossExceedance(CapitalResult result, string cell, ChartOptions? options = null) =>
        ExceedancePlots.OfCell(NotNull(result).Cell(NotNull(cell)), result, options ?? Default);

    /// <summary>The steps from an earlier capital to a later one.</summary>
    public static Chart Waterfall(CapitalChange change, ChartOptions? options = null) =>
        ChangePlots.Waterfall(NotNull(change), options ?? Default);

    /// <summary>
    /// Each cell's VaR with its interval and its part of the capital, largest first; of more than 60 cells, the largest
    /// 60.
    /// </summary>
    public static Chart CapitalByCell(CapitalResult result, ChartOptions? options = null) =>
        CapitalPlots.ByCell(NotNull(result), options ?? Default);

    /// <summary>
    /// A cell's VaR against the threshold of its tail, for each family if the severity is averaged. It needs a spliced
    /// or averaged severity, and the run's sensitivities.
    /// </summary>
    public static Chart CapitalByThreshold(CellCapital cell, ChartOptions? options = null) =>
        ThresholdPlots.OfCell(NotNull(cell), options ?? Default);

    /// <summary>
    /// The sum of the cells' VaRs against the share of each cell's losses in its tail. It needs the run's sensitivities.
    /// </summary>
    public static Chart CapitalByThreshold(CapitalResult result, ChartOptions? options = null) =>
        ThresholdPlots.OfBank(NotNull(result), options ?? Default);

    /// <summary>Each day's loss and forecast VaR, with the hits marked.</summary>
    /// <param name="backtest">The result of a backtest.</param>
    /// <param name="dates">
    /// The date of each loss of the whole series, the first window included; without them the days are numbered.
    /// </param>
    /// <param name="options">Title, unit and size.</param>
    public static Chart Backtest(BacktestResult backtest, ReadOnlySpan<DateOnly> dates = default, ChartOptions? options = null)
    {
        int days = NotNull(backtest).FirstDay + backtest.Losses.Count;
        if (!dates.IsEmpty) Length(dates.Length, days, nameof(dates), "loss of the whole series");
        return SamplePlots.Backtest(backtest, dates.ToArray(), options ?? Default);
    }
}
