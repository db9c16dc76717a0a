using OpRisk.Capital;

namespace OpRisk.Tests.Capital;

public class PriceIndexTests
{
    private static readonly ObservationWindow Window = ObservationWindow.CalendarYears(2020, 2022);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 1)]
    [InlineData(12, 31)]
    public void A_yearly_value_covers_its_calendar_year(int month, int day)
    {
        var index = new PriceIndex(
            [new(new(2022, month, day), 120), new(new(2020, month, day), 100), new(new(2021, month, day), 96)]);
        index.Factor(new(2020, 1, 1), Window).Should().Be(1.2);
        index.Factor(new(2020, 12, 31), Window).Should().Be(1.2);
        index.Factor(new(2022, 3, 1), Window).Should().Be(1);
        index.LargestFactor(Window).Should().Be(1.25);
        (index with { Target = new(2020, 5, 5) }).Factor(new(2021, 1, 1), Window).Should().Be(100.0 / 96);
    }

    [Theory]
    [InlineData(1, 135.0 / 104)]
    [InlineData(3, 111.0 / 101)]
    [InlineData(6, 105.0 / 100)]
    public void The_closest_dates_give_the_length_of_a_period(int months, double factorOfMay2020) =>
        new PriceIndex([.. Enumerable.Range(
            0, 36 / months).Select(i => new PriceLevel(Window.Start.AddMonths(i * months), 100 + i))])
            .Factor(new(2020, 5, 31), Window).Should().Be(factorOfMay2020);

    [Fact]
    public void A_fiscal_year_ends_with_its_month_and_one_that_is_not_stated_is_asked_for()
    {
        var index = new PriceIndex([.. Enumerable.Range(0, 4).Select(i => new PriceLevel(new(2020 + i, 6, 30), 100 + i))]);
        PriceIndex fiscal = index with { FiscalYearEnd = 6 };

        fiscal.Factor(new(2020, 6, 30), Window).Should().Be(103.0 / 100);
        fiscal.Factor(new(2020, 7, 1), Window).Should().Be(103.0 / 101);
        index.Factor(new(2020, 7, 1), Window).Should().Be(102.0 / 100);
        index.Review(Window).Single().Message.Should().Contain(nameof(PriceIndex.FiscalYearEnd));
    }

    [Fact]
    public void One_missing_month_and_three_late_ones_are_borne_but_no_more()
    {
        static PriceIndex Without(params int[] months) => new([.. Enumerable.Range(0, 36).Except(months).Select(Level)]);
        static PriceLevel Level(int month) => new(Window.Start.AddMonths(month), Math.Pow(1.01, month));

        Without(4).Factor(new(2020, 5, 9), Window).Should().BeRelativelyClose(Math.Pow(1.01, 31), 1e-14);
        Without(33, 34, 35).LargestFactor(Window).Should().BeRelativelyClose(Math.Pow(1.01, 32), 1e-14);
        foreach (PriceIndex index in new[] { Without(4, 5), Without(32, 33, 34, 35), Without(0) })
            index.Invoking(gappy => gappy.LargestFactor(Window)).Should().Throw<ArgumentException>().WithMessage("*Add a value*");
    }

    [Fact]
    public void A_date_that_the_index_misses_is_named()
    {
        var index = new PriceIndex([new(new(2019, 1, 1), 90), new(new(2020, 1, 1), 100), new(new(2022, 1, 1), 120)]);
        Refused(() => index.Factor(new(2021, 6, 7), Window), "*no value for 2021-06-07*yearly*");
        Refused(() => index.LargestFactor(Window), "*no value for 2021-01-01*");
        Refused(
            () => index.Factor(new(2020, 1, 1), ObservationWindow.CalendarYears(2020, 2023)), "*2023-12-31*target*");
        Refused(
            () => new PriceIndex([new(new(2020, 1, 1), 1), new(new(2020, 1, 9), 2)]), "*2020-01-01 and 2020-01-09*");
        Refused(() => new PriceIndex([new(new(2020, 1, 1), 0)]), "*0 at 2020-01-01*");

        static void Refused(Func<object> call, string message) =>
            call.Should().Throw<ArgumentException>().WithMessage(message);
    }
}
