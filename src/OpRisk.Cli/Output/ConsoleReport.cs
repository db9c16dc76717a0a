using OpRisk.Capital;
using OpRisk.Reporting;
using static OpRisk.Cli.ConsoleText;

namespace OpRisk.Cli;

/// <summary>The parts that the two layouts of a capital result share.</summary>
internal abstract class ConsoleReport(CapitalResult result, InputSource input, ConsolePage page, AmountScale scale)
{
    protected CapitalResult Result => result;

    protected InputSource Input => input;

    protected ConsolePage Page => page;

    protected AmountScale Scale => scale;

    protected string IntervalHeader => $"{Level(result.Settings.Confidence)} interval";

    public abstract void Print();

    protected static string Shape(double? value) => value is { } number ? $"{number:0.00}" : ConsolePage.Absent;

    /// <summary>The GPD's shape, Hill's estimate, the stable alpha and the Gamma shape.</summary>
    protected static string[] Shapes(CellCapital cell) =>
    [
        Shape(cell.Severity.Tail?.Fit.Model.Shape), Shape(cell.Evidence.TailIndex?.Gamma),
        Shape(cell.Evidence.Stable?.Model.Alpha), Shape(cell.Evidence.Gamma?.Model.Shape),
    ];

    protected void PrintHeadline()
    {
        page.Line(input.Name);
        string excluded = result.ExcludedEvents > 0 ? $" ({result.ExcludedEvents:N0} more left out)" : "";
        string cells = $"{result.Cells.Count} {(result.Cells.Count == 1 ? "cell" : "cells")}";
        page.Line(result.Events == 0
            ? $"{cells} from scenarios alone, with no events{excluded}."
            : $"{Count(result.Events, "event")}{excluded} in {cells}, {result.Window}.");
        if (Scale.Unit is { } unit) page.Line($"Amounts are in {unit}.");
        foreach (string adjustment in Wording.Adjustments(result)) page.Line(adjustment);

        string interval = result is { CapitalInterval: { } range, Events: > 0 }
            ? $"  ({IntervalHeader}: {Scale.Range(range)})"
            : "";
        page.Paragraph($"One-year capital at {Level(result.Level)}: {Scale.InWords(result.Capital)}{interval}");
        string unscaled = Scale.UnitOfWarnings is { } full ? $" (These amounts are in {full}.)" : "";
        foreach (ModelWarning doubt in Wording.Doubts(result, input))
            page.Line($"IN DOUBT: {doubt.Message}{unscaled} [{doubt.Code}]");
        string insured = result.InsuranceRelief is { } relief
            ? $", less insurance relief of {Scale.Amount(relief.GrossValueAtRisk - relief.Capital)}"
            : "";
        page.Line($"It is the VaR of the total \"{Wording.BasisName(result.Settings.Basis)}\"{insured}.");
    }

    /// <summary>What the sum of the cells would be with other tails, and without the largest losses.</summary>
    protected List<string> OtherSums()
    {
        List<string> items = [];
        if (result.ByTailShare is [var first, .., var last])
        {
            double[] sums = [.. result.ByTailShare.Select(point => point.ValueAtRisk)];
            items.Add($"{Scale.Amount(sums.Min())} to {Scale.Amount(sums.Max())} "
                + $"with the top {Level(first.Share)} to {Level(last.Share)} of each cell as its tail");
        }

        foreach (CapitalWithoutLoss point in result.WithoutLargestLosses)
        {
            string losses = point.Removed == 1 ? "largest loss" : $"{point.Removed} largest losses";
            string note = point.Note is null ? "" : $". {point.Note}";
            items.Add($"{Scale.Amount(point.ValueAtRisk)} without the {losses}{note}");
        }

        return items;
    }
}
