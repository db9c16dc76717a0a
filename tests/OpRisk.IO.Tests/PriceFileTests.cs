using System.Text;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class PriceFileTests
{
    [Theory]
    [InlineData("date,price\n2024-01-12,100\n2024-01-15,125\n2024-01-16,1000.5")]
    [InlineData("Date,Close/Last,Volume,Open\n01/16/2024,\"$1,000.50\",7,1\n01/15/2024,$125.00,7,1\n01/12/2024,$100.00,7,1")]
    [InlineData("PETR4\nData;Abertura;Fechamento\n15.01.2024;1;125\n16.01.2024;1;1.000,50\n12.01.2024;1;100")]
    public void Prices_come_back_oldest_first(string text)
    {
        PriceSeries series = Prices(text);

        series.Dates.Should().Equal(new DateOnly(2024, 1, 12), new DateOnly(2024, 1, 15), new DateOnly(2024, 1, 16));
        series.Prices.Should().Equal(100, 125, 1000.5);
        series.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void The_BMW_returns_come_back_from_their_prices()
    {
        double[] returns = TestData.Column("bmw-returns.csv", "log_return");
        double logPrice = 0;
        object[][] rows =
            [.. TestData.Dates("bmw-returns.csv").Select((day, i) => new object[] { day, Math.Exp(logPrice += returns[i]) })];
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, Xlsx.Of([["Date", "Adj Close"], .. rows]));
            PriceFile.Read(path).LogReturns().Should().Equal(returns[1..], (ours, theirs) => Math.Abs(ours - theirs) < 1e-14);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void Returns_stay_finite_between_extreme_prices() =>
        Prices("date,price\n2024-01-12,1e-300\n2024-01-15,1e300").LogReturns().Single().Should()
            .BeApproximately(600 * Math.Log(10), 1e-12);

    [Fact]
    public void Close_and_adjusted_close_are_refused_until_one_is_named()
    {
        const string text = "Date,Close,Adj Close\n2024-01-12,100,90";

        Fault(text).ShouldBe(InputFaultKind.Ambiguous, 1, "PriceColumn");
        Prices(text, new() { PriceColumn = "adj close" }).Prices.Should().Equal(90);
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData(".")]
    public void A_missing_price_is_a_fault_unless_the_caller_skips_it(string mark)
    {
        string text = Lines("date,price", "2024-01-12,100", $"2024-01-15,{mark}", "2024-01-16,110");

        Fault(text).ShouldBe(InputFaultKind.BadNumber, 3, "SkipMissingPrices");
        PriceSeries series = Prices(text, new() { SkipMissingPrices = true });
        series.Prices.Should().Equal(100, 110);
        series.Warnings.Single().Code.Should().Be(WarningCodes.EmptyValues);
    }

    [Theory]
    [InlineData("2024-01-12,101", InputFaultKind.BadDate)]
    [InlineData(",100", InputFaultKind.BadDate)]
    [InlineData("2024-01-15,0", InputFaultKind.BadNumber)]
    [InlineData("2024-01-15,-0.01", InputFaultKind.BadNumber)]
    public void A_repeated_date_or_a_price_that_is_not_positive_is_a_fault(string row, InputFaultKind kind) =>
        Fault($"date,price\n2024-01-12,100\n{row}").ShouldBe(kind, 3);

    private static PriceSeries Prices(string text, PriceFileOptions? options = null) =>
        PriceFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), options);

    private static InputFault Fault(string text) => Assert.Throws<InputFileException>(() => Prices(text)).Faults.Single();
}
