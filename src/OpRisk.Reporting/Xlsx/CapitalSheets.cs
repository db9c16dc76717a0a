using OpRisk.Capital;
using static OpRisk.Reporting.Xlsx.Sheet;

namespace OpRisk.Reporting.Xlsx;

/// <summary>
/// The sheets of a capital result. Each is one plain table, so that it can be sorted, filtered and referred to.
/// </summary>
internal sealed class CapitalSheets(ReportData report)
{
    private readonly CapitalResult result = report.Result;

    public Sheet[] All =>
        [Capital(), Totals(), Cells(), Curve(), Reconciliation(), Warnings(), Settings(), .. new ProgrammeSheets(result).All];

    private Sheet Capital()
    {
        ConfidenceInterval? interval = Wording.TotalInterval(result, result.CapitalInterval);
        string adjustments = string.Join(' ', Wording.Adjustments(result));
        return new(
            "Capital",
            ["Figure", "Value", "Note"],
            [
                ["Capital", result.Capital, report.Doubt is { } doubt ? $"In doubt: {doubt.Message}" : null],
                ["Unit", report.Unit ?? "not stated", adjustments.Length > 0 ? adjustments : null],
                ["Level", result.Level],
                ["Basis", Wording.BasisName(result.Settings.Basis)],
                ["Interval from", interval?.Lower],
                ["Interval to", interval?.Upper],
                ["Confidence of the intervals", interval?.Confidence],
                ["Risk-weighted assets", result.RiskWeightedAssets],
                ["Insurance relief", result.InsuranceRelief?.GrossValueAtRisk - result.InsuranceRelief?.Capital],
                ["Capital with a lighter prior", result.ByPrior?.Lighter],
                ["Capital with a heavier prior", result.ByPrior?.Heavier],
                ["Capital without floors", result.CapitalWithoutFloors],
                .. result.CapitalWithoutPeers is { } alone ? [["Capital without peers", alone]] : (object?[][])[],
                ["Events", result.Events],
                ["Warnings", report.Warnings.Length],
                .. result.CapitalWithoutScenarios is { } bare ? [["Capital without named scenarios", bare]] : (object[][])[],
                ["Forecast", result.Forecast.ValueAtRisk(result.Level), "Next year's joint total, with the doubt in the fits"],
            ]);
    }

    private Sheet Totals() => Table(
        "Totals",
        Enum.GetValues<TotalBasis>().Select(basis => (Name: Wording.BasisName(basis), Total: result.Totals.On(basis))),
        ("Total, before insurance", row => row.Name),
        ("VaR", row => row.Total.ValueAtRisk),
        ("Interval from", row => Wording.TotalInterval(result, row.Total.ValueAtRiskInterval)?.Lower),
        ("Interval to", row => Wording.TotalInterval(result, row.Total.ValueAtRiskInterval)?.Upper),
        ("Expected shortfall", row => row.Total.ExpectedShortfall),
        ("Expected loss", row => row.Total.Risk.ExpectedLoss),
        ("Diversification", row => new Percentage(row.Total.Diversification)));

    private Sheet Cells() => Table(
        "Cells",
        report.Cells,
        ("Cell", cell => cell.Name),
        ("Events", cell => cell.Events),
        ("Losses a year", cell => cell.Model.Frequency.Mean),
        ("VaR", cell => cell.ValueAtRisk),
        ("Interval from", cell => Wording.IfWide(cell.ValueAtRiskInterval)?.Lower),
        ("Interval to", cell => Wording.IfWide(cell.ValueAtRiskInterval)?.Upper),
        ("Part of capital", cell => cell.AllocatedCapital),
        ("Share", cell => new Percentage(cell.AllocatedCapital / result.Capital)),
        ("Expected shortfall", cell => cell.ExpectedShortfall),
        ("Expected loss", cell => cell.ExpectedLoss),
        ("VaR net of insurance", cell => cell.NetRisk?.ValueAtRisk),
        ("VaR without floor", cell => cell.Floor?.ValueAtRiskWithoutFloor),
        ("Heaviness", cell => cell.Averaging?.Heaviness),
        ("From the prior", cell => new Percentage(cell.Averaging?.PriorShare)),
        ("GPD shape", cell => cell.Severity.Tail?.Fit.Model.Shape),
        ("Severity", cell => cell.Severity.Method),
        ("Warnings", cell => cell.Warnings.Count),
        ("From peers", cell => new Percentage(cell.Peers?.Share)),
        ("VaR without peers", cell => cell.Peers?.ValueAtRiskWithoutPeers),
        ("Events with the unrecorded", cell => cell.CompletedLosses.Length),
        ("Part before insurance", cell => cell.AllocatedBeforeInsurance));

    private Sheet Curve() => Table(
        "Curve",
        ReturnPeriod.Curve(result),
        ("Return period (years)", point => point.Years),
        ("Level", point => point.Risk.Level),
        ("Annual loss, before insurance", point => point.Risk.ValueAtRisk),
        ("Expected shortfall", point => point.Risk.ExpectedShortfall));

    private Sheet Reconciliation() => Table(
        "Reconciliation",
        Wording.Lines(result.Reconciliation),
        ("Step", line => line.Name),
        ("Rows", line => line.Rows),
        ("Amount", line => line.Amount));

    private Sheet Warnings() => Table(
        "Warnings",
        report.Warnings,
        ("Code", warning => warning.Code),
        ("Cell", warning => warning.Cell),
        ("Message", warning => warning.Message),
        ("Weight", warning => warning.Weight.ToString().ToLowerInvariant()));

    private Sheet Settings()
    {
        (string Name, string? Value)[] settings =
        [
            .. SettingsText.OfBank(report),
            .. SettingsText.OfCells(result.Settings).Select(entry => ($"Cell: {entry.Cell}", entry.Settings)),
            .. (report.Input?.Columns ?? []).Select(column =>
                ($"Column: {column.Header}", $"{Wording.JobName(column.Job)}; {column.Note}".TrimEnd(';', ' '))),
        ];
        settings = Array.FindAll(settings, row => row.Value is not null);
        return Table("Settings", settings, ("Setting", row => row.Name), ("Value", row => row.Value));
    }
}
