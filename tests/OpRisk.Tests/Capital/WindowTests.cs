using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class WindowTests
{
    private static readonly double[] Amounts = Quantiles(new GpdDistribution(30_000, 50_000, 0.3), 48);
    private static readonly CapitalModel Recorded = Bare with { Defaults = new() { CollectionThreshold = 20_000 } };

    [Theory]
    [InlineData(-500, 2025)]
    [InlineData(0, 2012)]
    [InlineData(500, 2025)]
    public void An_event_that_is_left_out_changes_no_figure(double amount, int year)
    {
        LossEvent[] events = Monthly(new(2021, 1, 15), Amounts);
        LossEvent[] withStray = [.. events, new(new(year, 1, 5), "A", amount)];
        CapitalResult result = Recorded.Run(withStray);
        (result.Capital, result.Window, result.ExcludedEvents)
            .Should().Be((Recorded.Run(events).Capital, ObservationWindow.CalendarYears(2021, 2024), 1));

        Basel3Capital basel = new Basel3Standardised().Calculate(2e9, withStray);
        basel.Capital.Should().BeRelativelyClose((0.12 * 1e9) + (0.15 * 1e9), 1e-12);
        basel.AnnualLosses.Should().HaveCount(4);
        basel.Warnings.Codes().Should().Contain(WarningCodes.ShortHistory).And.NotContain(WarningCodes.OutsideWindow);
    }

    [Theory]
    [InlineData(2025, false)]
    [InlineData(2042, true)]
    public void A_mistyped_year_that_empties_much_of_the_window_marks_the_headline(int year, bool isMarked)
    {
        var steady = Enumerable.Range(0, 1217).Select(i => new LossEvent(new DateOnly(2015, 1, 1).AddDays(3 * i), "A", Amounts[i % 48]));
        CapitalResult result = Bare.Run([.. steady, new(new(year, 10, 4), "A", 40_000)]);
        result.Warnings.Codes().Should().Contain(WarningCodes.DoubtfulWindow);
        if (isMarked) result.CapitalWarning!.Message.Should().Contain("no event from 2024-12-28 to 2042-10-03");
        else result.CapitalWarning.Should().BeNull();
    }

    [Fact]
    public void Two_part_years_do_not_make_three_years_into_five()
    {
        LossEvent[] events = [.. Monthly(new(2021, 12, 20), Amounts[..37]), new(new(2025, 1, 3), "A", 40_000)];
        Basel3Capital basel = new Basel3Standardised().Calculate(2e9, events);
        basel.Capital.Should().BeRelativelyClose(270e6, 1e-12);
        basel.LossComponent.Should().BeRelativelyClose(15 * events.Sum(loss => loss.Amount) / (1111 / 365.25), 2e-3);
        basel.Warnings.Codes().Should().Equal(WarningCodes.DoubtfulWindow, WarningCodes.ShortHistory);

        Recorded.Run(events).Warnings.Single(warning => warning.Code == WarningCodes.DoubtfulWindow).Message
            .Should().ContainAll("2021-01-01 to 2021-12-19", "2025-01-04 to 2025-12-31");
    }

    [Fact]
    public void A_loss_on_either_edge_of_any_window_of_whole_years_has_a_year()
    {
        Gen<DateOnly> starts = Gen.Int[-3, 3].Select(new DateOnly(2008, 2, 29).AddDays);
        Gen.Select(starts, Gen.Int[1, 17]).ForAll(window =>
        {
            (DateOnly start, int years) = window;
            DateOnly end = start.AddYears(years).AddDays(-1);
            LossEvent[] events = [new(start, "A", 1e5), new(end, "A", 2e5)];
            IReadOnlyList<double> annual = new Basel3Standardised().Calculate(2e9, events, new(start, end)).AnnualLosses;
            annual.Should().HaveCount(Math.Min(years, 10));
            (annual.Sum(), annual[^1]).Should().Be((years <= 10 ? 3e5 : 2e5, years == 1 ? 3e5 : 2e5));
        });
    }

    [Theory]
    [InlineData(3, 1.0)]
    [InlineData(3, 0.7)]
    [InlineData(6, 1.0)]
    [InlineData(12, 1.0)]
    [InlineData(1, 1.0)]
    public void Booking_at_the_ends_of_periods_is_not_taken_for_dependence(int months, double movedShare)
    {
        var random = new Random(3);
        var severity = new LogNormalDistribution(10, 1);
        LossEvent[] events =
        [
            .. from cell in "ABCD"
               from _ in Enumerable.Range(0, 140)
               let month = random.Next(120)
               let booked = random.NextDouble() < movedShare ? (month / months * months) + months : month + 1
               select new LossEvent(new DateOnly(2015, 1, 1).AddMonths(booked).AddDays(-1), $"{cell}", severity.Sample(random)),
        ];
        CapitalResult result =
            (Bare with { Defaults = new() { Severity = new ParametricSeverity(SeverityFamily.LogNormal) } }).Run(events);
        result.Dependence.MonthsPerPeriod.Should().Be(months);
        result.Totals.Copula.ValueAtRisk.Should().BeRelativelyClose(result.Totals.Independent.ValueAtRisk, 0.15);
    }

    [Fact]
    public void One_storm_of_events_is_no_booking_habit()
    {
        LossEvent[] storm =
            [.. Quantiles(new LogNormalDistribution(10, 1), 900).Select(amount => new LossEvent(new(2019, 12, 3), "B", amount))];
        Bare.Run([.. Events("A", Quantiles(new LogNormalDistribution(10, 1), 300)), .. storm]).Dependence.MonthsPerPeriod
            .Should().Be(1);
    }

    private static LossEvent[] Monthly(DateOnly first, double[] amounts) =>
        [.. amounts.Select((amount, month) => new LossEvent(first.AddMonths(month), "A", amount))];
}
