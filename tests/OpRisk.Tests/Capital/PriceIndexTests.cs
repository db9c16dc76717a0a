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
