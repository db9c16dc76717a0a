using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

/// <summary>Scenarios, floors, trends and a price index inside a run.</summary>
public class ScenarioCellTests
{
    private static readonly LossEvent[] Building =
    [
        .. TestData.Dates("danish-fire.csv")
            .Zip(TestData.Column("danish-fire.csv", "building"), (date, amount) => new LossEvent(date, "A", amount))
            .Where(loss => loss.Amount > 0),
    ];

    [Fact]
    public void A_bank_of_scenarios_needs_no_events_and_no_window()
    {
        var cyber = Scenario.FromTypicalAndWorstCase(0.5, 2, 50, 20, OneIn.Events);
        CellSettings cell = CapitalModel.Recommended.Defaults with { CollectionThreshold = 10, Scenario = cyber };
        CapitalResult result = (CapitalModel.Recommended with { Cells = Named(cell), Replicates = 20 }).Run([]);

        // The reference figure for these answers, to its three digits.
        result.Capital.Should().BeApproximately(565, 0.5);
        result.Cell("A").Scenario!.Statements.Should().HaveCount(2);
        result.Warnings.Codes().Should().NotContain([WarningCodes.ShortHistory, WarningCodes.TruncatedScenario]);
    }

    [Theory]
    [InlineData(100, 400, 2649, true)]
    [InlineData(30, 60, 1161, false)]
    public void A_floor_raises_a_cell_only_where_it_binds(double onceInTen, double onceInFifty, double expected, bool binds)
    {
        CellSettings cell = TailFrom(5) with { CollectionThreshold = 5, Floor = [new(onceInTen, 10), new(onceInFifty, 50)] };
        CapitalResult result = (Bare with { Cells = Named(cell) }).Run(Building.Where(loss => loss.Amount > 5));

        result.Capital.Should().BeApproximately(expected, 1);
        result.Cell("A").Floor!.ValueAtRiskWithoutFloor.Should().BeApproximately(1161, 1);
        result.Cell("A").Floor!.Statements.Should().OnlyContain(statement => statement.Binds == binds);
        (result.CapitalWithoutFloors is { } without && Math.Abs(without - 1161) < 1).Should().Be(binds);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_floor_holds_in_every_replicate(bool averaged)
    {
        CapitalModel model = (averaged ? BareRecommended : Bare) with { Replicates = 40, IncludeSensitivity = true };
        CapitalResult result = (model with { Cells = Named(model.Defaults with { Floor = [new(5000, 900)] }) }).Run(Building);
        result.CapitalInterval!.Value.Lower.Should().BeGreaterThan(5000);
        result.WithoutLargestLosses.Should().OnlyContain(point => point.ValueAtRisk > 5000);
    }

    [Fact]
    public void A_setting_that_cannot_work_names_its_cell_and_the_cause()
    {
        void ShouldRefuse(string name, CellSettings cell, string message) =>
            (Bare with { Cells = Named(cell, name) }).Invoking(model => model.Run(Building))
                .Should().Throw<ArgumentException>().WithMessage(message);

        ShouldRefuse("a", new() { Floor = [new(100, 10)] }, "*floor for the cell 'a', which no event names. The cells are 'A'*");
        ShouldRefuse("A", new() { Scenario = new([new(1, 10), new(2, 20)]) }, "*'A' has events*floor*");
        ShouldRefuse("B", new() { Scenario = new([new(2, 10), new(1, 20)]) }, "In the cell 'B':*");
        ShouldRefuse("A", new() { Floor = [new(1, 1e-3)] }, "In the cell 'A':*needs over 1000 losses a year*");
        var copy = new Covariate("year", [.. Enumerable.Range(0, 12).Select(year => (double)year)]);
        ShouldRefuse("A", new() { Frequency = new TrendFrequency { Covariates = [copy] } }, "In the cell 'A':*year*");
    }

    [Fact]
    public void The_trend_rule_follows_a_trend_of_which_the_plain_model_warns()
    {
        CapitalResult plain = Bare.Run(Building);
        plain.Cell("A").Frequency.Model.Mean.Should().BeRelativelyClose(1990 / 11.0, 1e-12);
        plain.Warnings.Codes().Should().Contain(WarningCodes.Trend);

        // With every loss capped to 1e-3, capital counts the losses, so its interval shows the forecast's error alone.
        CellSettings capped = CellSettings.Recommended with { Frequency = new TrendRule(), LossCap = 1e-3 };
        CapitalModel counting = BareRecommended with { Replicates = 1000, Defaults = capped };
        CapitalResult result = counting.Run(Building);
        var trend = (TrendFit)result.Cell("A").Frequency;
        trend.Model.Mean.Should().Be(trend.TrendRate).And.BeGreaterThan(trend.ConstantRate);
        ConfidenceInterval interval = result.CapitalInterval!.Value;
        double relativeError = trend.TrendRateStandardError!.Value / trend.Model.Mean;
        Math.Log(interval.Upper / interval.Lower).Should().BeRelativelyClose(2 * 1.645 * relativeError, 0.15);
    }

    [Fact]
    public void A_price_index_gives_the_run_on_restated_losses_above_the_largest_restated_threshold()
    {
        double Factor(DateOnly date) => Math.Pow(1.08, 1990 - date.Year);
        PriceIndex index = Yearly(year => Math.Pow(1.08, year - 1980));
        LossEvent[] recorded = [.. Building.Where(loss => loss.Amount >= 1)];
        CapitalModel model = BareRecommended with { Window = ObservationWindow.CalendarYears(1980, 1990) };
        CapitalResult result = (model with { PriceIndex = index, Defaults = model.Defaults with { CollectionThreshold = 1 } })
            .Run(recorded);
        CapitalResult byHand = (model with { Defaults = model.Defaults with { CollectionThreshold = Math.Pow(1.08, 10) } })
            .Run(recorded.Select(loss => loss with { Amount = loss.Amount * Factor(loss.Date) }));

        result.Capital.Should().BeRelativelyClose(byHand.Capital, 1e-6);
        (result.Events, result.ExcludedEvents).Should().Be((byHand.Events, byHand.ExcludedEvents));
        result.Warnings.Codes().Should().Contain(WarningCodes.BelowRestatedThreshold);
        result.Reconciliation.Amount.Should().BeRelativelyClose(recorded.Sum(loss => loss.Amount), 1e-12);
        result.Reconciliation.EventAmount.Should().BeRelativelyClose(byHand.YearlyTotals.Sum(), 1e-12);
        (model with { PriceIndex = new([.. index.Values.Skip(1)]) }).Invoking(late => late.Run(recorded))
            .Should().Throw<ArgumentException>().WithMessage("*no value for 1980-01-01*");
    }

    [Theory]
    [InlineData(1e-3, true)]
    [InlineData(0.1, false)]
    [InlineData(100, false)]
    [InlineData(1e6, true)]
    public void Statements_that_seem_to_be_in_another_unit_are_questioned(double factor, bool isQuestioned)
    {
        ScenarioStatement[] said = [new(100 * factor, 10), new(400 * factor, 50)];
        Dictionary<string, CellSettings> cells = Named(new() { Floor = said });
        cells["B"] = new() { Scenario = new(said) };

        (Bare with { Cells = cells }).Run(Building).Warnings.Where(warning => warning.Code == WarningCodes.DoubtfulAmounts)
            .Select(warning => warning.Cell).Should().Equal(isQuestioned ? ["A", "B"] : []);
    }

    [Theory]
    [InlineData(8.4, 5.4, true)]
    [InlineData(131, 100, true)]
    [InlineData(102, 99, false)]
    public void Rates_of_inflation_or_two_bases_in_an_index_are_questioned(double early, double late, bool isQuestioned)
    {
        PriceIndex index = Yearly(year => year < 1985 ? early : late);

        (Bare with { PriceIndex = index }).Run(Building).Warnings.Codes().Contains(WarningCodes.DoubtfulRates)
            .Should().Be(isQuestioned);
    }

    [Fact]
    public void Large_amounts_are_written_out_in_a_warning() =>
        new Scenario([new(1e10, 10), new(2e11, 100)]).Fit().Warnings
            .Single(warning => warning.Code == WarningCodes.BeyondStatements)
            .Message.Should().Contain("200,000,000,000").And.NotContain("E+");

    private static PriceIndex Yearly(Func<int, double> level) =>
        new([.. Enumerable.Range(1980, 11).Select(year => new PriceLevel(new(year, 1, 1), level(year)))]);

    private static Dictionary<string, CellSettings> Named(CellSettings cell, string name = "A") => new() { [name] = cell };
}
