using OpRisk.Capital;
using OpRisk.Reporting.Drawing;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>Charts of annual loss and capital.</summary>
internal static class CapitalPlots
{
    // A pixel is about 1% of an amount.
    private static readonly FftAggregator Coarse = new() { Tolerance = 3e-3 };

    public static Chart AnnualLoss(CellCapital cell, ChartOptions options) =>
        AnnualLoss(
            Coarse.Aggregate(cell.Model.Frequency, cell.Model.Severity),
            cell.Risk,
            cell.ValueAtRiskInterval,
            options with { Cell = cell.Name });

    public static Chart AnnualLoss(AnnualLoss annualLoss, RiskMeasures risk, ConfidenceInterval? interval, ChartOptions options)
    {
        double tail = 1 - risk.Level, far = Math.Max(Math.Min(0.01, tail / 20), Math.Min(tail, 1e-10));
        double[] chances =
            [.. Scale.Between(far, 0.3, 14, logarithmic: true).Concat([0.45, 0.6, 0.75, 0.9, tail]).Distinct().OrderDescending()];
        DataPoint[] all =
        [
            .. chances.Select(
                chance => new DataPoint(chance == tail ? risk.ValueAtRisk : annualLoss.ValueAtRisk(1 - chance), chance)),
        ];

        // A rare cell has no loss in most years. Those zeros are left out, so that the axis can be logarithmic.
        DataPoint[] curve = risk.ValueAtRisk > 0 ? Array.FindAll(all, point => point.X > 0) : all;
        string note = double.IsFinite(risk.ExpectedLoss)
            ? $"The expected loss is {Number(risk.ExpectedLoss)}"
            : "The expected loss and the expected shortfall are infinite";
        return Figure.Draw(options, "Annual loss", note, new(options.Amount("Annual loss")), new Panel(
            new("Chance of more in a year", Spacing.Logarithmic),
            Wording.IfWide(interval) is { Lower: > 0 } range
                ? new Boxes(
                    $"{Level(range.Confidence)} interval of VaR",
                    Ink.Band,
                    [(new(range.Lower, double.NegativeInfinity), new(range.Upper, double.PositiveInfinity))])
                : null,
            new Line("Model", Ink.Data, curve),
            new Rule($"VaR at {Level(risk.Level)}: {Number(risk.ValueAtRisk)}", Ink.Models[0], X: risk.ValueAtRisk),
            double.IsFinite(risk.ExpectedShortfall)
                ? new Rule($"Expected shortfall: {Number(risk.ExpectedShortfall)}", Ink.Guide, X: risk.ExpectedShortfall)
                : null,
            new Dots(null, Ink.Mark, [new(risk.ValueAtRisk, tail)])));
    }

    public static Chart ByCell(CapitalResult result, ChartOptions options)
    {
        (int Row, CellCapital Cell)[] rows =
            [.. result.Cells.OrderByDescending(cell => cell.ValueAtRisk).Take(Figure.MostRows).Index()];
        (int Row, CellCapital Cell)[] drawn = Array.FindAll(rows, at => IsDrawn(at.Cell.ValueAtRisk));
        bool logarithmic = drawn.Length > 0 && Scale.SuitsLogarithm(drawn[^1].Cell.ValueAtRisk, drawn[0].Cell.ValueAtRisk);
        double floor = logarithmic ? drawn[^1].Cell.ValueAtRisk / 100 : 0;

        (DataPoint, DataPoint)[] intervals =
        [
            .. from at in drawn
               where Wording.IfWide(at.Cell.ValueAtRiskInterval) is not null
               let range = at.Cell.ValueAtRiskInterval!.Value
               select (new DataPoint(range.Lower > 0 || !logarithmic ? range.Lower : double.NegativeInfinity, at.Row - 0.3),
                   new DataPoint(range.Upper, at.Row + 0.3)),
        ];
        DataPoint[] shares = Wording.IsPlainSum(result)
            ? []
            : [.. drawn.Select(at => new DataPoint(at.Cell.AllocatedCapital, at.Row))];
        string note = "Each cell on its own, before insurance."
            + (result.Cells.Count > rows.Length ? $" The largest {rows.Length} of {Count(result.Cells.Count, "cell")}." : "")
            + (shares.Any(share => share.X < floor) ? $" Parts below {Number(floor)} are not drawn." : "");
        var across = new AxisPlan(options.Amount("Annual loss"), logarithmic ? Spacing.Logarithmic : Spacing.FromZero);
        return Figure.Draw(options, "Capital by cell", note, across, new Panel(
            AxisPlan.Rows(
                rows.Select(
                    at => IsDrawn(at.Cell.ValueAtRisk)
                        ? at.Cell.Name
                        : $"{PlainText.Visible(at.Cell.Name, 200)} ({Number(at.Cell.ValueAtRisk)})")),
            intervals.Length == 0 ? null : new Boxes($"{Level(result.Settings.Confidence)} interval", Ink.Band, intervals),
            new Dots(
                $"VaR at {Level(result.Level)}",
                Ink.Data with { Size = 4.5 },
                [.. drawn.Select(at => new DataPoint(at.Cell.ValueAtRisk, at.Row))]),
            shares.Length == 0
                ? null
                : new Dots(
                    "Part of the capital",
                    Ink.Mark with { Size = 3 },
                    Array.FindAll(shares, share => share.X >= floor))));

        static bool IsDrawn(double valueAtRisk) => valueAtRisk > 0 && double.IsFinite(valueAtRisk);
    }
}
