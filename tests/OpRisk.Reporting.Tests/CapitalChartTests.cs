using OpRisk.Capital;
using OpRisk.Reporting.Tests.Support;

namespace OpRisk.Reporting.Tests;

public class CapitalChartTests
{
    private static readonly CapitalResult Result = Runs.WithExperts;

    [Fact]
    public void The_banks_curve_has_the_whole_years_at_their_plotting_positions()
    {
        // Three whole years, and half of a fourth that must not be drawn.
        double[] amounts = [20, 300, 50, 7];
        LossEvent[] events = [.. amounts.Select((amount, i) => new LossEvent(new(2020 + i, 3, 1), "A", amount))];
        CapitalResult result = (Runs.Quick with { Window = new(new(2020, 1, 1), new(2023, 6, 30)) }).Run(events);
        var picture = new Picture(Charts.LossExceedance(result));

        picture.ShouldDot("Observed", [(4, 300), (2, 50), (4 / 3.0, 20)], Axes.LogLog);
        picture.ShouldTrace("Model", [(100, result.AnnualLoss.ValueAtRisk(0.99)), (1000, result.Capital)], Axes.LogLog);
    }

    [Fact]
    public void A_cells_curve_passes_through_the_statements_that_decide_it()
    {
        var floored = new Picture(Charts.LossExceedance(Result, "Building"));
        var scenario = new Picture(Charts.LossExceedance(Result, "Cyber"));
        CellCapital building = Result.Cell("Building");

        floored.ShouldDot("Binding", [(50, 2000)], Axes.LogLog);
        floored.ShouldTrace("Model", [(50, 2000)], Axes.LogLog);
        floored.ShouldTrace(
            "Data alone", building.Floor!.Statements.Select(said => (said.OnceInYears, said.DataAmount)), Axes.LogLog);
        floored.ShouldDot(
            "Losses", Enumerable.Range(1, 220).Select(rank => (11.0 / rank, building.Losses.Span[^rank])), Axes.LogLog);
        scenario.ShouldTrace("Model", [(25, 50), (100, 200)], Axes.LogLog);
        FluentActions.Invoking(() => Charts.LossExceedance(Result, "None")).Should().Throw<ArgumentException>();
    }

    [Fact]
    public void An_averaged_tail_is_drawn_beyond_the_losses_with_its_band()
    {
        CellCapital cell = Result.Cell("Profits");
        double beyond = cell.Severity.Model.InverseSurvival(0.1 / cell.Events);
        var picture = new Picture(Charts.Survival(cell.Losses.Span, cell.Severity));

        picture.ShouldTrace("Averaged", [(beyond, 0.1 / cell.Events)], Axes.LogLog);
        picture.ShouldTrace("90% band", [(beyond, cell.Severity.Averaging!.Band.Upper.Survival(beyond))], Axes.LogLog);
    }

    [Fact]
    public void The_cells_are_drawn_with_their_parts_of_the_capital()
    {
        CellCapital[] cells = [.. Runs.Danish.Cells.OrderByDescending(cell => cell.ValueAtRisk)];
        CapitalResult halved = Runs.Danish with
        {
            Settings = Runs.Danish.Settings with { Basis = TotalBasis.Independent },
            Cells = [.. cells.Select(cell => cell with { AllocatedCapital = cell.ValueAtRisk / 2 })],
        };

        new Picture(Charts.CapitalByCell(halved))
            .ShouldDot("Part", cells.Select((cell, row) => (cell.ValueAtRisk / 2, (double)row)), Axes.Rows);
    }

    [Fact]
    public void A_waterfall_steps_from_one_capital_to_the_other()
    {
        CapitalChange change = CapitalChange.Between(Runs.Danish, Runs.Danish) with
        {
            Before = 100,
            Frequency = 30,
            Severity = -50,
            NewCells = 10,
            After = 90,
        };
        var picture = new Picture(Charts.Waterfall(change));

        picture.YLabels.Select(label => label.Label).Should().Equal(
            "Earlier capital: 100.0", "Frequency: +30.00", "Severity: −50.00", "Dependence: 0", "Settings: 0",
            "New cells: +10.00", "Later capital: 90.00");
        picture.ShouldTrace("Capital", [(100, 0), (90, 6)], Axes.Rows);

        // The reader takes a rectangle of this colour for a marker at its centre.
        picture.ShouldDot("Rise", [(115, 1), (85, 5)], Axes.Rows);
        picture.ShouldTrace("Fall", [(130, 2), (80, 2)], Axes.Rows);
    }
}
