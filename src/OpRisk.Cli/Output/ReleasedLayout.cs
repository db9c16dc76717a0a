using OpRisk.Capital;
using OpRisk.Reporting;
using static OpRisk.Cli.ConsoleText;

namespace OpRisk.Cli;

/// <summary>
/// What samples/CapitalReport prints. Scripts read it, so its tables keep their columns and their order.
/// </summary>
internal sealed class ReleasedLayout(CapitalResult result, InputSource input, ConsolePage page)
    : ConsoleReport(result, input, page, AmountScale.OnTopOf(result.Capital, input.Unit))
{
    public override void Print()
    {
        PrintHeadline();
        Page.Table(
            ["Cell", "Events", "Mean year", "VaR", IntervalHeader, "Shortfall"],
            Result.Cells.Select(cell => new[]
            {
                cell.Name, $"{cell.Events:N0}", Scale.Amount(cell.ExpectedLoss), Scale.Amount(cell.ValueAtRisk),
                Scale.Range(cell.ValueAtRiskInterval), Scale.Amount(cell.ExpectedShortfall),
            }));
        PrintTotals();
        Page.Table(
            ["Evidence", "A year", "Tail from", "In tail", "GPD shape", "Hill", "Stable", "Gamma"],
            Result.Cells.Select(EvidenceRow));
        Page.Line("A year: mean count. GPD shape and Hill both estimate the weight of the tail; "
            + "at 1 or more its mean is infinite. "
            + "Stable (alpha) and Gamma (shape) come from the characteristic function, and describe the body.");
        Page.List("The sum of the cells would be", OtherSums());
        Page.Warnings([.. Input.Warnings, .. Result.Warnings]);
    }

    private void PrintTotals()
    {
        Page.Table(
            ["Total", "VaR", IntervalHeader, "Shortfall", "Diversified"],
            from basis in Enum.GetValues<TotalBasis>()
            let total = Result.Totals.On(basis)
            select new[]
            {
                Wording.BasisName(basis), Scale.Amount(total.ValueAtRisk), Scale.Range(total.ValueAtRiskInterval),
                Scale.Amount(total.ExpectedShortfall), Share(total.Diversification),
            });
        string copula = Result.Dependence.Copula is { } chosen
            ? $"Copula: {chosen}; simulation error {Scale.Range(Result.Totals.Copula.Risk.SimulationInterval)}. "
            : "";
        Page.Line(copula + Result.Dependence.Assumption);
    }

    private string[] EvidenceRow(CellCapital cell) =>
    [
        cell.Name,
        $"{cell.Frequency.Model.Mean:N1}",
        cell.Severity.Tail is { } tail ? Scale.Amount(tail.Threshold) : ConsolePage.Absent,
        cell.Severity.Tail is null ? ConsolePage.Absent : $"{cell.Severity.Tail.Fit.Exceedances:N0}",
        .. Shapes(cell),
    ];
}
