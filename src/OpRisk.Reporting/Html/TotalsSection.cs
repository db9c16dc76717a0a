using System.Globalization;
using OpRisk.Capital;
using OpRisk.Reporting.Plots;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The bank's figures: totals, insurance, sensitivities, the copula, and a row for each cell.</summary>
internal sealed class TotalsSection(Page page, ReportData report)
{
    private const int MostCopulaParameters = 16;

    private readonly CapitalResult result = report.Result;

    public void Write()
    {
        page.Section("totals", "Totals", () =>
        {
            Totals();
            Insurance();
            Sensitivity();
            Dependence();
        });
        page.Section("cells", "Cells", Cells);
    }

    private void Totals()
    {
        page.Table(
            $"The bank's annual loss at {Level(result.Level)}{(result.InsuranceRelief is null ? "" : ", before insurance")}",
            ["Total", "VaR", report.IntervalHeader, "Expected shortfall", "Expected loss", "Diversification"],
            from basis in Enum.GetValues<TotalBasis>()
            let total = result.Totals.On(basis)
            select new Entry[]
            {
                ReportData.BasisName(basis) + (basis == result.Settings.Basis ? " (basis of the capital)" : ""),
                Number(total.ValueAtRisk),
                Range(total.ValueAtRiskInterval), Number(total.ExpectedShortfall), Number(total.Risk.ExpectedLoss),
                Share(total.Diversification),
            });
        page.Note("Expected shortfall is the mean loss in the years beyond VaR, and expected loss the mean of all years. "
            + "Diversification is the saving on the sum of the cells; with very heavy tails it can be negative.");
    }

    private void Insurance()
    {
        if (result.InsuranceRelief is not { } relief) return;
        page.Text("h3", "Insurance");
        page.Facts(
            ("VaR without insurance", Number(relief.GrossValueAtRisk)),
            ("VaR with every recovery", Number(relief.NetValueAtRisk)),
            ("Relief recognised",
                $"{Number(relief.GrossValueAtRisk - relief.Capital)}, {(relief.IsCapped ? "held to" : "within")} the cap of 20%"),
            ("Capital", Number(relief.Capital)));
    }

    private void Sensitivity()
    {
        page.Text("h3", "Sensitivity");
        if (result.ByTailShare.Count + result.WithoutLargestLosses.Count == 0)
            page.Paragraph("The run computed no sensitivities.");
        double sum = result.Totals.Comonotonic.ValueAtRisk;
        page.Within("div", "class=\"tables\"", () => ByTailShare(sum));
        page.Table(
            "The sum of the cells' VaRs without the largest losses",
            ["Left out", "Cell", "Date", "Loss", "VaR", "Change"],
            result.WithoutLargestLosses.Select(point => new Entry[]
            {
                Ordinal(point.Removed), ReportData.Name(point.Loss.Cell), Day(point.Loss.Date), Number(point.Loss.Amount),
                Number(point.ValueAtRisk), Change(point.ValueAtRisk, sum),
            }),
            wordColumns: 2);
    }

    private void ByTailShare(double sum)
    {
        page.Table(
            "The sum of the cells' VaRs at other tail thresholds",
            ["Tail of each cell", "Cells refitted", "VaR", "Change"],
            result.ByTailShare.Select(point => new Entry[]
            {
                $"Largest {Level(point.Share)}", Count(point.RefittedCells), Number(point.ValueAtRisk),
                Change(point.ValueAtRisk, sum),
            }));
        if (result.ByTailShare.Count > 1) page.Figures(Charts.CapitalByThreshold(result, report.HalfWidth));
    }

    private void Dependence()
    {
        CellDependence dependence = result.Dependence;
        page.Text("h3", "Dependence between cells");
        page.Paragraph(dependence.Assumption);
        if (dependence.Copula is null) return;

        RiskMeasures risk = result.Totals.Copula.Risk;
        page.Facts(
            ("Copula", dependence.Copula.ToString()),
            ("Simulation error of VaR", risk.SimulationInterval is { } error
                ? $"{Range(error)} ({Level(error.Confidence)} interval, from {Count(result.Settings.CopulaYears, "year")})"
                : null),
            ("Simulation error of shortfall",
                risk.ShortfallStandardError is { } spread ? $"{Number(spread, 2)} (standard error)" : null));
        page.Table(
            "Copulas fitted to the monthly totals, best first",
            ["Copula", "Parameters", "Log-likelihood", "AIC"],
            dependence.Candidates.Select(
                fit => new Entry[] { $"{fit.Model}", Count(fit.Parameters.Count), Number(fit.LogLikelihood), Number(fit.Aic) }));
        if (dependence.Candidates is [var best, ..]) CopulaParameters(best.Parameters, dependence.Cells);
        MonthlyRanks(dependence);
    }

    private void CopulaParameters(IReadOnlyList<ParameterEstimate> parameters, IReadOnlyList<string> cells)
    {
        if (parameters.Count > MostCopulaParameters)
        {
            page.Note($"The copula's {Count(parameters.Count)} parameters are left out here. The JSON record has them.");
            return;
        }

        page.Table(
            "Parameters of the copula",
            ["Parameter", "Estimate", "Standard error"],
            parameters.Select(parameter =>
                new Entry[] { InWords(parameter.Name), Number(parameter.Value), Number(parameter.StandardError, 2) }));

        string InWords(string name) => name.Split('[', ']') is ["Correlation", var first, _, var second, _]
            ? $"Correlation of {Cell(first)} and {Cell(second)}"
            : Words(name);

        string Cell(string coordinate) => ReportData.Name(cells[int.Parse(coordinate, CultureInfo.InvariantCulture)]);
    }

    /// <summary>
    /// The pairs are chosen by the cells' size. The most dependent of many pairs would overstate the dependence.
    /// </summary>
    private void MonthlyRanks(CellDependence dependence)
    {
        var largest =
            report.Cells.Join(
                dependence.Cells.Zip(dependence.MonthlyTotals), cell => cell.Name, months => months.First, (_, months) => months)
                .Take(3).ToArray();
        page.Figures(
        [
            .. from i in Enumerable.Range(0, largest.Length)
               from other in largest.Skip(i + 1)
               select Charts.RankScatter(
                   [.. largest[i].Second],
                   [.. other.Second],
                   largest[i].First,
                   other.First,
                   report.HalfWidth with { Title = "Ranks of the monthly totals" }),
        ]);
        if (dependence.Cells.Count > largest.Length) page.Note("The pairs shown are those of the three cells of largest VaR.");
    }

    private void Cells()
    {
        if (report.Cells.Length > 1) page.WideFigure(Charts.CapitalByCell(result, report.FullWidth));
        page.Table(
            "Each cell on its own, largest VaR first",
            ["Cell", "Events", "Expected loss", "VaR", report.IntervalHeader, "Expected shortfall", "VaR net of insurance", "Warnings"],
            report.Cells.Select((cell, rank) => new[]
            {
                report.Link(rank), Count(cell.Events), Number(cell.ExpectedLoss), Number(cell.ValueAtRisk),
                Range(cell.ValueAtRiskInterval),
                Number(cell.ExpectedShortfall), Number(cell.NetRisk?.ValueAtRisk),
                cell.Warnings.Count == 0 ? Absent : Count(cell.Warnings.Count),
            }));
        if (report.Cells.Length < 2) return;

        TotalCapital total = result.Totals.Copula;
        CellCapital[] rest = [.. report.Cells.Skip(ReportData.MostDetailedCells)];
        page.Table(
            "Euler shares of the copula total",
            ["Cell", "Part of VaR", "Share", "Part of expected shortfall", "Share"],
            [
                .. report.Cells.Take(ReportData.MostDetailedCells).Select(
                    (cell, rank) => Row(report.Link(rank), cell.AllocatedValueAtRisk, cell.AllocatedShortfall)),
                .. rest.Take(1).Select(first => Row(
                    Count(rest.Length, "other cell"), rest.Sum(cell => cell.AllocatedValueAtRisk),
                    first.AllocatedShortfall is null ? null : rest.Sum(cell => cell.AllocatedShortfall))),
                Row("Copula total", total.ValueAtRisk, double.IsFinite(total.ExpectedShortfall) ? total.ExpectedShortfall : null),
            ]);
        page.Note("A cell's part is its mean loss in the years when the bank's total is at VaR, or beyond it for the shortfall.");
        Boxes();

        Entry[] Row(Entry name, double valueAtRisk, double? shortfall) =>
            [name, Number(valueAtRisk), Share(valueAtRisk / total.ValueAtRisk), Number(shortfall), Share(shortfall / total.ExpectedShortfall)];
    }

    private void Boxes()
    {
        (string, double[])[] cells =
        [
            .. report.Cells.Where(cell => cell.Events > 0).Take(Drawing.Figure.MostRows).Select(
                cell => (cell.Name, cell.Losses.ToArray())),
        ];
        int recorded = report.Cells.Count(cell => cell.Events > 0);
        if (recorded > 1) page.WideFigure(SamplePlots.Boxes(cells, recorded, report.FullWidth));
    }
}
