using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The end of the page: the methods that this run used, and all that is needed to repeat it.</summary>
internal sealed class MethodSection(Page page, ReportData report)
{
    private const string Approach =
        "Loss distribution approach. In each cell, a year's loss is the sum of a random number of losses (the "
        + "frequency), each drawn from one distribution (the severity). The losses are taken as independent of each "
        + "other and of their number.";

    private const string Trend =
        "A cell's yearly counts are tested for a trend. Where one is followed, the frequency is next year's "
        + "forecast, and not the past mean. The severity is taken as constant over time.";

    private const string Averaged =
        "Each family is fitted above each of several thresholds, and the fits are averaged with weights that "
        + "reflect how well they explain the large losses. A tail's heaviness g says that a loss 100 times rarer is "
        + "100^g times as large; for a Pareto tail it is the shape. Where losses are few, a prior and any cells that "
        + "learn from each other supply the rest. VaR usually depends on losses larger than any yet seen.";

    private const string Spliced =
        "A spliced severity has a generalised Pareto distribution (GPD) above a threshold, fitted by maximum "
        + "likelihood. Its shape is the weight of the tail: from 0.5 the variance is infinite, and from 1 the mean. "
        + "VaR usually depends on losses larger than any yet seen.";

    private const string Scenario =
        "A scenario's Poisson frequency and its severity are fitted to statements of the form \"at least this "
        + "amount once in so many years\". They are taken as given, with no error of estimation.";

    private const string Floor =
        "A floor raises a cell's severity only where a statement asks for more than the data give, so nothing is "
        + "counted twice.";

    private const string Totals =
        "The sum of the cells adds their VaRs. The independent total convolves their distributions by fast Fourier "
        + "transform. The copula total simulates years in which a copula joins the cells' annual losses; without a "
        + "copula it is the sum.";

    private const string Posterior =
        "For an averaged cell, the family, threshold, tail and rate are drawn from their posterior, and VaR is "
        + "recomputed.";

    private const string Bootstrap =
        "For a cell with one fitted severity, a parametric bootstrap: counts and losses are drawn from its fit, "
        + "the same procedure is applied to them, and VaR is recomputed.";

    private const string Checks =
        "Hill's estimate, at the number of losses that the Danielsson–de Vries bootstrap chooses, is a second "
        + "opinion on the tail. The stable and Gamma distributions are fitted to the empirical characteristic "
        + "function, and describe the body. Capital does not depend on them.";

    private readonly CapitalModel model = report.Result.Settings;

    public void Write()
    {
        page.Section("method", "Method", Method);
        page.Section("settings", "Settings and source", Settings);
    }

    private string? IfAny(Func<CellCapital, bool> uses, string text) => report.Cells.Any(uses) ? text : null;

    private void Method() => page.Facts(
        ("Approach", Approach),
        ("Time", IfAny(cell => cell.Frequency is TrendFit, Trend)
            ?? IfAny(cell => cell.Events > 0, "Frequency and severity are taken as constant over time.")),
        ("Averaged severity", IfAny(cell => cell.Averaging is not null, Averaged)),
        ("Tail", IfAny(cell => cell.Severity.Tail is not null, Spliced)),
        ("Scenarios", IfAny(cell => cell.Scenario is not null, Scenario)),
        ("Floors", IfAny(cell => cell.Floor is not null, Floor)),
        ("Totals", report.Cells.Length > 1 ? Totals : null),
        ("Intervals", Intervals()),
        ("Checks", model.IncludeEvidence && report.HasEvents ? Checks : null));

    private string? Intervals()
    {
        string?[] methods =
        [
            IfAny(cell => cell.Averaging is not null, Posterior),
            IfAny(cell => cell.Averaging is null && Wording.IfWide(cell.ValueAtRiskInterval) is not null, Bootstrap),
        ];
        return Wording.TotalInterval(report.Result, report.Result.CapitalInterval) is null
            ? null
            : string.Join(' ', methods.OfType<string>()) + " Any copula, and whatever was given, are held fixed.";
    }

    private void Settings()
    {
        page.Facts(SettingsText.OfBank(report));
        page.Table(
            "Cells with their own settings",
            ["Cell", "Settings"],
            SettingsText.OfCells(model).Take(ReportData.MostDetailedCells)
                .Select(entry => new Entry[] { ReportData.Name(entry.Cell), entry.Settings }),
            wordColumns: 2);
        int leftOut = model.Cells.Count - ReportData.MostDetailedCells;
        if (leftOut > 0)
            page.Note($"The settings of {Count(leftOut, "more cell")} are left out here. The JSON record has them.");
    }
}
