using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.IO;

namespace OpRisk.Reporting.Tests;

/// <summary>Banks on which release 1.1's recommended model went wrong. Its stored settings keep those figures, marked.</summary>
public class RecommendedHardCaseTests
{
    private static readonly CapitalModel Recommended = CapitalModel.Recommended with
    {
        Window = ObservationWindow.CalendarYears(2015, 2024),
        Replicates = 0,
        IncludeEvidence = false,
        IncludeSensitivity = false,
        CopulaYears = 100_000,
    };

    private static readonly CapitalModel Release11 =
        Recommended with { Defaults = new() { Frequency = new TrendRule(), Severity = new AveragedSeverity() } };

    [Theory]
    [InlineData("conduct-alone", "conduct-and-fees", 0.05)]
    [InlineData("tiny-cell-before", "tiny-cell-after", 0.05)]
    [InlineData("steady", "steady-and-dwindling-fees", 0.2)]
    [InlineData("steady", "steady-and-refunds", 0.2)]
    [InlineData("trend-on", "trend-off", 0.1)]
    public void What_hardly_matters_hardly_moves_capital(string before, string after, double tolerance)
    {
        CapitalResult changed = Run(Recommended, after);

        changed.Capital.Should().BeRelativelyClose(Run(Recommended, before).Capital, tolerance);
        changed.CapitalWarning.Should().BeNull();
    }

    // The truths are those of the distributions that the files were made from.
    [Theory]
    [InlineData("conduct-and-fees", 879e6, 0.35)]
    [InlineData("growing-amounts", 39.2e6, 0.1)]
    public void Capital_is_near_the_truth(string file, double truth, double tolerance) =>
        Run(Recommended, file).Capital.Should().BeRelativelyClose(truth, tolerance);

    [Theory]
    [InlineData("conduct-and-fees", 67.9e6, WarningCodes.LightenedByOtherCells)]
    [InlineData("steady-and-dwindling-fees", 9.96e6, WarningCodes.UnlikeRecentYears)]
    [InlineData("steady-and-refunds", 212e6, WarningCodes.UnlikeRecentYears)]
    [InlineData("growing-amounts", 23.3e6, WarningCodes.UnlikeRecentYears)]
    [InlineData("ten-large-and-small", 6.7e6, WarningCodes.BelowLargestLosses)]
    public void Settings_of_release_1_1_keep_their_figure_and_mark_it(string file, double capital, string code)
    {
        CapitalResult result = Run(Release11, file);

        result.Capital.Should().BeRelativelyClose(capital, 0.005);
        result.GraveWarnings.Should().Contain(warning => warning.Code == code);
    }

    [Fact]
    public void Small_losses_that_outvote_the_large_mark_the_headline() =>
        Run(Recommended, "ten-large-and-small").CapitalWarning!.Code.Should().Be(WarningCodes.BelowLargestLosses);

    [Fact]
    public void Capital_of_thin_cells_rises_with_the_prior()
    {
        AveragedSeverity severity = AveragedSeverity.Recommended;
        IEnumerable<double> capitals =
            from heaviness in (double[])[0.1, 0.3, 0.5, 0.7, 1, 2]
            let changed = severity with { Prior = severity.Prior with { Heaviness = heaviness } }
            let cell = CellSettings.Recommended with { Severity = changed }
            select Run(Recommended with { Defaults = cell, CopulaYears = 1000 }, "thin-cells").Capital;

        capitals.Should().BeInAscendingOrder();
    }

    [Fact]
    public void Cutting_losses_into_cells_raises_the_sum_and_says_so_but_hardly_moves_the_forecast()
    {
        (CapitalResult one, CapitalResult fifty) = (Run(Recommended, "one-cell"), Run(Recommended, "fifty-cells"));

        (fifty.Forecast.ValueAtRisk(0.999) / one.Forecast.ValueAtRisk(0.999)).Should().BeInRange(1 / 1.5, 1.5);
        string.Concat(Wording.Forecast(fifty, amount => "")).Should().Contain("only because there are many cells");
        string.Concat(Wording.Forecast(one, amount => "")).Should().Contain("one chance in 1,000").And.NotContain("many cells");
    }

    [Fact]
    public void Without_pooling_a_new_cell_moves_no_other_interval()
    {
        AveragedSeverity unpooled = AveragedSeverity.Recommended with { LearnFromOtherCells = false };
        CellSettings alone = CellSettings.Recommended with { Severity = unpooled };
        CapitalModel model = Recommended with { Window = null, Defaults = alone, Replicates = 40, CopulaYears = 10_000 };
        LossEvent[] added = [.. ((double[])[2, 5, 9]).Select((amount, i) => new LossEvent(new(1983 + i, 5, 1), "Cargo", amount))];

        model.Run([.. Support.Runs.DanishEvents, .. added]).Cell("Profits").ValueAtRiskInterval
            .Should().Be(model.Run(Support.Runs.DanishEvents).Cell("Profits").ValueAtRiskInterval);
    }

    private static CapitalResult Run(CapitalModel model, string file) =>
        model.Run(LossFile.Read(TestData.CasePath($"{file}.csv")));
}
