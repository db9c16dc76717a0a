using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>Each cell's evidence: its figures, fits, sensitivities and charts.</summary>
internal sealed class CellSections(Page page, ReportData report)
{
    private const int MostYearlyCounts = 50;

    // Below the largest few cells the supporting charts are folded, which keeps a large bank's page short and quick to
    // open.
    private const int MostUnfoldedCells = 3;

    public void Write() => page.Section("evidence", "Evidence for each cell", () =>
    {
        int cells = report.Cells.Length;
        if (cells > ReportData.MostChartedCells)
        {
            string sections = $", and only the largest {ReportData.MostDetailedCells} have a section";
            page.Paragraph(
                $"To keep the page usable, only the {ReportData.MostChartedCells} cells of largest VaR have charts"
                + (cells > ReportData.MostDetailedCells ? $"{sections}. " : ". ")
                + $"The table above has the figures of all {Count(cells)}, and the JSON record has their fits and warnings.");
        }

        if (report.HasEvents && !report.Result.Settings.IncludeEvidence)
            page.Paragraph("The run left out the supporting fits: Hill's, the stable and the Gamma.");
        foreach ((int rank, CellCapital cell) in report.Cells.Take(ReportData.MostDetailedCells).Index())
            page.Within("section", $"id=\"{ReportData.Anchor(rank)}\" class=\"cell\"", () => Cell(cell, rank));
    });

    private static string? Rates(FitResult<IFrequency> frequency)
    {
        if (frequency is not TrendFit { TrendRate: { } forecast } fit) return null;
        string past = $"{Number(fit.ConstantRate)} on average in the past";
        string error = fit.TrendRateStandardError is { } spread ? $" ± {Number(spread, 2)}" : "";
        string trend = $"{Number(forecast)}{error} next year by a trend of {Change(1 + fit.Growth, 1)} a year"
            + (fit.PValue is { } p ? $", p = {Number(p, 2)}" : "");
        return fit.FollowsTrend || forecast == fit.Model.Mean
            ? $"{trend} (used); {past}"
            : $"{Number(fit.Model.Mean)} (used); {trend}";
    }

    private static string? Sources(CellAveraging? averaging) => averaging is null
        ? null
        : $"{Number(averaging.Heaviness, 3)}: {Share(averaging.OwnDataShare)} from its own losses, "
            + $"{Share(averaging.PriorShare)} from the prior and {Share(averaging.OtherCellsShare)} from other cells";

    private static string? NumericalError(RiskMeasures risk) => risk switch
    {
        { SimulationInterval: { } range } => $"{Range(range)} ({Level(range.Confidence)} interval of the simulation)",
        { RelativeError: > 0 and var error } => $"{Number(100 * error, 1)}%",
        _ => null,
    };

    private string? Events(CellCapital cell)
    {
        if (cell.ExcludedEvents == 0 && Wording.IsScenariosAlone(report.Result, cell)) return null;
        string excluded = cell.ExcludedEvents > 0 ? $" ({Count(cell.ExcludedEvents)} more left out)" : "";
        string largest = cell.Events > 0
            ? $"; the largest is {Number(cell.Losses.Span[^1])}, on {Day(cell.Dates.Span[^1])}"
            : "";
        string completed = cell.CompletedLosses.Length > cell.Events
            ? $", standing for {Count(cell.CompletedLosses.Length)} from {Number(cell.CollectionThreshold)} up"
            : "";
        return Count(cell.Events) + excluded + completed + largest;
    }

    private void Cell(CellCapital cell, int rank)
    {
        page.Text("h3", ReportData.Name(cell.Name));
        page.Warnings(cell.Warnings.Select(warning => ((string?)null, warning)));
        Figures(cell);
        new CellFits(page, report.Result, cell).Write();
        new CellTables(page, cell).Write();
        if (rank >= ReportData.MostChartedCells) return;

        var charts = new CellCharts(report, cell);
        page.Figures(charts.OfModel);
        if (charts.Supporting.Count > 0)
            page.Folded("The losses and the checks", () => page.Figures(charts.Supporting), rank < MostUnfoldedCells);
        if (charts.Missing.Count > 0)
            page.Note($"These charts need more losses, or more varied ones: {string.Join(", ", charts.Missing)}.");
    }

    private void Figures(CellCapital cell)
    {
        string interval = cell.ValueAtRiskInterval is not { } ends ? ""
            : Wording.IfWide(ends) is null ? " (no interval: nothing in it is estimated with error)"
            : $" ({report.IntervalHeader}: {Range(ends)})";
        GpdFit? tail = cell.Severity.Tail?.Fit;
        IEnumerable<string> counts = cell.YearlyCounts.TakeLast(MostYearlyCounts).Select(count => Count(count));
        PriorSensitivity? priors = cell.Averaging?.ByPrior;
        page.Facts(
            ($"VaR at {Level(cell.Risk.Level)}", Number(cell.ValueAtRisk) + interval),
            ("VaR under other priors",
                priors is null ? null : $"{Number(priors.Lighter)} if lighter, {Number(priors.Heavier)} if heavier"),
            ("VaR without its peers", Optional(cell.Peers?.ValueAtRiskWithoutPeers)),
            ("VaR without the floor", Optional(cell.Floor?.ValueAtRiskWithoutFloor)),
            ("VaR with the other family", Optional(cell.Scenario?.OtherFamilyValueAtRisk)),
            ("VaR net of insurance", Optional(cell.NetRisk?.ValueAtRisk)),
            ("Numerical error of VaR", NumericalError(cell.Risk)),
            ("Expected shortfall", Number(cell.ExpectedShortfall)),
            ("Expected loss", Number(cell.ExpectedLoss)),
            ("Events", Events(cell)),
            (cell.YearlyCounts.Count > MostYearlyCounts ? $"Events in the last {MostYearlyCounts} years" : "Events in each year",
                cell.Events > 0 ? string.Join("; ", counts) : null),
            ("Events a year", Rates(cell.Frequency)),
            ("Heaviness of the tail", Sources(cell.Averaging)),
            ("Peers' share of the tail",
                cell.Peers is { } peers ? $"{Share(peers.Share)}, above {Number(peers.Threshold)}" : null),
            ("Tail", tail is null ? null : $"{Count(tail.Exceedances, "loss")} above {Number(tail.Threshold)}"),
            ("Share of losses recorded", cell.Severity.RecordedShare is < 1 and var share ? Share(share) : null),
            ("Model", cell.Model.ToString()));

        static string? Optional(double? amount) => amount is null ? null : Number(amount);
    }
}
