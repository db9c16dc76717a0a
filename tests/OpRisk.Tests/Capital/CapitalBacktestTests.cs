using System.Text.Json;
using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Tests.Capital;

public class CapitalBacktestTests
{
    private static readonly CapitalModel Danish =
        Banks.Bare with { Defaults = Banks.TailFrom(3), CopulaYears = 10_000 };
    private static readonly LossEvent[] Large = [.. CapitalReference.Danish.Where(loss => loss.Amount > 2)];

    public static TheoryData<string> Cases => ScenarioReference.Names("4");

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_backtest_meets_the_reference(string name)
    {
        JsonNode entry = ScenarioReference.Entry(name);
        var backtest = new CapitalBacktest { Period = (CalendarPeriod)(int)entry["inputs"]!.Number("monthsPerPeriod") };
        CapitalBacktestResult result =
            backtest.Run(Danish, Large.Where(loss => loss is { Cell: "Building", Amount: > 3 }));

        foreach (BacktestSeries series in new[] { result.Bank, result.Cells.Single() })
        {
            entry.Expect("totals", series.Periods.Select(period => period.Total));
            entry.Expect("largest", series.Periods.Select(period => period.LargestLoss));
            entry.Expect("totalPits", series.Periods.Select(period => period.TotalPercentile));
            entry.Expect("largestPits", series.Periods.Select(period => period.LargestLossPercentile!.Value));
            foreach ((string key, PercentileTests tests)
                in new[] { ("totalTests", series.TotalTests), ("largestTests", series.LargestLossTests!) })
            {
                entry.Expect($"{key}.tailStatistic", tests.TailStatistic);
                entry.Expect($"{key}.tailPValue", tests.TailPValue);
                entry.Expect($"{key}.above90", tests.Above90);
            }
        }
    }

    [Fact]
    public void The_tests_agree_with_scipy()
    {
        var tests = PercentileTests.Of(
            [.. ScenarioReference.Entry("building-quarters")["values"]!.Numbers("totalPits").Select(u => 1 - u)]);
        tests.Above90PValue.Should().BeRelativelyClose(0.214262239047, 1e-9);
        // scipy's is exact, and ours an approximation.
        tests.KolmogorovSmirnovPValue.Should().BeApproximately(0.8148, 0.001);
        PercentileTests.Of([0.5, 0]).TailPValue.Should().Be(0);
    }

    [Theory]
    [InlineData(TotalBasis.Comonotonic)]
    [InlineData(TotalBasis.Independent)]
    [InlineData(TotalBasis.Copula)]
    public void Each_year_is_forecast_by_a_run_on_the_earlier_years_alone(TotalBasis basis)
    {
        CapitalModel model = Danish with { Basis = basis };
        CapitalResult then = model.Run(Large.Where(loss => loss.Date.Year < 1989));
        CapitalBacktestResult result = new CapitalBacktest { TrainingYears = 9 }.Run(model, Large);

        BacktestPeriod period = result.Bank.Periods[0];
        period.Total
            .Should().BeRelativelyClose(Large.Where(loss => loss.Date.Year == 1989).Sum(loss => loss.Amount), 1e-12);
        period.ValueAtRisk.Should().Be(then.Capital);
        period.TotalPercentile.Should().Be(1 - then.AnnualLoss.Survival(period.Total));
        result.Cells.Select(cell => cell.Periods[0].ValueAtRisk)
            .Should().Equal(then.Cells.Select(cell => cell.ValueAtRisk));
        (result.Bank.LargestLossTests is not null).Should().Be(basis == TotalBasis.Independent);
    }

    [Fact]
    public void Caps_insurance_shocks_and_threads_change_nothing()
    {
        CapitalModel plain = Danish with { Basis = TotalBasis.Independent };
        CapitalModel other = plain with
        {
            Defaults = plain.Defaults with { LossCap = 20, Insurance = new(5, 50), FrequencyFactor = 2 },
            Execution = new() { MaxDegreeOfParallelism = 1 },
        };
        string Json(CapitalModel model) =>
            JsonSerializer.Serialize(new CapitalBacktest { TrainingYears = 9 }.Run(model, Large));
        Json(other).Should().Be(Json(plain));
    }

    [Fact]
    public void Scenarios_are_left_out_with_a_warning()
    {
        CapitalModel model = CapitalModel.Recommended with
        {
            Cells = new Dictionary<string, CellSettings>
            {
                ["Building"] = CapitalModel.Recommended.Defaults with { Floor = [new(900, 10)], SeverityFactor = 3 },
                ["Cyber"] = new() { Scenario = new([new(500, 2), new(2000, 20)]) },
            },
        };
        var backtest = new CapitalBacktest { TrainingYears = 10 };
        CapitalBacktestResult result = backtest.Run(model, Large);

        result.Bank.Periods.Should().Equal(backtest.Run(CapitalModel.Recommended, Large).Bank.Periods);
        result.Warnings.Where(warning => warning.Code == WarningCodes.NotBacktested).Select(warning => warning.Cell)
            .Should().Equal("Building", "Cyber");
    }

    [Fact]
    public void A_price_index_restates_every_year_once_and_in_the_same_money()
    {
        // Powers of two restate without rounding. The threshold of 1 in 1980 is 1,024 in 1990.
        static double Prices(int year) => Math.ScaleB(1, year - 1980);
        var index = new PriceIndex(
            [.. Enumerable.Range(1980, 11).Select(year => new PriceLevel(new(year, 1, 1), Prices(year)))]);
        CapitalModel real = Danish with { Defaults = Banks.TailFrom(3 * 1024) with { CollectionThreshold = 1024 } };
        CapitalModel nominal =
            real with { PriceIndex = index, Defaults = real.Defaults with { CollectionThreshold = 1 } };

        BacktestSeries Test(CapitalModel model, Func<int, double> factor) => new CapitalBacktest { TrainingYears = 9 }
            .Run(model, Large.Select(loss => loss with { Amount = loss.Amount * factor(loss.Date.Year) })).Bank;
        Test(nominal, Prices).Periods.Should().Equal(Test(real, _ => 1024).Periods);
    }

    [Fact]
    public void Equal_losses_take_the_middle_of_their_jump_and_a_part_year_has_its_own_length()
    {
        // Four fees of 10 in each year, and one in the 183 days that end the window.
        LossEvent[] fees = [.. Enumerable.Range(
            0, 25).Select(i => new LossEvent(new DateOnly(2018, 2, 1).AddMonths(3 * i), "Fees", 10))];
        CapitalModel model = Banks.Bare with
        {
            Window = new(new(2018, 1, 1), new(2024, 7, 1)),
            Defaults = new() { Severity = new FixedSeverity(new EmpiricalDistribution([10])) },
        };
        IReadOnlyList<BacktestPeriod> periods = new CapitalBacktest().Run(model, fees).Cells[0].Periods;

        double[] expected = [Math.Exp(-4) * (1 + 4 + 8 + (32.0 / 3) + (16.0 / 3)), Math.Exp(-2) * (1 + 1)];
        periods.Select(period => period.ExpectedEvents).Should().Equal(4, 2);
        foreach ((BacktestPeriod period, double percentile) in periods.Zip(expected))
        {
            period.TotalPercentile.Should().BeApproximately(percentile, 1e-8);
            period.EventsPercentile.Should().BeApproximately(percentile, 1e-12);
            period.LargestLossPercentile.Should().BeApproximately((1 + Math.Exp(-period.ExpectedEvents)) / 2, 1e-12);
        }
    }

    [Fact]
    public void Sparse_late_and_scenario_cells_are_each_accounted_for()
    {
        CapitalModel model = Banks.Known(Banks.Given(new PoissonFrequency(5), new LogNormalDistribution(9, 1)));
        LossEvent[] events =
            [new(new(2015, 3, 1), "Sparse", 5), new(new(2017, 3, 1), "Sparse", 9), new(new(2024, 3, 1), "Late", 1e9)];
        CapitalBacktestResult result = new CapitalBacktest { Period = CalendarPeriod.Quarter }.Run(model, events);

        BacktestSeries sparse = result.Cells.Single();
        sparse.IsRandomised.Should().BeTrue();
        sparse.Periods.Select(period => period.TotalPercentile).Should().HaveCount(20).And.OnlyHaveUniqueItems();
        result.Bank.Periods[0].ExpectedEvents.Should().BeRelativelyClose(0.4 * 91 / 366, 1e-12);
        result.Bank.Hits.Should().Be(1);
        result.Warnings.Where(warning => warning.Code == WarningCodes.NotBacktested).Select(warning => warning.Cell)
            .Should().Equal("A", "Late");
        result.Warnings[0].Code.Should().Be(WarningCodes.BacktestRejected);
        result.Caveat.Should().Match("*20 quarters*cannot confirm a 99.9% VaR*98% if*81.8% if*99% quantile.");
    }

    [Fact]
    public void A_trend_with_volumes_sees_only_those_of_its_time()
    {
        LossEvent[] events = [.. Enumerable.Range(1, 7).SelectMany(
            year => Enumerable.Range(0, 10 * year)
                .Select(day => new LossEvent(new DateOnly(2000 + year, 1, 1).AddDays(5 * day), "A", 1 + day)))];
        var frequency = new TrendFrequency { Volumes = [1, 2, 3, 4, 5, 6, 7, 8] };
        CapitalModel model = Banks.Bare with { Defaults = new() { Frequency = frequency } };
        new CapitalBacktest().Run(model, events).Bank.Periods.Select(period => Math.Round(period.ExpectedEvents, 6))
            .Should().Equal(60, 70);
    }

    [Fact]
    public void A_refusal_names_the_years_that_could_not_be_fitted() =>
        new CapitalBacktest { TrainingYears = 2 }
            .Invoking(each => each.Run(Danish with { Defaults = new() { Frequency = new TrendFrequency() } }, Large))
            .Should().Throw<ArgumentException>().WithMessage("*1980-01-01 to 1981-12-31. In the cell 'Building'*");

    [Fact]
    public void Losses_dated_by_year_cannot_be_tested_by_quarter()
    {
        IEnumerable<LossEvent> yearly = Large.Select(loss => loss with { Date = new(loss.Date.Year, 1, 1) });
        new CapitalBacktest { Period = CalendarPeriod.Quarter }.Invoking(each => each.Run(Danish, yearly))
            .Should().Throw<ArgumentException>().WithMessage("*dated only by year*by quarter*");
    }

    [Fact]
    public void A_history_with_nothing_to_test_is_refused() =>
        new CapitalBacktest().Invoking(each => each.Run(Danish, Large.Where(loss => loss.Date.Year < 1985)))
            .Should().Throw<ArgumentException>().WithMessage("*1980-01-01 to 1984-12-31*nothing to test*5 years*");
}
