using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

public class CellDependenceTests
{
    private static readonly CapitalModel Joined = Bare with { Basis = TotalBasis.Copula, CopulaYears = 20_000 };
    private static readonly CellSettings Scenario = Given(new PoissonFrequency(10), new LogNormalDistribution(3, 1));

    [Fact]
    public void Immaterial_cells_do_not_dilute_the_copula()
    {
        LossEvent[] large = Monthly("Large", new MultivariateGumbelCopula(3, 3), unit: 1e6);
        CapitalResult alone = Joined.Run(large);
        CapitalResult result = Joined.Run([.. large, .. Monthly("Tiny", new MultivariateIndependenceCopula(30), unit: 1)]);

        result.Dependence.Cells.Should().Equal(alone.Dependence.Cells);
        result.Dependence.Assumption.Should().EndWith("The other 30 cells are taken as independent.");
        result.Capital.Should().BeRelativelyClose(alone.Capital, 1e-3);
        result.Warnings.Codes().Should().NotContain(WarningCodes.CopulaMisfit);
    }

    [Fact]
    public void A_copula_that_misses_the_largest_cells_dependence_says_so()
    {
        LossEvent[] events =
            [.. Monthly("Large", new MultivariateGumbelCopula(2, 3), unit: 3),
                .. Monthly("Other", new MultivariateIndependenceCopula(40), unit: 1)];
        Joined.Run(events).Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.CopulaMisfit)
            .Which.Message.Should().ContainAll("Large 0", "Large 1");
    }

    [Fact]
    public void Months_before_and_after_the_events_are_not_dependence()
    {
        LossEvent[] events = Monthly("Cell", new MultivariateIndependenceCopula(3), unit: 1);
        CellDependence wide = (Joined with { Window = ObservationWindow.CalendarYears(2010, 2030) }).Run(events).Dependence;
        wide.MonthlyTotals[0].Should().HaveCount(120);
        wide.Candidates[0].Aic.Should().Be(Joined.Run(events).Dependence.Candidates[0].Aic);
    }

    [Fact]
    public void Too_few_months_give_the_sum_and_say_so()
    {
        CapitalResult result = Joined.Run(Danish.Where(loss => loss.Date < new DateOnly(1980, 4, 1)));
        result.Capital.Should().Be(result.Totals.Comonotonic.ValueAtRisk);
        result.Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.NoCopula).Which.Message
            .Should().EndWith("too few months.");
    }

    [Fact]
    public void Scenarios_are_independent_of_a_single_recorded_cell()
    {
        CapitalModel model = Known(Scenario, Scenario) with { Window = null, Basis = TotalBasis.Copula, CopulaYears = 500_000 };
        CapitalResult result = model.Run(Danish.Where(loss => loss.Cell == "Building"));
        result.Capital.Should().BeRelativelyClose(result.Totals.Independent.ValueAtRisk, 0.02);
        result.Warnings.Codes().Should().Contain(WarningCodes.NoCopula);
    }

    [Fact]
    public void A_given_copula_joins_the_cells_that_it_names()
    {
        CapitalModel model = Known(Scenario, Given(new PoissonFrequency(1), new LogNormalDistribution(-9, 1)), Scenario) with
        {
            Copula = new MultivariateComonotonicCopula(2),
            CopulaYears = 500_000,
        };
        CapitalTotals named = (model with { CopulaCells = ["C", "A"] }).Run([]).Totals;
        CapitalTotals apart = (model with { CopulaCells = ["A", "B"] }).Run([]).Totals;

        named.Copula.ValueAtRisk.Should().BeRelativelyClose(named.Comonotonic.ValueAtRisk, 0.02);
        apart.Copula.ValueAtRisk.Should().BeRelativelyClose(apart.Independent.ValueAtRisk, 0.02);
    }

    [Fact]
    public void A_results_settings_refuse_a_renamed_cell()
    {
        CapitalModel stored = (Joined with { Copula = new MultivariateGumbelCopula(3, 2) }).Run(Danish).Settings;
        stored.CopulaCells.Should().Equal("Building", "Contents", "Profits");

        stored.Invoking(model => model.Run(Danish.Select(loss => loss with { Cell = loss.Cell.Replace("Building", "Walls") })))
            .Should().Throw<ArgumentException>().WithMessage("*'Building'*no event*");
        stored.Invoking(model => (model with { Copula = null }).Run(Danish))
            .Should().Throw<ArgumentException>().WithMessage("*no Copula*");
        stored.Invoking(model => model with { CopulaCells = ["A", "A"] })
            .Should().Throw<ArgumentException>().WithMessage("*each cell once*");
    }

    [Theory]
    [InlineData(0.004, 2)]
    [InlineData(0.1, 3)]
    public void A_cell_is_material_from_one_percent_of_VaR(double size, int joined)
    {
        LossEvent[] large = Monthly("Large", new MultivariateGumbelCopula(2, 2), unit: 1);
        IEnumerable<LossEvent> small = Monthly("Small", new MultivariateIndependenceCopula(1), unit: size);
        Joined.Run([.. large, .. small]).Dependence.Cells.Should().HaveCount(joined);
        Joined.Run([.. large.Where(loss => loss.Cell == "Large 0"), .. small]).Dependence.Candidates.Should().HaveCount(3);
    }

    [Fact]
    public void Booking_at_each_quarters_end_is_not_dependence()
    {
        IEnumerable<LossEvent> spread =
            Events("", Quantiles(new GammaDistribution(2, 1), 1200)).Select((loss, i) => loss with { Cell = $"{i % 3}" });
        CapitalResult result =
            Joined.Run(spread.Select(loss => loss with { Date = new(loss.Date.Year, 3 * ((loss.Date.Month + 2) / 3), 28) }));
        result.Dependence.MonthlyTotals[0].Should().HaveCount(40);
        result.Capital.Should().BeRelativelyClose(result.Totals.Independent.ValueAtRisk, 0.03);
    }

    [Fact]
    public void A_given_copula_keeps_the_order_of_its_names_and_reports_a_cell_left_out()
    {
        CapitalResult result =
            (Joined with { Copula = new MultivariateGumbelCopula(2, 2), CopulaCells = ["Profits", "Building"] }).Run(Danish);
        result.Dependence.Cells.Should().Equal("Profits", "Building");
        result.Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.NoCopula).Which.Cell
            .Should().Be("Contents");
    }

    [Fact]
    public void A_nested_fit_finds_the_pair_that_one_theta_misses()
    {
        var truth = new NestedGumbelCopula(1, [new([0, 2], 3), new([1], 1), new([3], 1)]);
        LossEvent[] events = Monthly("Cell", truth, unit: 1);
        CapitalModel nested = Joined with { CopulaFamily = MultivariateCopulaFamily.NestedGumbel };
        CapitalResult found = nested.Run(events);

        found.Dependence.Assumption.Should().Contain("found from the ranks: 'Cell 0' + 'Cell 2'");
        found.Dependence.Fit!.Parameter("Groups[0].Theta").Interval()!.Value.Contains(3).Should().BeTrue();
        found.Warnings.Codes().Should().NotContain(WarningCodes.CopulaMisfit);
        (nested with { CopulaGroups = [["Cell 2", "Cell 0"]] }).Run(events).Capital.Should().Be(found.Capital);
        (Joined with { CopulaFamily = MultivariateCopulaFamily.Galambos }).Run(events).Warnings
            .Should().ContainSingle(warning => warning.Code == WarningCodes.CopulaMisfit)
            .Which.Message.Should().ContainAll("'Cell 0' and 'Cell 2'", "too low");
    }

    [Fact]
    public void A_grouped_cell_is_joined_however_small_or_is_reported_and_an_unknown_one_is_refused()
    {
        LossEvent[] events =
            [.. Danish, .. Danish.Take(900).Select(loss => loss with { Cell = "Tiny", Amount = loss.Amount / 1e6 })];
        CapitalModel model = Joined with
        {
            Cells = new Dictionary<string, CellSettings> { ["Cyber"] = Scenario },
            CopulaFamily = MultivariateCopulaFamily.NestedGumbel,
            CopulaGroups = [["Cyber"], ["Tiny", "Building"]],
        };
        CapitalResult result = model.Run(events);

        result.Dependence.Cells.Should().Contain("Tiny");
        result.Warnings.Should().Contain(warning => warning.Code == WarningCodes.NoCopula && warning.Cell == "Cyber");
        model.Invoking(each => each.Run(Danish)).Should().Throw<ArgumentException>().WithMessage("*the cell 'Tiny'*");
        (model with { CopulaFamily = null }).Invoking(each => each.Run(events)).Should().Throw<ArgumentException>()
            .WithMessage("*not NestedGumbel*");
    }

    /// <summary>One lognormal loss a month for ten years in each of the copula's cells.</summary>
    private static LossEvent[] Monthly(string name, IMultivariateCopula copula, double unit)
    {
        (int d, var law) = (copula.Dimension, new LogNormalDistribution(0, 1));
        double[] uniforms = new double[120 * d];
        copula.Samples(new Random(d), uniforms);
        return
        [
            .. uniforms.Select((u, i) =>
                new LossEvent(
                    new DateOnly(2015, 1, 15).AddMonths(i / d), $"{name} {i % d}", unit * law.InverseCumulativeDistribution(u))),
        ];
    }
}
