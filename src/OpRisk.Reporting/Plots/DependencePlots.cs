using OpRisk.Copulas;
using OpRisk.Reporting.Drawing;
using OpRisk.Statistics;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>Charts of the dependence between two samples.</summary>
internal static class DependencePlots
{
    private const int SampledPairs = 2500;
    private const int JointlyLargest = 100;

    public static Chart Ranks(ReadOnlySpan<double> x, ReadOnlySpan<double> y, string xName, string yName, ChartOptions options)
    {
        DataPoint[] pairs =
        [
            .. Statistics.Ranks.PseudoObservations(x).Zip(Statistics.Ranks.PseudoObservations(y), (u, v) => new DataPoint(u, v)),
        ];
        string note = Count(pairs.Length, "pair");
        if (x.ContainsAnyExcept(x[0]) && y.ContainsAnyExcept(y[0]) && x.Length > 2)
            note += Invariant($"; Kendall's τ is {Correlations.Kendall(x, y):0.000;−0.000;0.000}");
        Layer[] layers = [new Dots(null, Ink.Dots(pairs.Length), pairs)];
        if (pairs.Length > Thinning.MostDots)
        {
            // Here the density of the dots is the message, so they are sampled evenly. Multiples of the golden ratio follow no
            // period in the data.
            IEnumerable<int> sampled =
                Enumerable.Range(1, SampledPairs).Select(i => (int)(i * 0.6180339887498949 % 1 * pairs.Length));
            layers =
            [
                new Dots(
                    $"An even sample of {Count(SampledPairs)}", Ink.Data with { Size = 1.5 }, [.. sampled.Select(i => pairs[i])]),
                new Dots(
                    $"The {JointlyLargest} jointly largest",
                    Ink.Mark with { Size = 2.2 },
                    [.. pairs.OrderByDescending(pair => Math.Min(pair.X, pair.Y)).Take(JointlyLargest)]),
            ];
        }

        return Figure.Draw(options, "Rank scatter", note, Axis(xName), new Panel(Axis(yName), layers));

        static AxisPlan Axis(string name) => new($"Rank of {name}", Spacing.Linear) { Reach = [0, 1] };
    }

    public static Chart Pickands(PickandsCurve curve, (string Name, ExtremeValueCopula Copula)[] fitted, ChartOptions options)
    {
        ConfidenceInterval? band =
            curve.Points.Select(point => point.ConfidenceInterval).FirstOrDefault(interval => interval is not null);
        string note = $"{Count(curve.SampleSize, "pair")}. The top edge is independence, and the V is perfect dependence.";
        return Figure.Draw(options, "Pickands dependence function", note, new("t", Spacing.Linear), new Panel(
            new("A(t)", Spacing.Linear),
            [
                band is null
                    ? null
                    : new Band(
                        $"{Level(band.Value.Confidence)} band",
                        [.. curve.Points.Select(point => (point.T, point.ConfidenceInterval))]),
                new Line("Bounds", Ink.Solid with { Size = 0.8 }, [new(0, 1), new(0.5, 0.5), new(1, 1), new(0, 1)]),
                new Line(
                    "Non-parametric",
                    Ink.Data with { Size = 3 },
                    [.. curve.Points.Select(point => new DataPoint(point.T, point.Value))]),
                .. fitted.Select((fit, i) => new Line(
                    fit.Name, Ink.Models[i],
                    [.. Scale.Between(0, 1, 101, logarithmic: false).Select(t => new DataPoint(t, fit.Copula.Pickands(t)))])),
            ]));
    }
}
