using OpRisk.Capital;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>
/// The top of the page, which is the answer: the capital, the loss at other return periods, and whose it is.
/// </summary>
internal sealed class SummarySection(Page page, ReportData report)
{
    // With these, the two tables are about as high as the chart beside them.
    private const int MostAllocationRows = 5;
    private static readonly double[] TabledYears = [10, 100, 200, 1000];

    private readonly CapitalResult result = report.Result;

    public void Write()
    {
        page.Text("h1", "Operational-risk capital");
        string source = report.Input is null ? "" : $"{report.Input.Name}: ";
        string scope = $"{source}{Scope()}. Amounts are in {report.Unit ?? "the unit of the input"}.";
        page.Note(string.Join(' ', Wording.Adjustments(result).Prepend(scope)));
        page.Within("section", "id=\"capital\"", Capital);
        Entry[] data = DataSection.Applies(report) ? [new("Data", "data")] : [];
        page.Links(
        [
            new($"Warnings ({Count(report.Warnings.Count(warning => warning.Weight > WarningWeight.Note))})", "warnings"),
            new("Sensitivity", "sensitivity"),
            new("Totals", "totals"), new("Cells", "cells"), .. new ProgrammeSections(page, report).Links, .. data,
            new("Evidence", "evidence"), new("Method", "method"), new("Settings and source", "settings"),
        ]);
        page.Within("section", "id=\"curve\" class=\"tables\"", () =>
        {
            page.Figures(Charts.LossExceedance(result, report.HalfWidth));
            page.Within("div", "", () =>
            {
                ReturnPeriods();
                if (report.Cells.Length > 1) Allocation();
            });
        });
    }

    private string Scope()
    {
        string cells = Count(result.Cells.Count, "cell");
        string excluded = result.ExcludedEvents > 0 ? $" ({Count(result.ExcludedEvents)} more left out)" : "";
        return report.HasEvents
            ? $"{Count(result.Events, "event")}{excluded} in {cells}, {result.Window}"
            : $"{cells} from scenarios alone, with no events{excluded}";
    }

    private void Capital()
    {
        page.Paragraph($"One-year capital at {Level(result.Level)}");
        page.Text("p", $"{Number(result.Capital)} {report.Unit}".TrimEnd(), "id=\"capital-amount\"");
        if (report.Doubt is { } doubt) page.Text("p", $"In doubt: {doubt.Message}", "id=\"capital-warning\"");
        page.Text("p", Uncertainty(), "id=\"capital-interval\"");

        string basis = result.Settings.Basis switch
        {
            _ when result.Cells.Count == 1 => "",
            TotalBasis.Independent => ", with the cells independent of each other",
            TotalBasis.Copula when result.Dependence.Copula is not null => ", with the cells joined by a copula",
            _ => ", with every cell having its bad year at once",
        };
        string relief = result.InsuranceRelief is { } insurance
            ? $" less insurance relief of {Number(insurance.GrossValueAtRisk - insurance.Capital)}. VaR is"
            : ":";
        page.Paragraph(
            $"It is the value at risk (VaR){relief} the total loss that the model expects to be exceeded in one year out of "
            + $"{Years(ReturnPeriod.Of(result.Level))}{basis}. Risk-weighted assets, at 12.5 times the capital, "
            + $"are {Number(result.RiskWeightedAssets)}.");
        if (string.Join(' ', Wording.Forecast(result, amount => Number(amount))) is [_, ..] forecast)
            page.Text("p", forecast, "id=\"forecast\"");
    }

    private string Uncertainty()
    {
        if (Wording.TotalInterval(result, result.CapitalInterval) is not { } interval)
        {
            return report.HasEvents && result.CapitalInterval is null
                ? "No interval was computed, because the run had no replicates. The figure's error may be large."
                : "There is no interval, because nothing was estimated. The figure is only as sound as what was given.";
        }

        string limits = report.Cells.Any(cell => cell.IntervalMethod == IntervalMethod.Posterior)
            ? "It covers the choice of family and threshold, but not risks that the losses do not show"
            : "It does not allow for a wrong model";
        return $"{Level(interval.Confidence)} interval: {Range(interval)}. This is the doubt that comes from having "
            + $"only these losses to fit. {limits}, or error in anything that was given.";
    }

    private void ReturnPeriods()
    {
        page.Table(
            $"The annual loss by return period{(result.InsuranceRelief is null ? "" : ", before insurance")}",
            ["Exceeded once in", "Level", "Loss"],
            from point in ReturnPeriod.Curve(result)
            where TabledYears.Contains(point.Years) || point.Risk.Level == result.Level
            let period = $"{Years(point.Years)} years"
            select new Entry[] { period, Level(point.Risk.Level), Number(point.Risk.ValueAtRisk) });
        if (result.Settings.Aggregator is SingleLossApproximation)
            page.Note("The single-loss approximation is poor at short return periods.");
        if (Wording.IndependentOnceInTen(result) is { } independent)
            page.Note($"The sum is not cautious once in 10 years: independent cells give {Number(independent)}.");
    }

    private void Allocation() => page.Table(
        "The capital, allocated to the cells",
        ["Cell", "Part of capital", "Share"],
        from part in report.Largest(MostAllocationRows)
        let amount = part.Cells.Sum(cell => cell.AllocatedCapital)
        select new[] { part.Name, Number(amount), Share(amount / result.Capital) });
}
