using OpRisk.Capital;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The end of the page: the methods that this run used, and all that is needed to repeat it.</summary>
internal sealed class MethodSection(Page page, ReportData report)
{
    private const string Approach =
        "Loss distribution approach. In each cell, a year's loss is the sum of a random number of losses (the "
        + "frequency), each drawn from one distribution (the severity). The losses are taken as independent of each "
        + "other and of their number.";

    private const string Scenario =
        "A scenario's Poisson frequency and its severity are fitted to statements of the form \"at least this "
        + "amount once in so many years\". They are taken as given, with no error of estimation.";

    private const string NamedScenarios =
        "A cell's named scenarios are separate risks, so their rates add. Beside data, a statement keeps its rate up to its "
        + "amount and takes the data's shape beyond; at every amount the cell then has the larger of the data's rate and "
        + "the scenarios', so nothing is counted twice. Without data, each scenario is fitted to its own statements.";

    private const string Floor =
        "A floor raises a cell's severity only where a statement asks for more than the data give, so nothing is "
        + "counted twice.";

    private const string Policies =
        "Policies are simulated. The basis of the capital joins the covered cells' annual losses, each of which is matched to "
        + "a simulated year of single losses. The terms for the year apply to the sum of their claims. The relief goes to "
        + "the cells that recover in the years which it brings below VaR.";

    private const string Entities =
        "Each cell is fitted to the losses of all entities. An entity's share of it is its share of the losses, each capped at "
        + "the amount that the cell reaches three times a year. What a scenario adds goes to the entity that it names.";

    private const string Totals =
        "The sum of the cells adds their VaRs. The independent total convolves their distributions by fast Fourier "
        + "transform. The copula total simulates years in which a copula joins the cells' annual losses; without a "
        + "copula it is the sum.";

    private const string Forecast =
        "A VaR from estimated parameters is exceeded more often than it says. The forecast instead averages each cell's chance "
        + "of a large loss over all plausible fits, allows for the error of its rate, and joins the cells.";

    private const string Posterior =
        "For an averaged cell, the family, threshold, tail and rate are drawn from their posterior, and VaR is "
        + "recomputed.";

    private const string Bootstrap =
        "For a cell that is fitted on its own, a parametric bootstrap: counts and losses are drawn from its fit, "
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

    private static bool HasInterval(CellCapital cell) => Wording.IfWide(cell.ValueAtRiskInterval) is not null;

    private string? IfAny(Func<CellCapital, bool> uses, string text) => report.Cells.Any(uses) ? text : null;

    private void Method() => page.Facts(
    [
        ("Approach", Approach),
        .. from note in report.Result.Methods
           group note.Text by note.Topic into topic
           select (topic.Key, string.Join(' ', topic)),
        ("Scenarios", IfAny(cell => cell.Scenario is not null, Scenario)),
        ("Named scenarios", report.Result.Scenarios.Count > 0 ? NamedScenarios : null),
        ("Floors", IfAny(cell => cell.Floor is not null, Floor)),
        ("Totals", report.Cells.Length > 1 ? Totals : null),
        ("Policies", model.Policies.Count > 0 ? Policies : null),
        ("Entities", report.Result.Entities.Count > 0 ? Entities : null),
        ("Forecast", report.HasEvents ? Forecast : null),
        ("Intervals", Intervals()),
        ("Checks", model.IncludeEvidence && report.HasEvents ? Checks : null),
    ]);

    private string? Intervals()
    {
        string?[] methods =
        [
            IfAny(cell => cell.IntervalMethod == IntervalMethod.Posterior, Posterior),
            IfAny(cell => cell.IntervalMethod == IntervalMethod.Bootstrap && HasInterval(cell), Bootstrap),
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
