using System.Globalization;
using OpRisk.Capital;
using OpRisk.Reporting.Drawing;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>Charts of VaR against where the tail starts.</summary>
internal static class ThresholdPlots
{
    // The radius of a dot with no weight, and what all the weight adds to it.
    private const double LeastRadius = 1.2;
    private const double RadiusOfAllWeight = 12;

    // Families often agree, and then one dot lies on another.
    private const byte DotOpacity = 160;

    public static Chart OfCell(CellCapital cell, ChartOptions options)
    {
        options = options with { Cell = cell.Name };
        var thresholds = new AxisPlan(options.Amount("Threshold of the tail"));
        (string note, Layer[] layers) = cell switch
        {
            { Averaging: { ByPrior: not null } averaging } =>
                ("VaR by each family at each threshold. A dot's area shows its weight.",
                    Candidates(averaging.Candidates, cell.ValueAtRisk)),
            { ByThreshold.Count: > 0, Severity.Tail: { } tail } =>
                ("The cell's VaR, with its tail refitted at each threshold",
                    Refitted(
                        cell.ByThreshold.Select(point => new DataPoint(point.Threshold, point.ValueAtRisk)),
                        Chosen(tail.Threshold, cell.ValueAtRisk))),
            _ => throw new ArgumentException(
                "cell has no VaR at other thresholds; that needs a spliced or averaged severity and "
                    + "IncludeSensitivity.",
                nameof(cell)),
        };
        return Draw(thresholds, cell.Risk.Level, cell.ValueAtRiskInterval, layers, note, options);
    }

    public static Chart OfBank(CapitalResult result, ChartOptions options)
    {
        if (result.ByTailShare.Count == 0)
            throw new ArgumentException(
                "result has no VaR at other thresholds; that needs IncludeSensitivity and a spliced cell with enough "
                    + "losses.",
                nameof(result));
        TotalCapital sum = result.Totals.Comonotonic;
        return Draw(
            new("Share of each cell's losses in its tail (%)", Spacing.FromZero),
            result.Level,
            sum.ValueAtRiskInterval,
            Refitted(
                from point in result.ByTailShare
                orderby point.Share
                select new DataPoint(100 * point.Share, point.ValueAtRisk),
                new Rule("At the chosen thresholds", Ink.Models[0], Y: sum.ValueAtRisk)),
            "The sum of the cells' VaRs, with every tail refitted at each share",
            options);
    }

    private static Dots Chosen(double threshold, double valueAtRisk) =>
        new($"Chosen: {Number(threshold)}", Ink.Mark with { Size = 4.5 }, [new(threshold, valueAtRisk)]);

    private static Layer[] Refitted(IEnumerable<DataPoint> points, Layer chosen) =>
    [
        new Line(null, Ink.Data with { Size = 1.2 }, [.. points]),
        new Dots("Refitted", Ink.FewData, [.. points]),
        chosen,
    ];

    private static Layer[] Candidates(IEnumerable<CandidateCapital> candidates, double averaged)
    {
        List<Layer> layers = [new Rule("Averaged", Ink.Solid, Y: averaged)];
        foreach (IGrouping<TailFamily, CandidateCapital> family in candidates.GroupBy(candidate => candidate.Family))
        {
            Ink ink = Ink.Models[(int)family.Key];
            string name = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(Family(family.Key));
            layers.Add(new Line(name, ink, [.. family.Select(Point)]));
            layers.AddRange(
                from candidate in family
                let radius = LeastRadius + (RadiusOfAllWeight * Math.Sqrt(candidate.Weight))
                select new Dots(null, new(OxyColor.FromAColor(DotOpacity, ink.Colour), radius), [Point(candidate)]));
        }

        return [.. layers];

        static DataPoint Point(CandidateCapital one) => new(one.Threshold, one.ValueAtRisk ?? double.NaN);
    }

    private static Chart Draw(
        AxisPlan x, double level, ConfidenceInterval? interval, Layer[] layers, string note, ChartOptions options)
    {
        Layer? band = interval is { } range
            ? new Boxes(
                $"{Level(range.Confidence)} interval",
                Ink.Band,
                [(new(double.NegativeInfinity, range.Lower), new(double.PositiveInfinity, range.Upper))])
            : null;
        double[] amounts = [.. layers.Append(band).SelectMany(layer => layer?.Extent ?? []).Select(point => point.Y)];
        Spacing spacing = Scale.SuitsLogarithm(amounts.Min(), amounts.Max()) ? Spacing.Logarithmic : Spacing.FromZero;
        var y = new AxisPlan(options.Amount($"VaR at {Level(level)}"), spacing);
        return Figure.Draw(options, "Capital against threshold", note, x, new Panel(y, [band, .. layers]));
    }
}
