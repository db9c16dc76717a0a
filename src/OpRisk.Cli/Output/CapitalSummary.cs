using OpRisk.Capital;
using OpRisk.Reporting;
using static OpRisk.Cli.ConsoleText;

namespace OpRisk.Cli;

/// <summary>What <c>oprisk capital</c> prints: the answer, then the doubts, then the evidence.</summary>
internal sealed class CapitalSummary(CapitalResult result, InputSource input, ConsolePage page)
    : ConsoleReport(result, input, page, AmountScale.For(result.Capital, input.Unit))
{
    // A large bank's summary should still fit on a screen or two.
    private const int MostCells = 10;

    private readonly CellCapital[] cells = [.. result.Cells.OrderByDescending(cell => cell.ValueAtRisk)];

    public override void Print()
    {
        PrintHeadline();
        foreach (string sentence in Wording.Forecast(Result, Scale.InWords)) Page.Line(sentence);
        PrintCells();
        PrintReturnPeriods();
        PrintSensitivity();
        var byIsNote = Wording.Warnings(Result, Input).ToLookup(each => each.Weight == WarningWeight.Note);
        Page.Warnings([.. byIsNote[false]], Scale.UnitOfWarnings);
        new ProgrammeTables(Result, Page, Scale).Print();
        PrintPeers();
        PrintEvidence();
        PrintData();
        Page.Notes([.. byIsNote[true]]);
    }

    private void PrintCells()
    {
        List<string[]> rows = [.. cells.Take(MostCells).Select(cell => Row(cell.Name, cell.ValueAtRiskInterval, cell))];
        if (cells.Length > MostCells)
            rows.Add(Row(Count(cells.Length - MostCells, "other cell"), null, cells[MostCells..]));
        Page.TableOfKnown(["Cell", "Events", "Mean year", "VaR", IntervalHeader, "Of capital"], rows);
        if (cells.Length > MostCells) Page.Line("--html, --xlsx and --json have every cell.");

        string[] Row(string name, ConfidenceInterval? interval, params CellCapital[] group) =>
        [
            name,
            group.All(cell => Wording.IsScenariosAlone(Result, cell))
                ? ConsolePage.Absent
                : $"{group.Sum(cell => cell.Events):N0}",
            Scale.Amount(group.Sum(cell => cell.ExpectedLoss)),
            Scale.Amount(group.Sum(cell => cell.ValueAtRisk)),
            Scale.Range(Wording.IfWide(interval)),
            Share(group.Sum(cell => cell.AllocatedCapital) / Result.Capital),
        ];
    }

    private void PrintReturnPeriods()
    {
        string loss = Result.InsuranceRelief is null ? "loss" : "loss before insurance";
        Page.Paragraph($"A year's {loss} exceeds {At(0.9)} once in 10 years, and {At(0.99)} once in 100.");
        if (Wording.IndependentOnceInTen(Result) is { } independent)
            Page.Line($"With independent cells it exceeds {Scale.Amount(independent)} once in 10 years, which is more.");
        if (Result.Events > 0) Page.Line($"The worst year on record cost {Scale.Amount(Result.YearlyTotals.Max())}.");

        string At(double level) => Scale.Amount(Result.AnnualLoss.ValueAtRisk(level));
    }

    private void PrintSensitivity()
    {
        bool isPlainSum = Wording.IsPlainSum(Result);
        Page.List("The capital would be", [.. OtherTotals(), .. OtherBeliefs(), .. isPlainSum ? OtherSums() : []]);
        if (!isPlainSum) Page.List("The sum of the cells would be", OtherSums());
    }

    private IEnumerable<string> OtherTotals()
    {
        if (cells.Length == 1) return [];
        (TotalBasis Basis, string Words)[] totals =
        [
            (TotalBasis.Comonotonic, "as the sum of the cells"),
            (TotalBasis.Independent, "with independent cells"),
            (TotalBasis.Copula, "with the cells joined by a copula"),
        ];
        bool hasCopula = Result.Settings is not { Copula: null, Correlations: null } || Result.Dependence.Fit is not null;
        string gross = Result.InsuranceRelief is null ? "" : ", before insurance";
        return
            from total in totals
            where total.Basis != Result.Settings.Basis && (hasCopula || total.Basis != TotalBasis.Copula)
            select $"{Scale.Amount(Result.Totals.On(total.Basis).ValueAtRisk)} {total.Words}{gross}";
    }

    private IEnumerable<string> OtherBeliefs()
    {
        if (Result.ByPrior is (var lighter, var heavier))
            yield return $"{Scale.Amount(lighter)} with a lighter prior, {Scale.Amount(heavier)} with a heavier one";
        if (Result.CapitalWithoutPeers is { } alone) yield return $"{Scale.Amount(alone)} without the external losses";
        if (Result.CapitalWithoutFloors is { } bare) yield return $"{Scale.Amount(bare)} without the experts' floors";
        if (Result is { CapitalWithoutScenarios: { } data, Events: > 0 })
            yield return $"{Scale.Amount(data)} without the named scenarios";
    }

    private void PrintPeers()
    {
        string[][] rows =
        [
            .. from cell in cells.Take(MostCells)
               let peers = cell.Peers
               where peers is not null
               let without = Scale.Amount(peers.ValueAtRiskWithoutPeers)
               select new[] { cell.Name, Share(peers.Share), Scale.Amount(cell.ValueAtRisk), without },
        ];
        if (rows.Length > 0) Page.Table(["Peers", "Their share", "VaR", "Without them"], rows);
    }

    private void PrintEvidence()
    {
        CellCapital[] fitted = [.. cells.Take(MostCells).Where(cell => cell.Events > 0)];
        if (fitted.Length == 0) return;
        Page.TableOfKnown(
            ["Evidence", "A year", "Heaviness", "From prior", "GPD shape", "Hill", "Stable", "Gamma"],
            fitted.Select(cell => (string[])
            [
                cell.Name, $"{cell.Frequency.Model.Mean:N1}", Shape(cell.Averaging?.Heaviness),
                Share(cell.Averaging?.PriorShare), .. Shapes(cell),
            ]));
        Page.Line("A year: expected count. Heaviness, GPD shape and Hill measure the weight of the tail. "
            + "Stable (alpha) and Gamma (shape) describe the body.");
    }

    private void PrintData()
    {
        if (Wording.ColumnsUsed(Input) is not { } used) return;
        Page.Paragraph($"Columns used: {used}.");
        if (Wording.ColumnsPassedOver(Input) is { } unused) Page.Line($"Passed over: {unused}.");

        Reconciliation reconciliation = Result.Reconciliation;
        if (reconciliation.Steps.Count == 0)
        {
            string total = $"{Wording.Money(reconciliation.Amount)} {Input.Unit}".TrimEnd();
            Page.Line($"Every row was modelled: {reconciliation.Rows:N0}, totalling {total}.");
            return;
        }

        Page.Table(
            ["Reconciliation", "Rows", Scale.UnitOfWarnings is null ? "Amount" : "Amount in full"],
            from line in Wording.Lines(reconciliation)
            select new[] { line.Name, $"{line.Rows:N0}", Wording.Money(line.Amount) });
    }
}
