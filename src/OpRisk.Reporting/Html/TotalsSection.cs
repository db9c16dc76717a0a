using System.Globalization;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Reporting.Plots;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The bank's figures: totals, insurance, the copula, and a row for each cell.</summary>
internal sealed class TotalsSection(Page page, ReportData report)
{
    private const int MostCopulaParameters = 16;

    private readonly CapitalResult result = report.Result;

    public void Write()
    {
        page.Section("totals", "Totals", () =>
        {
            Totals();
            if (report.Cells.Length > 1) Dependence();
        });
        page.Section("cells", "Cells", Cells);
    }

    private void Totals()
    {
        page.Table(
            $"The bank's annual loss at {Level(result.Level)}{(result.InsuranceRelief is null ? "" : ", before insurance")}",
            ["Total", "VaR", report.IntervalHeader, "Expected shortfall", "Expected loss", "Diversification"],
            from basis in Enum.GetValues<TotalBasis>()
            where report.Cells.Length > 1 || basis == result.Settings.Basis
            let total = result.Totals.On(basis)
            select new Entry[]
            {
                Wording.BasisName(basis) + (basis == result.Settings.Basis ? " (basis of the capital)" : ""),
                Number(total.ValueAtRisk),
                Range(Wording.TotalInterval(result, total.ValueAtRiskInterval)),
                Number(total.ExpectedShortfall),
                Number(total.Risk.ExpectedLoss),
                Share(total.Diversification),
            });
        page.Note("Expected shortfall is the mean loss in the years beyond VaR, and expected loss the mean of all years. "
            + "Diversification is the saving on the sum of the cells; with very heavy tails it can be negative.");
    }

    private void Dependence()
    {
        CellDependence dependence = result.Dependence;
        page.Text("h3", "Dependence between cells");
        page.Paragraph(dependence.Assumption);
        if (dependence.Copula is null) return;

        RiskMeasures risk = result.Totals.Copula.Risk;
        string source = HasShareErrors ? "importance sampling" : Count(result.Settings.CopulaYears, "year");
        page.Facts(
            ("Copula", dependence.Copula.ToString()),
            ("Simulation error of VaR", risk.SimulationInterval is { } error
                ? $"{Range(error)} ({Level(error.Confidence)} interval, from {source})"
                : null),
            ("Simulation error of shortfall",
                risk.ShortfallStandardError is { } spread ? $"{Number(spread, 2)} (standard error)" : null));
        GivenCorrelations();
        string totals = dependence.MonthsPerPeriod switch
        {
            1 => "monthly totals",
            3 => "quarterly totals",
            6 => "half-yearly totals",
            _ => "yearly totals",
        };
        page.Table(
            $"Copulas fitted to the {totals}, best first",
            ["Copula", "Parameters", "Log-likelihood", "AIC"],
            dependence.Candidates.Select(
                fit => new Entry[] { $"{fit.Model}", Count(fit.Parameters.Count), Number(fit.LogLikelihood), Number(fit.Aic) }));
        if (dependence.Fit is { } best) CopulaParameters(best.Parameters, dependence.Cells);
        page.Folded("The cells within the copula total", () =>
        {
            Ranks(dependence, totals);
            EulerShares();
        });
    }

    private void GivenCorrelations()
    {
        const int MostColumns = 15;
        const int MostPairs = 30;
        IReadOnlyList<IReadOnlyList<double>> matrix = Wording.GivenCorrelations(result);
        if (matrix.Count > MostColumns)
        {
            page.Table(
                "The strongest of the copula's correlations. The workbook and the JSON record have them all",
                ["Cell", "Cell", "Correlation"],
                from pair in Wording.StrongestPairs(result).Take(MostPairs)
                select new Entry[] { ReportData.Name(pair.First), ReportData.Name(pair.Second), Text(pair.Value) },
                wordColumns: 2);
            return;
        }

        page.Table(
            "The copula's correlations, as used",
            ["Cell", .. matrix.Select((_, i) => Count(i + 1))],
            matrix.Select((row, i) => (Entry[])[$"{i + 1}. {ReportData.Name(result.Dependence.Cells[i])}", .. row.Select(Text)]));

        static Entry Text(double correlation) => Invariant($"{correlation:0.00;−0.00;0.00}");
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
            : name.Split('[', ']') is ["Groups", var group, _] && result.Dependence.Copula is NestedGumbelCopula nested
            ? $"Theta of {string.Join(" + ", Members(nested, group).Select(member => ReportData.Name(cells[member])))}"
            : Words(name);

        static IReadOnlyList<int> Members(NestedGumbelCopula copula, string group) =>
            copula.Groups[int.Parse(group, CultureInfo.InvariantCulture)].Members;

        string Cell(string coordinate) => ReportData.Name(cells[int.Parse(coordinate, CultureInfo.InvariantCulture)]);
    }

    /// <summary>
    /// The pairs are chosen by the cells' size. The most dependent of many pairs would overstate the dependence.
    /// </summary>
    private void Ranks(CellDependence dependence, string totals)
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
                   report.HalfWidth with { Title = $"Ranks of the {totals}" }),
        ]);
        if (dependence.MonthlyTotals.Count > largest.Length)
            page.Note("The pairs shown are those of the three cells of largest VaR.");
    }

    private bool HasShareErrors => result.Cells.Any(cell => cell.AllocationStandardError is not null);

    private void EulerShares()
    {
        TotalCapital total = result.Totals.Copula;
        bool hasShortfall = double.IsFinite(total.ExpectedShortfall);
        string[] errorHeading = HasShareErrors ? ["Standard error"] : [];
        page.Table(
            "Euler shares of the copula total",
            ["Cell", "Part of VaR", .. errorHeading, "Share", "Part of expected shortfall", "Share"],
            report.Largest(ReportData.MostDetailedCells + 1)
                .Select(part => Row(
                    part.Name,
                    part.Cells.Sum(cell => cell.AllocatedValueAtRisk),
                    part.Cells is [var only] ? only.AllocationStandardError : null,
                    part.Cells.Sum(cell => cell.AllocatedShortfall)))
                .Append(Row("Copula total", total.ValueAtRisk, null, total.ExpectedShortfall)));
        page.Note("A cell's part is its mean loss in the years when the bank's total is at VaR, or beyond it for the shortfall.");

        Entry[] Row(Entry name, double valueAtRisk, double? error, double? shortfall) =>
        [
            name, Number(valueAtRisk),
            .. errorHeading.Select<string, Entry>(_ => error is { } known ? Number(known, 2) : Absent),
            Share(valueAtRisk / total.ValueAtRisk),
            hasShortfall ? Number(shortfall) : Absent,
            hasShortfall ? Share(shortfall / total.ExpectedShortfall) : Absent,
        ];
    }

    private void Cells()
    {
        bool isPlainSum = Wording.IsPlainSum(result);
        if (report.Cells.Length > 1) page.WideFigure(Charts.CapitalByCell(result, report.FullWidth));
        page.Table(
            "Each cell, largest VaR first",
            [
                "Cell", "Events", "Expected loss", "VaR", report.IntervalHeader, "Expected shortfall",
                "VaR net of insurance", "Part of capital", "Share of capital", "Warnings",
            ],
            report.Cells.Select((cell, rank) => new[]
            {
                report.Link(rank), Events(cell), Number(cell.ExpectedLoss),
                Number(cell.ValueAtRisk), Range(cell.ValueAtRiskInterval), Number(cell.ExpectedShortfall),
                Number(cell.NetRisk?.ValueAtRisk), isPlainSum ? Absent : Number(cell.AllocatedCapital),
                Share(cell.AllocatedCapital / result.Capital),
                cell.Warnings.Count == 0 ? Absent : Count(cell.Warnings.Count),
            }));
        if (!isPlainSum)
        {
            page.Note("A cell's VaR is as if it stood alone. Its part of the capital is its Euler share of the chosen "
                + "total, less its part of any insurance relief. The parts add up to the capital.");
        }

        Boxes();

        string Events(CellCapital cell) =>
            report.HasEvents && !Wording.IsScenariosAlone(result, cell) ? Count(cell.Events) : Absent;
    }

    private void Boxes()
    {
        (string, double[])[] cells =
        [
            .. report.Cells.Where(cell => cell.Events > 0).Take(Drawing.Figure.MostRows).Select(
                cell => (cell.Name, cell.Losses.ToArray())),
        ];
        int recorded = report.Cells.Count(cell => cell.Events > 0);
        if (recorded < 2) return;
        Chart boxes = SamplePlots.Boxes(cells, recorded, report.FullWidth);
        page.Folded("The losses of each cell", () => page.WideFigure(boxes));
    }
}
