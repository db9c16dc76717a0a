using OpRisk.Capital;
using static System.FormattableString;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

/// <summary>What the calculations make of a table's bookings, precision and reconciliation.</summary>
public class LedgerTests
{
    private const double Indicator = 5e9;
    private static readonly LossFileOptions Booked =
        new() { EventIdColumn = "id", InsuranceRecoveryColumns = ["insurer"] };

    [Fact]
    public void Basel_tests_its_threshold_on_the_event_and_books_each_entry_in_its_year()
    {
        LossTable table = Read(
            Lines(
                "id,date,amount,insurer",
                "A,2019-05-01,15000,", "A,2020-05-01,15000,",
                "B,2020-06-01,100000,", "B,2021-06-01,-10000,", "B,2022-06-01,,60000",
                "C,2021-07-01,25000,", "C,2022-07-01,-9000,",
                "D,2023-07-01,19999.8,", "D,2023-08-01,0.1,", "D,2023-09-01,0.1,"),
            Booked);

        Basel3Capital capital = new Basel3Standardised().Calculate(Indicator, table);

        capital.AnnualLosses.Should().Equal(
            [15_000.0, 115_000, -10_000, -60_000, 20_000], (ours, right) => Math.Abs(ours - right) < 1e-9);
        capital.LossComponent.Should().BeRelativelyClose(15 * 80_000 / 5.0, 1e-12);
        capital.Warnings.Select(warning => warning.Code).Should().Equal(WarningCodes.BelowCollectionThreshold);
        table.Amounts().Should().Equal(30_000, 90_000, 16_000, 20_000);
    }

    [Fact]
    public void Only_the_bookings_within_the_window_count()
    {
        LossTable table = Read(
            Lines(
                "id,date,amount,insurer",
                "A,2010-05-01,900000,",
                "A,2020-05-01,30000,",
                "B,2010-05-01,900000,",
                "B,2021-05-01,,500000"),
            Booked);

        new Basel3Standardised().Calculate(Indicator, table, ObservationWindow.CalendarYears(2020, 2021)).AnnualLosses
            .Should().Equal(30_000, 0);
    }

    [Fact]
    public void Years_that_are_negative_on_the_whole_give_no_loss_component() =>
        new Basel3Standardised().Calculate(Indicator, [-5, 0, 0, 0, 1]).InternalLossMultiplier
            .Should().Be(Math.Log(Math.E - 1));

    [Theory]
    [InlineData("{0}", "yearly")]
    [InlineData("{0}-Q{1}", "quarterly")]
    public void The_window_and_the_dependence_respect_coarse_dates(string format, string totals)
    {
        var random = new Random(1);
        string Row(int i) => string.Format(null, format, 1990 + (i % 35), random.Next(1, 5)) + Invariant(
            $",c{i % 2},{random.Next(1, 9999)}");
        LossTable table = Read(Lines(["date,cell,amount", .. Enumerable.Range(0, 700).Select(Row)]));
        var model = new CapitalModel { Replicates = 0, CopulaYears = 10_000 };

        CapitalResult result = model.Run(table);
        CapitalResult cut = (model with { Window = new(new(1990, 1, 1), new(2024, 11, 15)) }).Run(table);

        result.Window.Should().Be(ObservationWindow.CalendarYears(1990, 2024));
        result.Dependence.Assumption.Should().Contain($"{totals} totals");
        result.Warnings.Should().NotContain(warning => warning.Code == WarningCodes.DoubtfulWindow);
        cut.Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.DoubtfulWindow);
    }
}
