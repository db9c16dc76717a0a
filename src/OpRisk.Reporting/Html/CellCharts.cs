using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting.Plots;

namespace OpRisk.Reporting.Html;

/// <summary>The charts that a cell's data can support, and the names of those that it cannot.</summary>
internal sealed class CellCharts
{
    private readonly CellCapital cell;
    private readonly ChartOptions options;

    public CellCharts(ReportData report, CellCapital cell)
    {
        this.cell = cell;
        options = report.HalfWidth with { Cell = cell.Name };
        if (cell.Model.Frequency.Mean > 0)
        {
            Try(OfModel, "annual loss", () => Charts.AnnualLoss(cell, options));
            Try(OfModel, "return periods", () => ExceedancePlots.OfCell(cell, report.Result, options));
        }

        IEnumerable<double> thresholds = cell.Averaging is { ByPrior: not null } averaging
            ? averaging.Candidates.Select(candidate => candidate.Threshold)
            : cell.ByThreshold.Select(point => point.Threshold);
        if (thresholds.Distinct().Count() > 1)
            Try(OfModel, "capital against threshold", () => Charts.CapitalByThreshold(cell, options));
        if (cell is { Frequency: DriftFit, Events: > 0 })
            Try(OfModel, "level of losses", () => Charts.LevelOfLosses(report.Result, cell.Name, options));
        if (cell.Events > 0) OfLosses();
        OfEvidence();
    }

    /// <summary>The charts of the model that capital rests on.</summary>
    public List<Chart> OfModel { get; } = [];

    public List<Chart> Supporting { get; } = [];

    public List<string> Missing { get; } = [];

    private ReadOnlySpan<double> Losses => cell.CompletedLosses.Span;

    private void OfLosses()
    {
        GpdFit? tail = cell.Severity.Tail?.Fit;
        IDistribution severity = cell.Severity.Model;
        Try(OfModel, "survival function", () => Charts.Survival(Losses, cell.Severity, options));
        Try(
            Supporting,
            "QQ plot",
            () => tail is null
                ? Charts.QuantileQuantile(Losses, severity, options)
                : Charts.QuantileQuantile(Losses, tail, options));
        Try(Supporting, "losses over time", () => Charts.LossesOverTime(cell.Dates.Span, cell.Losses.Span, options));
        Try(Supporting, "mean excess", () => Charts.MeanExcess(Losses, tail, options));

        // An averaged severity has no one threshold to justify, and its body is the sample's own.
        if (cell.Averaging is not null) return;
        Try(Supporting, "parameter stability", () => Charts.ParameterStability(Losses, tail, options));

        // An empirical body would only trace the bars.
        bool parametric =
            severity is not (EmpiricalDistribution or SplicedDistribution { Body: EmpiricalDistribution });
        Try(Supporting, "histogram", () => Charts.Histogram(Losses, parametric ? severity : null, options));
    }

    private void OfEvidence()
    {
        CellEvidence evidence = cell.Evidence;
        if (evidence.TailIndex is { } hill)
        {
            Try(Supporting, "Hill plot", () => Charts.Hill(Losses, hill.K, options));
            Try(Supporting, "bootstrap error", () => Charts.BootstrapError(hill, options));
        }

        ICharacteristicFunction?[] fits = [evidence.Stable?.Model, evidence.Gamma?.Model];
        if ((evidence.Stable?.Ecf ?? evidence.Gamma?.Ecf) is not { } ecf) return;
        IEnumerable<ICharacteristicFunction> found = fits.OfType<ICharacteristicFunction>();
        Try(Supporting, "characteristic function", () => Charts.CharacteristicFunction(ecf, found, options));
    }

    private void Try(List<Chart> group, string name, Func<Chart> draw)
    {
        try
        {
            group.Add(draw());
        }
        catch (ArgumentException)
        {
            Missing.Add(name);
        }
    }
}
