using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting.Drawing;
using OpRisk.Statistics;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>Charts of the losses themselves.</summary>
internal static class SamplePlots
{
    private const int MostBins = 50;

    public static Chart OverTime(ReadOnlySpan<DateOnly> dates, ReadOnlySpan<double> losses, ChartOptions options)
    {
        var points = new DataPoint[losses.Length];
        for (int i = 0; i < points.Length; i++) points[i] = new(dates[i].DayNumber, losses[i]);
        string note = Count(points.Length, "loss")
            + (points.Length > Thinning.MostDots ? "; where they crowd, one dot stands for several" : "");
        return Figure.Draw(
            options, "Losses over time", note, new("Date", Spacing.Dates),
            new Panel(new(options.Amount("Loss")), new Dots(null, Ink.Dots(points.Length), points)));
    }

    public static Chart Histogram(ReadOnlySpan<double> losses, IDistribution? law, ChartOptions options)
    {
        (double least, double most) = (losses[0], losses[0]);
        foreach (double loss in losses) (least, most) = (Math.Min(least, loss), Math.Max(most, loss));
        if (least == most)
            throw new ArgumentException(
                Invariant($"losses all equal {least}; a histogram needs two different values."), nameof(losses));

        // The axis makes the same choice from the same ends, so the bins look equally wide.
        int n = losses.Length, count = (int)Math.Clamp(2 * Math.Cbrt(n), 5, MostBins);
        IReadOnlyList<HistogramBin> bins = Scale.SuitsLogarithm(least, most)
            ? SampleHistogram.Logarithmic(losses, count).Bins
            : SampleHistogram.Linear(losses, count).Bins;
        string note = $"{Count(n, "loss")} in {Count(bins.Count, "bin")}";
        return Figure.Draw(options, "Histogram", note, new(options.Amount("Loss")), new Panel(
            new("Number of losses", Spacing.FromZero) { Whole = true },
            new Boxes(law is null ? null : "Losses", Ink.Bar, [.. bins.Where(bin => bin.Count > 0)
                .Select(bin => (new DataPoint(bin.Lower, 0), new DataPoint(bin.Upper, bin.Count)))])
            {
                Outline = Ink.Data,
            },
            law is null
                ? null
                : new Line(
                    FitPlots.NameOf(law),
                    Ink.Models[0],
                    [.. bins.SelectMany(bin => Step(bin, n * (law.Survival(bin.Lower) - law.Survival(bin.Upper))))])));

        static DataPoint[] Step(HistogramBin bin, double expected) => [new(bin.Lower, expected), new(bin.Upper, expected)];
    }

    /// <summary>A row for each of the first groups, out of that many cells.</summary>
    public static Chart Boxes(IReadOnlyList<(string Name, double[] Losses)> groups, int cells, ChartOptions options)
    {
        (int Row, BoxPlot Box)[] boxes = [.. groups.Take(Figure.MostRows).Select(group => BoxPlot.Of(group.Losses)).Index()];
        DataPoint[] outliers = [.. boxes.SelectMany(at => at.Box.Outliers.Select(loss => new DataPoint(loss, at.Row)))];
        string? note = cells > boxes.Length ? $"The largest {boxes.Length} of {Count(cells, "cell")}" : null;
        return Figure.Draw(options, "Box plot of the losses", note, new(options.Amount("Loss")), new Panel(
            AxisPlan.Rows(boxes.Select(at => groups[at.Row].Name)),
            new Line(
                "Within 1.5 IQR",
                Ink.Solid,
                [.. boxes.SelectMany(at => Segment(at.Box.LowerWhisker, at.Row, at.Box.UpperWhisker, at.Row))]),
            new Boxes("Middle half", Ink.Bar, [.. boxes.Select(at =>
                (new DataPoint(at.Box.LowerQuartile, at.Row - 0.3), new DataPoint(at.Box.UpperQuartile, at.Row + 0.3)))])
            {
                Outline = Ink.Data,
            },
            outliers.Length == 0 ? null : new Dots("Beyond", Ink.Data, outliers),
            new Dots("Median", Ink.Mark, [.. boxes.Select(at => new DataPoint(at.Box.Median, at.Row))])));

        static DataPoint[] Segment(double x1, double y1, double x2, double y2) => [new(x1, y1), new(x2, y2), DataPoint.Undefined];
    }

    public static Chart Backtest(BacktestResult backtest, DateOnly[] dates, ChartOptions options)
    {
        BacktestScore score = backtest.Score;
        string note = $"{Count(score.Hits, "hit")} in {Count(score.Days, "day")}, "
            + $"where {Number(score.ExpectedHits, 3)} are expected. Kupiec's p-value is {Number(score.Kupiec.PValue, 2)}; "
            + $"the traffic light is {score.TrafficLight.Zone.ToString().ToLowerInvariant()}.";
        AxisPlan days = dates.Length > 0 ? new("Date", Spacing.Dates) : new("Day of the series", Spacing.Linear) { Whole = true };
        return Figure.Draw(options, $"Backtest of VaR at {Level(score.Level)}", note, days, new Panel(
            new(options.Amount("Loss")),
            new Dots(
                "Loss",
                Ink.Faint with { Size = score.Days > 500 ? 1.4 : 2.3 },
                [.. backtest.Losses.Select((loss, day) => At(day, loss))]),
            new Line("Forecast VaR", Ink.Solid, [.. backtest.ValueAtRisk.Select((forecast, day) => At(day, forecast))]),
            new Dots("Hit", Ink.Mark with { Size = 3 }, [.. score.HitDays.Select(day => At(day, backtest.Losses[day]))])));

        DataPoint At(int day, double value) =>
            new(dates.Length > 0 ? dates[backtest.FirstDay + day].DayNumber : backtest.FirstDay + day, value);
    }
}
