using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

/// <summary>The parts of a total, mostly on a cell whose annual loss exceeds z with probability 0.9·exp(−z/10).</summary>
public class JoinedCellTests
{
    private static readonly NegativeBinomialFrequency Geometric = new(9, 1);
    private static readonly GpdDistribution Exponential = new(0, 1, 0);
    private static readonly CellSettings Cell = Given(Geometric, Exponential);

    [Fact]
    [Trait("Category", "Kernel")]
    public void The_quantile_table_matches_a_closed_form_from_the_atom_to_the_far_tail()
    {
        var table = QuantileTable.Of(new(Geometric, Exponential), new(), LatticePrecision.Simulation);
        double[] tails = [0.95, 0.7, 0.5, 0.2, 0.04, 3e-3, 1e-3, 1e-4, 1e-7], positions = [.. tails.Select(tail => 1 - tail)];
        QuantileTable.ToPositions(positions);

        foreach ((double tail, double place) in tails.Zip(positions))
            table.At(place).Should().BeRelativelyClose(Math.Max(0, 10 * Math.Log(0.9 / tail)), 3e-4, "at {0}", tail);
        table.MeanExcess(50).Should().BeRelativelyClose(9 * Math.Exp(-5), 1e-3);
    }

    // A sixth of this mean comes from years rarer than the table's last, one in 1e8.
    [Fact]
    public void The_mean_excess_counts_what_lies_beyond_the_table() =>
        QuantileTable.Of(new(new PoissonFrequency(10), new GpdDistribution(0, 1, 0.9)), new(), LatticePrecision.Simulation)
            .MeanExcess(0).Should().BeRelativelyClose(10 / (1 - 0.9), 1e-3);

    [Fact]
    public void Years_tied_at_the_VaR_fill_only_what_is_left_of_the_tail()
    {
        CapitalModel model = Known(Cell, Cell) with { Level = 0.95, Copula = new TenScenarios(), CopulaYears = 10_000 };
        RiskMeasures risk = model.Run([]).Totals.Copula.Risk;

        // The worst scenario holds twice the tail's years. Each cell's own excess over the total's VaR is added in closed form.
        double valueAtRisk = 20 * Math.Log(0.9 / 0.05);
        risk.ValueAtRisk.Should().BeRelativelyClose(valueAtRisk, 1e-3);
        risk.ExpectedShortfall.Should().BeRelativelyClose(valueAtRisk + (2 * 9 * Math.Exp(-valueAtRisk / 10) / 0.05), 1e-3);
    }

    // The root of (0.99 + 0.081z)·exp(−z/10) = 0.01, from scipy; the fire losses add under 0.1%.
    [Fact]
    public void Scenario_cells_outside_the_fitted_copula_are_independent_of_each_other()
    {
        CellSettings scenario = Given(Geometric, new GpdDistribution(0, 1e5, 0));
        CapitalResult result = (Known(scenario, scenario) with { Level = 0.99, Window = null }).Run(Danish);
        result.Totals.Copula.ValueAtRisk.Should().BeRelativelyClose(64.294e5, 0.02);
    }

    [Fact]
    public void A_total_that_equals_the_sum_is_not_called_superadditive() => Known(Cell).Run([]).Warnings.Should().BeEmpty();

    [Fact]
    public void Simulated_cells_add_the_ends_of_their_intervals()
    {
        CapitalResult result = (Known(Cell, Given(new PoissonFrequency(3), Exponential)) with
        {
            Aggregator = new MonteCarloAggregator { Years = 20_000 },
        }).Run([]);

        ConfidenceInterval[] cells = [.. result.Cells.Select(cell => cell.Risk.SimulationInterval!.Value)];
        result.Totals.Comonotonic.Risk.SimulationInterval
            .Should().Be(new ConfidenceInterval(cells[0].Lower + cells[1].Lower, cells[0].Upper + cells[1].Upper, 0.95));
    }

    [Fact]
    public void Any_aggregator_can_measure_the_cells()
    {
        CellSettings pareto = Given(new PoissonFrequency(10), new GpdDistribution(0, 1, 1));
        CapitalResult result = (Known(pareto) with { Aggregator = new SingleLossApproximation { Corrected = false } }).Run([]);
        result.Capital.Should().BeRelativelyClose(9999, 1e-9);
        result.Warnings.Codes().Should().Contain(WarningCodes.Approximation);
    }

    // The second cell is nearly constant, so its share of a bad year is far from its share of the average year.
    [Fact]
    public void Comonotonic_cells_are_allocated_their_own_VaR_and_are_not_called_superadditive()
    {
        CapitalModel model = Known(Cell, Given(new PoissonFrequency(1000), new GpdDistribution(0, 0.02, 0)));
        CapitalResult result = (model with { Level = 0.9, Copula = new MultivariateComonotonicCopula(2) }).Run([]);
        result.Cell("A").AllocatedValueAtRisk.Should().BeRelativelyClose(10 * Math.Log(9), 0.015);
        result.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Without_a_copula_each_cell_is_allocated_its_own_figures()
    {
        CellCapital cell = Known(Cell, Cell).Run([.. Events("A", 1), .. Events("B", 1)]).Cell("B");
        cell.AllocatedValueAtRisk.Should().BeRelativelyClose(10 * Math.Log(900), 1e-5);
        cell.AllocatedShortfall!.Value.Should().BeRelativelyClose(10 + (10 * Math.Log(900)), 1e-5);
    }

    [Fact]
    public void Every_total_has_the_sum_of_the_means_and_the_sum_has_the_worst_cells_error()
    {
        CapitalModel model = Known(Cell, Given(new PoissonFrequency(100), new GpdDistribution(0, 1, 0.5)));
        CapitalResult result = (model with { Copula = new MultivariateIndependenceCopula(2) }).Run([]);

        foreach (TotalBasis basis in Enum.GetValues<TotalBasis>())
            result.Totals.On(basis).Risk.ExpectedLoss.Should().BeRelativelyClose(9 + 200, 1e-12);
        result.Totals.Comonotonic.Risk.RelativeError.Should().Be(result.Cells.Max(cell => cell.Risk.RelativeError));
    }

    [Theory]
    [InlineData(49_000, 1)]
    [InlineData(50_000, 0)]
    public void A_copula_total_on_fewer_than_50_tail_years_says_so(int years, int warnings) =>
        (Known(Cell, Cell) with { Copula = new MultivariateIndependenceCopula(2), CopulaYears = years }).Run([]).Warnings
            .Where(warning => warning.Code == WarningCodes.FewTailYears && warning.Message.Contains("In the copula total"))
            .Should().HaveCount(warnings);

    [Fact]
    public void A_capped_relief_states_the_relief_that_was_not_recognised() =>
        Known(Cell with { Insurance = new(0, 1e9) { Haircut = 0.25 } }).Run([]).Warnings
            .Should().ContainSingle().Which.Message.Should().Contain("by 75.0%");

    /// <summary>Both cells at the same one of the levels 0.05, 0.15, …, 0.95.</summary>
    private sealed class TenScenarios : IMultivariateCopula
    {
        public int Dimension => 2;

        public double DensityLn(ReadOnlySpan<double> u) => double.NegativeInfinity;

        public void Samples(Random random, Span<double> destination)
        {
            for (int i = 0; i < destination.Length; i += 2) destination.Slice(i, 2).Fill((random.Next(10) + 0.5) / 10);
        }
    }
}
