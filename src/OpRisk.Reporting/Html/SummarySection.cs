using OpRisk.Capital;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The top of the page: the capital, how sure it is, and the warnings.</summary>
internal sealed class SummarySection(Page page, ReportData report)
{
    private const int OpenOfAKind = 3;
    private const int MostOfAKind = 100;
    private const int MostFolded = 1000;

    private readonly CapitalResult result = report.Result;

    public void Write()
    {
        page.Text("h1", "Operational-risk capital");
        string source = report.Input is null ? "" : $"{report.Input.Name}: ";
        string excluded = result.ExcludedEvents > 0 ? $" ({Count(result.ExcludedEvents)} more left out)" : "";
        string unit = report.Unit ?? "the unit of the input";
        page.Note(
            $"{source}{Count(result.Events, "event")}{excluded} in {Count(result.Cells.Count, "cell")}, {result.Window}. "
            + $"Amounts are in {unit}.");
        page.Within("section", "id=\"capital\"", Capital);
        page.Links(
        [
            new("Warnings", "warnings"), new("Totals", "totals"), new("Cells", "cells"), new("Evidence", "evidence"),
            new("Method", "method"), new("Settings and source", "settings"),
        ]);
        page.Section("warnings", "Warnings", Warnings);
    }

    private void Capital()
    {
        page.Paragraph($"One-year capital at {Level(result.Level)}");
        page.Text("p", $"{Number(result.Capital)} {report.Unit}".TrimEnd(), "id=\"capital-amount\"");
        if (result.CapitalWarning is { } doubt) page.Text("p", $"In doubt: {doubt.Message}", "id=\"capital-warning\"");
        page.Text(
            "p",
            result.CapitalInterval is { } interval
                ? $"{Level(interval.Confidence)} interval: {Range(interval)}. This is the doubt that comes from having only "
                    + "these losses to fit. It does not allow for a wrong model, or for error in a law that was given."
                : "No interval was computed, because the run had no bootstrap replicates. The figure is an estimate, "
                    + "and its error may be large.",
            "id=\"capital-interval\"");

        string basis = result.Settings.Basis switch
        {
            TotalBasis.Independent => "with the cells independent of each other",
            TotalBasis.Copula when result.Dependence.Copula is not null => "with the cells joined by the copula below",
            _ => "with every cell having its bad year at once",
        };
        double years = 1 / (1 - result.Level);
        string relief = result.InsuranceRelief is { } insurance
            ? $" less insurance relief of {Number(insurance.GrossValueAtRisk - insurance.Capital)}. VaR is"
            : ":";
        page.Paragraph(
            $"It is the value at risk (VaR){relief} the total loss that the model expects to be exceeded in one year out of "
            + $"{(years < 10 ? Number(years, 2) : Number(years, 1))}"
            + $"{(result.Cells.Count > 1 ? ", " + basis : "")}. Risk-weighted assets, at 12.5 times the capital, "
            + $"are {Number(result.RiskWeightedAssets)}.");
    }

    private void Warnings()
    {
        ModelWarning[] warnings = [.. report.Input?.Warnings ?? [], .. result.Warnings];
        page.Paragraph(warnings.Length == 0
            ? "The run raised no warning about the capital. Supporting fits may have their own, under each cell."
            : $"{Count(warnings.Length, "warning")}. "
                + $"Read {(warnings.Length == 1 ? "it" : "them")} before relying on the figure.");

        // Within a kind, the bank's own warnings come first, and then the cells that matter most.
        var ranks =
            report.Cells.Index().DistinctBy(cell => cell.Item.Name).ToDictionary(cell => cell.Item.Name, cell => cell.Index);
        int room = MostFolded;
        foreach (IGrouping<string, ModelWarning> group in warnings.GroupBy(warning => warning.Code))
        {
            (string?, ModelWarning)[] kind =
            [
                .. group.OrderBy(warning => ranks.GetValueOrDefault(warning.Cell ?? "", -1))
                    .Select(warning => (warning.Cell is null ? null : ReportData.Name(warning.Cell), warning)),
            ];
            page.Warnings(kind.Take(OpenOfAKind));
            int rest = kind.Length - OpenOfAKind, folded = Math.Min(rest, Math.Min(room, MostOfAKind - OpenOfAKind));
            if (rest <= 0) continue;
            room -= folded;
            page.Within("details", "", () =>
            {
                page.Text("summary", $"{Count(rest)} more of this kind");
                page.Warnings(kind.Skip(OpenOfAKind).Take(folded));
                if (rest > folded)
                    page.Note($"{Count(rest - folded)} of them are left out here. The JSON record lists them all.");
            });
        }
    }
}
