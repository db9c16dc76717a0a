using OpRisk.Capital;
using OpRisk.Reporting;
using Spectre.Console;

namespace OpRisk.Cli;

/// <summary>The result in 80 columns. Text from the input is never read as markup.</summary>
internal sealed class ConsoleReport
{
    private const int Width = 80;
    private const int WarningsOfAKind = 3;

    private readonly CapitalResult result;
    private readonly InputSource input;
    private readonly TextWriter output;
    private readonly (double Size, string Name) scale;

    public ConsoleReport(CapitalResult result, InputSource input, TextWriter output)
    {
        (this.result, this.input, this.output) = (result, input, output);
        scale = result.Capital switch
        {
            >= 1e11 and < double.PositiveInfinity => (1e9, "billions"),
            >= 1e8 => (1e6, "millions"),
            >= 1e6 => (1e3, "thousands"),
            _ => (1, ""),
        };
    }

    private string IntervalHeader => $"{Percent(result.Settings.Confidence)} interval";

    public void Print(string? page)
    {
        PrintHeadline();
        PrintTable(
            ["Cell", "Events", "Mean year", "VaR", IntervalHeader, "Shortfall"],
            result.Cells.Select(cell => new[]
            {
                cell.Name, $"{cell.Events:N0}", Amount(cell.ExpectedLoss), Amount(cell.ValueAtRisk),
                Range(cell.ValueAtRiskInterval), Amount(cell.ExpectedShortfall),
            }));
        PrintTotals();
        PrintTable(
            ["Evidence", "A year", "Tail from", "In tail", "GPD shape", "Hill", "Stable", "Gamma"],
            result.Cells.Select(EvidenceRow));
        Line("A year: mean count. GPD shape and Hill both estimate the weight of the tail; at 1 or more its mean is infinite. "
            + "Stable (alpha) and Gamma (shape) come from the characteristic function, and describe the body.");
        PrintSensitivity();
        PrintWarnings();
        if (page is not null) Paragraph($"The report is in {page}.");
    }

    private static string Percent(double share) => $"{100 * share:0.##########}%";

    private static string BasisName(TotalBasis basis) =>
        basis switch
        {
            TotalBasis.Comonotonic => "Sum of the cells",
            TotalBasis.Independent => "Independent cells",
            _ => "Copula",
        };

    private string Amount(double value) => ConsoleText.Amount(value / scale.Size);

    private string Range(ConfidenceInterval? interval) =>
        interval is { } range ? $"{Amount(range.Lower)} to {Amount(range.Upper)}" : "-";

    private void PrintHeadline()
    {
        Line(input.Name);
        string excluded = result.ExcludedEvents > 0 ? $" ({result.ExcludedEvents:N0} more left out)" : "";
        string cells = $"{result.Cells.Count} {(result.Cells.Count == 1 ? "cell" : "cells")}";
        Line($"{result.Events:N0} {(result.Events == 1 ? "event" : "events")}{excluded} in {cells}, {result.Window}.");
        string unit = scale.Size == 1 ? input.Unit ?? "" : input.Unit is null ? scale.Name : $"{scale.Name} of {input.Unit}";
        if (unit.Length > 0) Line($"Amounts are in {unit}.");

        string interval = result.CapitalInterval is null ? "" : $"  ({IntervalHeader}: {Range(result.CapitalInterval)})";
        Paragraph(
            $"One-year capital at {Percent(result.Level)}: "
            + $"{Amount(result.Capital)}{(scale.Size == 1 ? "" : " " + scale.Name[..^1])}{interval}");
        if (result.CapitalWarning is { } doubt) Line($"IN DOUBT: {doubt.Message} [{doubt.Code}]");
        string insured = result.InsuranceRelief is { } relief
            ? $", less insurance relief of {Amount(relief.GrossValueAtRisk - relief.Capital)}"
            : "";
        Line($"It is the VaR of the total \"{BasisName(result.Settings.Basis)}\"{insured}.");
    }

    private void PrintTotals()
    {
        PrintTable(
            ["Total", "VaR", IntervalHeader, "Shortfall", "Diversified"],
            from basis in Enum.GetValues<TotalBasis>()
            let total = result.Totals.On(basis)
            select new[]
            {
                BasisName(basis), Amount(total.ValueAtRisk), Range(total.ValueAtRiskInterval), Amount(total.ExpectedShortfall),
                total.Diversification is { } saving ? $"{100 * saving:0.0}%" : "-",
            });
        string copula = result.Dependence.Copula is { } chosen
            ? $"Copula: {chosen}; simulation error {Range(result.Totals.Copula.Risk.SimulationInterval)}. "
            : "";
        Line(copula + result.Dependence.Assumption);
    }

    private string[] EvidenceRow(CellCapital cell) =>
    [
        cell.Name,
        $"{cell.Frequency.Model.Mean:N1}",
        cell.Severity.Tail is { } tail ? Amount(tail.Threshold) : "-",
        cell.Severity.Tail is null ? "-" : $"{cell.Severity.Tail.Fit.Exceedances:N0}",
        .. new[]
        {
            cell.Severity.Tail?.Fit.Model.Shape, cell.Evidence.TailIndex?.Gamma, cell.Evidence.Stable?.Model.Alpha,
            cell.Evidence.Gamma?.Model.Shape,
        }
            .Select(value => value is { } number ? $"{number:0.00}" : "-"),
    ];

    private void PrintSensitivity()
    {
        if (result.WithoutLargestLosses.Count == 0) return;
        Paragraph("The sum of the cells would be");
        if (result.ByTailShare is [var first, .., var last])
        {
            Item($"{Amount(result.ByTailShare.Min(point => point.ValueAtRisk))} to {Amount(result.ByTailShare.Max(point => point.ValueAtRisk))} "
                + $"with the top {Percent(first.Share)} to {Percent(last.Share)} of each cell as its tail");
        }

        foreach (CapitalWithoutLoss point in result.WithoutLargestLosses)
        {
            string losses = point.Removed == 1 ? "largest loss" : $"{point.Removed} largest losses";
            Item($"{Amount(point.ValueAtRisk)} without the {losses}{(point.Note is null ? "" : $". {point.Note}")}");
        }
    }

    private void PrintWarnings()
    {
        ModelWarning[] warnings = [.. input.Warnings, .. result.Warnings];
        Paragraph(warnings.Length == 0 ? "No warnings." : $"Warnings ({warnings.Length})");
        foreach (IGrouping<string, ModelWarning> kind in warnings.GroupBy(warning => warning.Code))
        {
            foreach (ModelWarning warning in kind.Take(WarningsOfAKind))
                Item($"{(warning.Cell is null ? "" : $"{warning.Cell}: ")}{warning.Message} [{warning.Code}]");
            if (kind.Count() > WarningsOfAKind)
                Item($"{kind.Count() - WarningsOfAKind} more of [{kind.Key}]; --json and --html list them all.");
        }
    }

    private void PrintTable(string[] headers, IEnumerable<string[]> rows)
    {
        Table table = new Table().Border(TableBorder.Simple);
        foreach (string header in headers)
        {
            bool isName = table.Columns.Count == 0;
            table.AddColumn(
                new TableColumn(new Text(header))
                {
                    NoWrap = !isName,
                    Alignment = isName ? Justify.Left : Justify.Right,
                    Padding = new(0, 0, isName ? 0 : 1, 0),
                });
        }

        foreach (string[] row in rows) table.AddRow(row.Select(text => new Text(ConsoleText.Safe(text))));
        Render(table);
    }

    private void Paragraph(string text)
    {
        output.WriteLine();
        Line(text);
    }

    private void Line(string text) => Render(new Text(ConsoleText.Safe(text)));

    private void Item(string text) =>
        Render(new Grid().AddColumn(new() { NoWrap = true, Padding = new(0, 0, 1, 0) }).AddColumn().AddRow(
            new Text("-"), new Text(ConsoleText.Safe(text))));

    private void Render(Spectre.Console.Rendering.IRenderable content)
    {
        var buffer = new StringWriter();
        IAnsiConsole plain = AnsiConsole.Create(
            new() { Out = new AnsiConsoleOutput(buffer), Ansi = AnsiSupport.No, Enrichment = { UseDefaultEnrichers = false } });
        plain.Profile.Width = Width;
        plain.Write(content);
        foreach (string line in buffer.ToString().TrimEnd().Split('\n')) output.WriteLine(line.TrimEnd());
    }
}
