using System.Text.Json.Nodes;
using OpRisk.Capital;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

public class BaselTests
{
    private static readonly Basel3Standardised InMillions = new() { Bucket1Limit = 1000, Bucket2Limit = 30_000 };

    [Fact]
    public void The_basic_indicator_meets_the_reference()
    {
        foreach (JsonNode entry in Cases("bia"))
        {
            Func<double> capital = () => Basel2.BasicIndicator(entry.Numbers("grossIncome"));
            if (entry["capital"] is null) capital.Should().Throw<ArgumentException>().WithMessage("*no positive year*");
            else capital().Should().BeRelativelyClose(entry.Number("capital"), 1e-12);
        }
    }

    [Fact]
    public void The_standardised_approach_meets_the_reference()
    {
        foreach (JsonNode entry in Cases("tsa"))
        {
            var income = Enum.GetValues<BusinessLine>()
                .ToDictionary(
                    line => line, line => entry["grossIncome"]!.AsArray().Select(year => (double)year![(int)line]!).ToArray());
            Basel2.Standardised(income).Should().BeRelativelyClose(entry.Number("capital"), 1e-12);
            foreach ((int year, double charge) in entry.Numbers("yearly").Index())
                income.Sum(line => Basel2.Beta(line.Key) * line.Value[year]).Should().BeRelativelyClose(charge, 1e-12);
        }
    }

    [Fact]
    public void The_alternative_approach_replaces_two_lines_by_their_loans()
    {
        var income = new Dictionary<BusinessLine, double[]>
        {
            [BusinessLine.CorporateFinance] = [10, 10, 10],
            [BusinessLine.RetailBanking] = [999, 999, 999],
        };
        Basel2.AlternativeStandardised(income, [1000, 2000, 3000], [400, 400, 400])
            .Should().BeRelativelyClose(1.8 + 8.4 + 2.1, 1e-12);
    }

    [Fact]
    public void The_matrix_has_56_named_cells()
    {
        BaselCell.All.Select(cell => cell.Name).Distinct().Should().HaveCount(56);
        new BaselCell(BusinessLine.RetailBanking, EventType.ExternalFraud).ToString()
            .Should().Be("Retail banking / External fraud");
    }

    [Fact]
    public void Basel_III_meets_the_reference()
    {
        foreach (JsonNode entry in Cases("standardised"))
        {
            Basel3Standardised approach = InMillions with
            {
                UseLossesInBucket1 = entry["lossesInBucket1"] is not null,
                MultiplierIsOne = entry["ilmIsOne"] is not null,
            };
            Basel3Capital result = approach.Calculate(entry.Number("bi"), entry.Numbers("annualLosses"));

            result.Bucket.Should().Be((int)entry.Number("bucket"));
            result.BusinessIndicatorComponent.Should().BeRelativelyClose(entry.Number("bic"), 1e-12);
            result.LossComponent.Should().BeRelativelyClose(entry.Number("lc"), 1e-12);
            result.InternalLossMultiplier.Should().BeRelativelyClose(entry.Number("ilm"), 1e-12);
            result.Capital.Should().BeRelativelyClose(entry.Number("capital"), 1e-12);
            result.RiskWeightedAssets.Should().BeRelativelyClose(entry.Number("rwa"), 1e-12);
            result.Warnings.Should().HaveCount(entry.Numbers("annualLosses").Length < 5 ? 1 : 0);
        }
    }

    [Theory]
    [InlineData(500, 1.1067993518609)]
    [InlineData(5, 1)]
    public void A_short_history_can_only_raise_the_multiplier(double loss, double multiplier) =>
        (InMillions with { UseShortHistoryAboveOne = true }).Calculate(35_000, [loss, loss]).InternalLossMultiplier
            .Should().BeRelativelyClose(multiplier, 1e-12);

    [Fact]
    public void The_business_indicator_meets_the_reference()
    {
        foreach (JsonNode entry in Cases("businessIndicator"))
        {
            var indicator = new BusinessIndicator(
                [.. Enumerable.Range(0, 3).Select(year => Year(name => entry["items"]!.Numbers(name)[year]))]);
            indicator.InterestComponent.Should().BeRelativelyClose(entry.Number("ildc"), 1e-12);
            indicator.ServicesComponent.Should().BeRelativelyClose(entry.Number("sc"), 1e-12);
            indicator.FinancialComponent.Should().BeRelativelyClose(entry.Number("fc"), 1e-12);
            indicator.Value.Should().BeRelativelyClose(entry.Number("bi"), 1e-12);
            InMillions.Calculate(indicator.Value, []).BusinessIndicatorComponent
                .Should().BeRelativelyClose(entry.Number("bic"), 1e-12);
        }

        static FinancialYear Year(Func<string, double> item) => new()
        {
            InterestIncome = item("interestIncome"),
            InterestExpense = item("interestExpense"),
            InterestEarningAssets = item("interestEarningAssets"),
            DividendIncome = item("dividendIncome"),
            OtherOperatingIncome = item("otherOperatingIncome"),
            OtherOperatingExpense = item("otherOperatingExpense"),
            FeeIncome = item("feeIncome"),
            FeeExpense = item("feeExpense"),
            TradingBookProfit = item("tradingBook"),
            BankingBookProfit = item("bankingBook"),
        };
    }

    [Fact]
    public void The_loss_component_comes_from_the_last_ten_years_of_events()
    {
        LossEvent[] events =
        [
            .. Root["lossComponent"]!["events"]!.AsArray().Select(
                e => new LossEvent(new((int)e![0]!, 6, 30), "All", (double)e[1]!)),
        ];
        foreach (JsonNode entry in Cases("lossComponent"))
        {
            Basel3Capital result = new Basel3Standardised { LossThreshold = entry.Number("threshold") }.Calculate(5e9, events);
            result.LossComponent.Should().BeRelativelyClose(entry.Number("lc"), 1e-12);
            result.Warnings.Codes().Should().Equal(WarningCodes.OutsideWindow, WarningCodes.BelowCollectionThreshold);
        }
    }

    [Fact]
    public void An_accounting_year_need_not_start_in_January()
    {
        LossEvent[] events = [new(new(2021, 3, 31), "All", 30_000), new(new(2021, 4, 1), "All", 50_000)];
        new Basel3Standardised().Calculate(5e9, events, new(new(2020, 4, 1), new(2023, 3, 31))).AnnualLosses
            .Should().Equal(30_000, 50_000, 0);
        FluentActions.Invoking(() => new Basel3Standardised().Calculate(5e9, events, new(new(2020, 4, 1), new(2022, 12, 31))))
            .Should().Throw<ArgumentException>().WithMessage("*whole number of years*");
    }

    [Fact]
    public void A_part_year_taken_for_a_whole_one_is_questioned()
    {
        LossEvent[] steady =
            [.. Enumerable.Range(0, 365).Select(i => new LossEvent(new DateOnly(2019, 1, 1).AddDays(5 * i), "A", 1e6))];
        var approach = new Basel3Standardised();
        approach.Calculate(35e9, steady).Warnings.Should().BeEmpty();
        approach.Calculate(35e9, [.. steady, new(new(2024, 1, 2), "A", 1e6)]).Warnings.Codes()
            .Should().Equal(WarningCodes.DoubtfulWindow);
    }
}
