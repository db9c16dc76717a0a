using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

public class CapitalTotalTests
{
    private static readonly CellSettings LogNormalCell = Given(new PoissonFrequency(100), new LogNormalDistribution(0, 2));
    private static readonly CapitalModel TwoCells =
        Known(LogNormalCell, Given(new PoissonFrequency(10), new GpdDistribution(0, 10, 0.5))) with { CopulaYears = 2_000_000 };

    [Fact]
    [Trait("Category", "Kernel")]
    public void The_independence_and_comonotonic_copulas_give_the_reference_totals()
    {
        RiskMeasures independent = (TwoCells with { Copula = new MultivariateIndependenceCopula(2) }).Run([]).Totals.Copula.Risk;
        independent.SimulationInterval!.Value.Contains(6400.3475).Should().BeTrue("{0} holds the exact VaR", independent);
        independent.ExpectedShortfall.Should().BeRelativelyClose(10436.907, 0.003);

        CapitalResult together = (TwoCells with { Copula = new MultivariateComonotonicCopula(2) }).Run([]);
        together.Totals.Copula.Risk.SimulationInterval!.Value.Contains(8048.7171)
            .Should().BeTrue("{0} holds the exact VaR", together.Totals.Copula.Risk);
        together.Cell("A").AllocatedValueAtRisk.Should().BeRelativelyClose(5853.0601, 0.02);
        together.Cell("A").AllocatedShortfall!.Value.Should().BeRelativelyClose(9470.7069, 0.02);
    }

    // Expected values: 40 million years in numpy, from the closed-form quantiles of geometric sums of exponentials.
    [Fact]
    public void A_Gumbel_total_and_its_Euler_shares_match_an_outside_simulation()
    {
        CapitalModel model = Known(
            Given(new NegativeBinomialFrequency(20, 1), new GpdDistribution(0, 1, 0)),
            Given(new NegativeBinomialFrequency(5, 1), new GpdDistribution(0, 10, 0)));
        CapitalResult result =
            (model with { Copula = new MultivariateGumbelCopula(2, 2), CopulaYears = 4_000_000, Basis = TotalBasis.Copula }).Run(
                []);

        // The standard errors are about 0.25%.
        result.Capital.Should().BeRelativelyClose(536.9, 0.01);
        result.Cells.Select(cell => cell.AllocatedValueAtRisk)
            .Should().Equal([136.7, 400.3], (a, b) => Math.Abs((a / b) - 1) < 0.01);
        result.Cells.Select(cell => cell.AllocatedShortfall!.Value)
            .Should().Equal([157.4, 460.2], (a, b) => Math.Abs((a / b) - 1) < 0.01);
        result.Cells.Sum(cell => cell.AllocatedValueAtRisk).Should().BeRelativelyClose(result.Capital, 1e-12);
        result.Cells.Sum(cell => cell.AllocatedShortfall!.Value)
            .Should().BeRelativelyClose(result.Totals.Copula.ExpectedShortfall, 1e-12);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.999)]
    public void The_simulation_is_right_for_busy_and_for_rare_cells(double level)
    {
        CapitalModel model = Known(
            Given(new PoissonFrequency(5000), new LogNormalDistribution(0, 0.5)),
            Given(new PoissonFrequency(0.01), new LogNormalDistribution(4, 1)));
        CapitalTotals totals =
            (model with { Level = level, Copula = new MultivariateIndependenceCopula(2), CopulaYears = 1_000_000 })
                .Run([]).Totals;
        totals.Copula.ValueAtRisk.Should().BeRelativelyClose(totals.Independent.ValueAtRisk, 1e-3);
        totals.Copula.ExpectedShortfall.Should().BeRelativelyClose(totals.Independent.ExpectedShortfall, 2e-3);
    }

    [Fact]
    public void Infinite_means_give_negative_diversification_and_no_finite_shortfall()
    {
        CellSettings heavy = Given(new PoissonFrequency(10), new GpdDistribution(0, 1, 1.5));
        CapitalResult result = (Known(heavy, heavy) with { Copula = new MultivariateIndependenceCopula(2) }).Run([]);

        result.Totals.Independent.Diversification!.Value.Should().BeRelativelyClose(1 - (1888074.2 / 1335057.46), 1e-4);
        Enum.GetValues<TotalBasis>().Select(basis => result.Totals.On(basis).ExpectedShortfall)
            .Should().AllBeEquivalentTo(double.PositiveInfinity);
        result.Cells.Should().OnlyContain(cell => cell.AllocatedShortfall == null && cell.AllocatedValueAtRisk > 0);
        result.Warnings.Codes().Should().Contain([WarningCodes.Superadditive, WarningCodes.InfiniteMean]);
    }

    [Fact]
    public void Insurance_relief_is_capped_as_in_the_reference()
    {
        foreach (JsonNode entry in Cases("insurance"))
        {
            CapitalResult result =
                Known(LogNormalCell with { Insurance = new(entry.Number("deductible"), entry.Number("limit")) }).Run([]);
            result.Capital.Should().BeRelativelyClose(entry.Number("capital"), 1e-5);
            result.InsuranceRelief!.NetValueAtRisk.Should().BeRelativelyClose(entry.Number("net"), 1e-5);
            result.Totals.Comonotonic.ValueAtRisk.Should().BeRelativelyClose(entry.Number("gross"), 1e-5);
            result.Warnings.Codes().Contains(WarningCodes.InsuranceCapped)
                .Should().Be(entry.Number("capital") > entry.Number("net"));
        }
    }

    [Theory]
    [InlineData(TotalBasis.Comonotonic)]
    [InlineData(TotalBasis.Independent)]
    [InlineData(TotalBasis.Copula)]
    public void Insurance_lowers_the_chosen_total_and_its_interval(TotalBasis basis)
    {
        CapitalResult result =
            (Bare with { Basis = basis, Replicates = 20, Defaults = new() { Insurance = new(20, 30) } }).Run(Danish);
        TotalCapital gross = result.Totals.On(basis);
        result.Capital.Should().BeInRange(0.8 * gross.ValueAtRisk, 0.99 * gross.ValueAtRisk);
        result.CapitalInterval!.Value.Lower.Should().BeLessThan(gross.ValueAtRiskInterval!.Value.Lower);
    }

    [Fact]
    public void The_default_copula_is_the_best_of_three_on_monthly_totals()
    {
        CellDependence dependence = Bare.Run(Danish).Dependence;
        dependence.Candidates.Should().HaveCount(3).And.BeInAscendingOrder(fit => fit.Aic);
        dependence.Copula.Should().BeSameAs(dependence.Candidates[0].Model);
        dependence.MonthlyTotals[2].Should().HaveCount(132);
        dependence.MonthlyTotals[2][13].Should().BeRelativelyClose(
            Danish.Where(loss => loss is { Cell: "Profits", Date: { Year: 1981, Month: 2 } }).Sum(loss => loss.Amount), 1e-14);
        dependence.Assumption.Should().Contain("assumed to hold for annual sums");
    }

    [Fact]
    public void A_scenario_cell_outside_the_fitted_copula_still_counts()
    {
        CapitalModel model =
            Bare with
            {
                Cells = new Dictionary<string, CellSettings>
                {
                    ["Cyber"] = Given(new PoissonFrequency(1), new GpdDistribution(0, 1e6, 0)),
                },
            };
        CapitalResult result = model.Run(Danish);
        result.Dependence.Cells.Should().Equal("Building", "Contents", "Profits");
        result.Totals.Copula.ValueAtRisk.Should().BeRelativelyClose(result.Totals.Independent.ValueAtRisk, 0.05);
    }

    [Fact]
    public void A_copula_of_the_wrong_dimension_is_refused() =>
        FluentActions.Invoking(() => (TwoCells with { Copula = new MultivariateGumbelCopula(3, 2) }).Run([]))
            .Should().Throw<ArgumentException>().WithMessage("*dimension 3*2 cells*");

    [Fact]
    public void Another_aggregator_changes_only_the_method()
    {
        CapitalModel model = TwoCells with { Copula = new MultivariateIndependenceCopula(2), CopulaYears = 100_000 };
        (model with { Aggregator = new PanjerAggregator() }).Run([]).Capital.Should().BeRelativelyClose(8048.7171, 1e-5);

        // A 95% interval misses now and then: four misses in twenty have a chance of under 2%.
        ConfidenceInterval[] intervals =
        [
            .. from seed in Enumerable.Range(1, 20)
               let simulation = new MonteCarloAggregator { Years = 100_000, Seed = seed }
               select (model with { CopulaYears = 1000, Aggregator = simulation })
                   .Run([]).Totals.Comonotonic.Risk.SimulationInterval!.Value,
        ];
        intervals.Should().OnlyContain(interval => interval.Upper < 1.3 * interval.Lower);
        intervals.Count(interval => interval.Contains(8048.7171)).Should().BeGreaterThan(16);
    }
}
