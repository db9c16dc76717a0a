using OpRisk.Extremes;
using OpRisk.Reporting.Drawing;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>The charts by which a threshold or a k is judged.</summary>
internal static class TailPlots
{
    public const string BandName = "95% band";

    public static Rule ThresholdRule(double threshold) => new($"Threshold {Number(threshold)}", Ink.Guide, X: threshold);

    public static Chart MeanExcess(IReadOnlyList<MeanExcessPoint> points, GpdFit? tail, ChartOptions options)
    {
        double last = points[^1].Threshold;
        Line? implied = tail is { Model: { Shape: < 1 } gpd } && tail.Threshold < last
            ? new("GPD fit", Ink.Models[0], [.. new[] { tail.Threshold, last }
                .Select(u => new DataPoint(u, (gpd.Scale + (gpd.Shape * (u - gpd.Location))) / (1 - gpd.Shape)))])
            {
                Clipped = true,
            }
            : null;
        string note = tail?.Model.Shape >= 1
            ? "The fitted tail has no finite mean, so it implies no line"
            : "Above a valid threshold the points follow a straight line";
        return Figure.Draw(options, "Mean excess", note, new(options.Amount("Threshold"), Spacing.Linear), new Panel(
            new(options.Amount("Mean excess"), Spacing.FromZero) { Reach = [1.3 * points.Max(point => point.MeanExcess)] },
            new Band(BandName, [.. points.Select(point => (point.Threshold, (ConfidenceInterval?)point.Interval()))])
            {
                Clipped = true,
            },
            tail is null ? null : ThresholdRule(tail.Threshold),
            new Dots(
                "Losses", Ink.Dots(points.Count), [.. points.Select(point => new DataPoint(point.Threshold, point.MeanExcess))]),
            implied));
    }

    public static Chart Stability(IReadOnlyList<StabilityPoint> points, GpdFit? tail, ChartOptions options)
    {
        string note =
            "Both are flat above a valid threshold. The modified scale is σ − "
            + $"ξu{(string.IsNullOrWhiteSpace(options.Unit) ? "" : ", in the unit of the threshold")}.";
        return Figure.Draw(
            options,
            "Stability of the GPD's parameters",
            note,
            new(options.Amount("Threshold"), Spacing.Logarithmic),
            Part("Shape ξ", point => point.Shape),
            Part("Modified scale", point => point.ModifiedScale));

        Panel Part(string title, Func<StabilityPoint, ParameterEstimate> parameter)
        {
            DataPoint[] estimates = [.. points.Select(point => new DataPoint(point.Threshold, parameter(point).Value))];
            return new(
                new(title, Spacing.Linear),
                new Band(BandName, [.. points.Select(point => (point.Threshold, parameter(point).Interval()))]),
                tail is null ? null : ThresholdRule(tail.Threshold),
                new Dots("Estimate", Ink.Data with { Size = 2.3 }, estimates));
        }
    }

    public static Chart Hill(IReadOnlyList<TailIndex> path, TailIndex? chosen, ChartOptions options)
    {
        // Beyond the median the estimate says nothing of the tail, and its growth would flatten the rest.
        int last = Math.Min(path.Count, Math.Max(Math.Max(10, path.Count / 2), chosen?.K ?? 0));
        DataPoint[] estimates = [.. Enumerable.Range(0, last).Select(i => new DataPoint(i + 1, path[i].Gamma))];
        TailIndex[] banded =
        [
            .. Scale.Between(1, last, 200, logarithmic: true).Select(k => (int)Math.Round(k)).Distinct().Select(k => path[k - 1]),
        ];
        string? note = chosen is null
            ? null
            : $"Shape {Number(chosen.Gamma, 3)} ± {Number(chosen.StandardError, 2)} from the losses above "
                + $"{Number(chosen.Threshold)}";
        return Figure.Draw(options, "Hill plot", note, new("k, the number of largest losses") { Whole = true }, new Panel(
            new("Hill's estimate of the shape", Spacing.FromZero) { Reach = [1.25 * estimates.Max(point => point.Y)] },
            new Band(BandName, [.. banded.Select(point => ((double)point.K, (ConfidenceInterval?)point.Interval()))])
            {
                Clipped = true,
            },
            last > 1
                ? new Line("Estimate", Ink.Data with { Size = 1.4 }, estimates)
                : new Dots("Estimate", Ink.FewData, estimates),
            chosen is null ? null : new Rule(null, Ink.Guide, X: chosen.K),
            chosen is null ? null : new Dots($"Chosen k = {Count(chosen.K)}", Ink.Mark, [new(chosen.K, chosen.Gamma)])));
    }

    public static Chart BootstrapError(BootstrapTailIndex estimate, ChartOptions options)
    {
        BootstrapCurve[] curves = estimate.SecondCurve is { } second ? [estimate.Curve, second] : [estimate.Curve];
        string note =
            $"{Count(estimate.Replicates, "resample")}. Scaled to the whole sample, "
            + $"the least error gives k = {Count(estimate.K)}.";
        return Figure.Draw(options, "Bootstrap error against k", note, new("k in a resample") { Whole = true }, new Panel(
            new("Mean squared error"),
            [
                .. curves.Select((curve, i) => new Line(
                    $"Resamples of {Count(curve.SubsampleSize)}",
                    i == 0 ? Ink.Data : Ink.Models[1],
                    [.. curve.MeanSquaredErrors.Select((error, j) => new DataPoint(curve.FirstK + j, error))])),
                new Dots(
                    $"Least, at k = {string.Join(" and ", curves.Select(curve => Count(curve.BestK)))}",
                    Ink.Mark,
                    [.. curves.Select(curve => new DataPoint(curve.BestK, curve.MeanSquaredErrors[curve.BestK - curve.FirstK]))]),
            ]));
    }
}
