using OpRisk.Capital;
using OpRisk.Extremes;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>Each cell's evidence: its figures, fits, sensitivities and charts.</summary>
internal sealed class CellSections(Page page, ReportData report)
{
    private const int MostYearlyCounts = 50;

    public void Write() => page.Section("evidence", "Evidence for each cell", () =>
    {
        int cells = report.Cells.Length;
        if (cells > ReportData.MostChartedCells)
        {
            page.Paragraph(
                $"To keep the page usable, only the {ReportData.MostChartedCells} cells of largest VaR have charts"
                + (cells > ReportData.MostDetailedCells ? $", and only the largest {ReportData.MostDetailedCells} have a section. " : ". ")
                + $"The table above has the figures of all {Count(cells)}, and the JSON record has their fits and warnings.");
        }

        if (!report.Result.Settings.IncludeEvidence)
            page.Paragraph("The run left out the supporting fits: the Hill estimate and the stable and Gamma laws.");
        foreach ((int rank, CellCapital cell) in report.Cells.Take(ReportData.MostDetailedCells).Index())
            page.Within(
                "section",
                $"id=\"{ReportData.Anchor(rank)}\" class=\"cell\"",
                () => Cell(cell, charted: rank < ReportData.MostChartedCells));
    });

    private static string Estimates(IEnumerable<ParameterEstimate> parameters) =>
        string.Join(", ", parameters.Select(parameter =>
            $"{Words(parameter.Name)} {Number(parameter.Value)}{(parameter.StandardError is { } error ? $" ± {Number(error, 2)}" : "")}"
                .Replace(' ', '\u00A0')));

    private static FitRow Row<TModel>(string name, string method, FitResult<TModel> fit) =>
        new(name, fit.Converged ? method : $"{method} (not converged)", Estimates(fit.Parameters), fit.Warnings);

    private static IEnumerable<FitRow> FitsOf(CellCapital cell)
    {
        yield return Row("Frequency", $"{cell.Frequency.Model}", cell.Frequency);
        yield return Row("Severity", cell.Severity.Method, cell.Severity);
        if (cell.Evidence.TailIndex is { } hill)
        {
            yield return new(
                "Hill (check)", $"the {Count(hill.K)} largest losses, above {Number(hill.Threshold)}",
                Estimates([new("Shape", hill.Gamma, hill.StandardError)]), hill.Warnings);
        }

        if (cell.Evidence.Stable is { } stable) yield return Row("Stable (check)", "characteristic function, S0 form", stable);
        if (cell.Evidence.Gamma is { } gamma) yield return Row("Gamma (check)", "characteristic function", gamma);
    }

    private void Cell(CellCapital cell, bool charted)
    {
        page.Text("h3", ReportData.Name(cell.Name));
        page.Warnings(cell.Warnings.Select(warning => ((string?)null, warning)));
        Figures(cell);

        FitRow[] fits = [.. FitsOf(cell)];
        page.Table(
            "Fits (capital rests on the first two)",
            ["Fit", "Method", "Estimate ± standard error"],
            fits.Select(fit => new Entry[] { fit.Name, fit.Method, fit.Estimates.Length > 0 ? fit.Estimates : Absent }),
            wordColumns: 3);
        page.Warnings(
            from fit in fits
            from warning in fit.Warnings
            where !cell.Warnings.Any(
                known => known.Code == warning.Code && known.Message.EndsWith(warning.Message, StringComparison.Ordinal))
            select ((string?)fit.Name, warning));
        page.Within("div", "class=\"tables\"", () => Sensitivity(cell));
        if (!charted) return;

        var charts = new CellCharts(cell, report.HalfWidth with { Cell = cell.Name });
        page.Figures(charts.Drawn);
        if (charts.Missing.Count > 0)
            page.Note(
                $"These charts need more losses, or more varied ones, than the cell has: {string.Join(", ", charts.Missing)}.");
    }

    private void Figures(CellCapital cell)
    {
        string interval = cell.ValueAtRiskInterval is not { } ends ? ""
            : ends.Lower == ends.Upper ? " (no interval: nothing in it is estimated with error)"
            : $" ({report.IntervalHeader}: {Range(cell.ValueAtRiskInterval)})";
        string excluded = cell.ExcludedEvents > 0 ? $" ({Count(cell.ExcludedEvents)} more left out)" : "";
        GpdFit? tail = cell.Severity.Tail?.Fit;
        page.Facts(
            ($"VaR at {Level(cell.Risk.Level)}", Number(cell.ValueAtRisk) + interval),
            ("Numerical error of VaR", cell.Risk switch
            {
                { SimulationInterval: { } range } => $"{Range(range)} ({Level(range.Confidence)} interval of the simulation)",
                { RelativeError: > 0 and var error } => $"{Number(100 * error, 1)}%",
                _ => null,
            }),
            ("Expected shortfall", Number(cell.ExpectedShortfall)),
            ("Expected loss", Number(cell.ExpectedLoss)),
            ("VaR net of insurance", cell.NetRisk is { } net ? Number(net.ValueAtRisk) : null),
            ("Events",
                Count(cell.Events) + excluded
                    + (cell.Events > 0 ? $"; the largest is {Number(cell.Losses.Span[^1])}, on {Day(cell.Dates.Span[^1])}" : "")),
            (cell.YearlyCounts.Count > MostYearlyCounts ? $"Events in the last {MostYearlyCounts} years" : "Events in each year",
                cell.Events > 0
                    ? string.Join("; ", cell.YearlyCounts.TakeLast(MostYearlyCounts).Select(count => Count(count)))
                    : null),
            ("Tail", tail is null ? null : $"{Count(tail.Exceedances, "loss")} above {Number(tail.Threshold)}"),
            ("Share of losses recorded", cell.Severity.RecordedShare is < 1 and var share ? Share(share) : null),
            ("Model", cell.Model.ToString()));
    }

    private void Sensitivity(CellCapital cell)
    {
        page.Table(
            "VaR at other tail thresholds",
            ["Threshold", "Losses", "Shape", "VaR", "Change"],
            cell.ByThreshold.Count < 2 ? [] : cell.ByThreshold.Select(point => new Entry[]
            {
                Number(point.Threshold) + (point.Threshold == cell.Severity.Tail?.Threshold ? "\u00A0(chosen)" : ""),
                Count(point.Exceedances), Number(point.Shape, 3), Number(point.ValueAtRisk),
                Change(point.ValueAtRisk, cell.ValueAtRisk),
            }));
        page.Table(
            "VaR without the largest losses",
            ["Left out", "Date", "Loss", "VaR", "Change"],
            cell.WithoutLargestLosses.Select(point => new Entry[]
            {
                Ordinal(point.Removed), Day(point.Loss.Date), Number(point.Loss.Amount), Number(point.ValueAtRisk),
                Change(point.ValueAtRisk, cell.ValueAtRisk),
            }));
    }

    private sealed record FitRow(string Name, string Method, string Estimates, IReadOnlyList<ModelWarning> Warnings);
}
