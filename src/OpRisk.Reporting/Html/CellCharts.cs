using OpRisk.Capital;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Reporting.Html;

/// <summary>The charts that a cell's data can support, and the names of those that it cannot.</summary>
internal sealed class CellCharts
{
    private readonly CellCapital cell;

    public CellCharts(CellCapital cell, ChartOptions options)
    {
        this.cell = cell;
        if (cell.Model.Frequency.Mean > 0) Try("annual loss", () => Charts.AnnualLoss(cell, options));
        if (cell.ByThreshold.Count > 1) Try("capital against threshold", () => Charts.CapitalByThreshold(cell, options));
        if (cell.Events > 0) OfLosses(options);
        OfEvidence(options);
    }

    public List<Chart> Drawn { get; } = [];

    public List<string> Missing { get; } = [];

    private ReadOnlySpan<double> Losses => cell.Losses.Span;

    private void OfLosses(ChartOptions options)
    {
        GpdFit? tail = cell.Severity.Tail?.Fit;
        IDistribution law = cell.Severity.Model;
        Try(
            "survival function",
            () => tail is null ? Charts.Survival(Losses, law, options) : Charts.Survival(Losses, tail, options));
        Try(
            "QQ plot",
            () => tail is null ? Charts.QuantileQuantile(Losses, law, options) : Charts.QuantileQuantile(Losses, tail, options));
        Try("losses over time", () => Charts.LossesOverTime(cell.Dates.Span, Losses, options));

        // An empirical body would only trace the bars.
        bool parametric = law is not (EmpiricalDistribution or SplicedDistribution { Body: EmpiricalDistribution });
        Try("histogram", () => Charts.Histogram(Losses, parametric ? law : null, options));
        Try("mean excess", () => Charts.MeanExcess(Losses, tail, options));
        Try("parameter stability", () => Charts.ParameterStability(Losses, tail, options));
    }

    private void OfEvidence(ChartOptions options)
    {
        CellEvidence evidence = cell.Evidence;
        if (evidence.TailIndex is { } hill)
        {
            Try("Hill plot", () => Charts.Hill(Losses, hill.K, options));
            Try("bootstrap error", () => Charts.BootstrapError(hill, options));
        }

        ICharacteristicFunction?[] laws = [evidence.Stable?.Model, evidence.Gamma?.Model];
        Ecf? ecf = evidence.Stable?.Ecf ?? evidence.Gamma?.Ecf;
        if (ecf is not null)
            Try(
                "characteristic function",
                () => Charts.CharacteristicFunction(ecf, laws.OfType<ICharacteristicFunction>(), options));
    }

    private void Try(string name, Func<Chart> draw)
    {
        try
        {
            Drawn.Add(draw());
        }
        catch (ArgumentException)
        {
            Missing.Add(name);
        }
    }
}
