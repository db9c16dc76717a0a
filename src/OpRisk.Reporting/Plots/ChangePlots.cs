using OpRisk.Capital;
using OpRisk.Reporting.Drawing;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>The waterfall from one capital to the next.</summary>
internal static class ChangePlots
{
    private const double HalfBar = 0.35;

    public static Chart Waterfall(CapitalChange change, ChartOptions options)
    {
        List<Bar> steps = [];
        double reached = change.Before;
        foreach ((string name, double amount) in Wording.Parts(change))
        {
            string label = $"{name}: {(amount > 0 ? "+" : "")}{Number(amount)}";
            steps.Add(new(label, steps.Count + 1, reached, reached + amount));
            reached += amount;
        }

        Bar earlier = new($"Earlier capital: {Number(change.Before)}", 0, 0, change.Before);
        Bar later = new($"Later capital: {Number(change.After)}", steps.Count + 1, 0, change.After);
        IEnumerable<DataPoint> links = steps.Prepend(earlier).SelectMany(
            bar => new[] { new(bar.To, bar.Row - HalfBar), new(bar.To, bar.Row + 1 + HalfBar), DataPoint.Undefined });

        string note = $"A change of {Number(change.Change)}"
            + (change.Before > 0 ? $", or {Change(change.After, change.Before)}." : ".")
            + (change.Warnings.Count > 0 ? $" The comparison has {Count(change.Warnings.Count, "warning")}." : "");
        options = options with { Unit = options.Unit ?? change.Unit };
        var amounts = new AxisPlan(options.Amount("Capital"), Spacing.FromZero);
        return Figure.Draw(options, "Why capital moved", note, amounts, new Panel(
            AxisPlan.Rows([earlier.Name, .. steps.Select(bar => bar.Name), later.Name]),
            Bars("Capital", Ink.Faint, [earlier, later]),
            Bars("Rise", Ink.Models[0], steps.FindAll(bar => bar.To > bar.From)),
            Bars("Fall", Ink.Models[1], steps.FindAll(bar => bar.To < bar.From)),
            new Line(null, Ink.Solid with { Size = 0.8 }, [.. links])));
    }

    private static Boxes? Bars(string name, Ink ink, List<Bar> bars) =>
        bars.Count == 0 ? null : new(name, ink, bars.ConvertAll(bar => bar.Corners));

    private sealed record Bar(string Name, int Row, double From, double To)
    {
        public (DataPoint, DataPoint) Corners => (new(From, Row - HalfBar), new(To, Row + HalfBar));
    }
}
