using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Reporting.Drawing;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>The level of a cell's losses over the years, and next year's.</summary>
internal static class LevelPlots
{
    public static Chart OfCell(string cell, DriftFit fit, ObservationWindow window, ChartOptions options)
    {
        const double DaysInAYear = 365.25;
        double end = window.End.DayNumber + 1;
        double Start(int year) => window.Start.DayNumber + (year * DaysInAYear);
        double Stop(int year) => Math.Min(Start(year + 1), end);
        DataPoint Point(double count, int year) =>
            new((Start(year) + Stop(year)) / 2, count * DaysInAYear / Math.Max(1, Stop(year) - Start(year)));

        // The axis of dates ends with the calendar.
        var next = new DataPoint(Math.Min(end + (DaysInAYear / 2), DateOnly.MaxValue.DayNumber), fit.Model.Mean);
        string weights =
            fit.Cap is { } cap ? $"Each loss weighs by its amount, up to {Number(cap, 3)}." : "Every loss counts alike.";
        var panel = new Panel(
            new("Losses a year", Spacing.FromZero),
            new Rule("Past mean", Ink.Faint, Y: fit.ConstantRate),
            new Line("Level", Ink.Solid, [.. fit.FittedCounts.Select(Point), next]),
            new Dots("Observed", Ink.FewData, [.. fit.WeightedCounts.Select(Point)]),
            new Dots($"Next year: {Number(next.Y, 3)}", Ink.Mark with { Size = 4.5 }, [next]));
        return Figure.Draw(options with { Cell = cell }, "The level of losses", weights, new("Date", Spacing.Dates), panel);
    }
}
