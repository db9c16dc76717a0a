using MathNet.Numerics.Statistics;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class ImportanceSamplingTests
{
    private static readonly CellSettings LogNormalCell = Given(new PoissonFrequency(100), new LogNormalDistribution(0, 2));
    private static readonly CellSettings ParetoCell = Given(new PoissonFrequency(10), new GpdDistribution(0, 10, 0.5));
    private static readonly CellSettings RareCell = Given(new PoissonFrequency(0.01), new LogNormalDistribution(7, 1));
    private static readonly double[][] Matrix = [[1, 0.6, -0.3], [0.6, 1, 0.1], [-0.3, 0.1, 1]];

    [Fact]
    [Trait("Category", "Kernel")]
    public void The_independence_and_comonotonic_copulas_give_the_reference_totals()
    {
        CapitalModel model = Weighted(LogNormalCell, ParetoCell);
        RiskMeasures independent = (model with { Copula = new MultivariateIndependenceCopula(2) }).Run([]).Totals.Copula.Risk;
        independent.ValueAtRisk.Should().BeRelativelyClose(6400.3475, 0.003);
        independent.SimulationInterval!.Value.Contains(6400.3475).Should().BeTrue("{0} holds the exact VaR", independent);
        independent.ExpectedShortfall.Should().BeRelativelyClose(10436.907, 0.002);

        CapitalResult together = (model with { Copula = new MultivariateComonotonicCopula(2) }).Run([]);
        together.Totals.Copula.ValueAtRisk.Should().BeRelativelyClose(8048.7171, 0.002);
        together.Cell("A").AllocatedValueAtRisk.Should().BeRelativelyClose(5853.0601, 0.003);
        together.Cell("A").AllocatedShortfall!.Value.Should().BeRelativelyClose(9470.7069, 0.003);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(0.99)]
    [InlineData(0.99999)]
    public void Other_levels_match_the_FFT_with_a_cell_outside_the_copula(double level)
    {
        CapitalModel model = Weighted(LogNormalCell, ParetoCell, RareCell);
        model = model with { Copula = new MultivariateGumbelCopula(2, 1), CopulaCells = ["B", "A"] };
        CapitalTotals totals = model.Run([]).Totals;
        (AnnualLoss simulated, AnnualLoss exact) = (totals.Copula.AnnualLoss, totals.Independent.AnnualLoss);
        simulated.ValueAtRisk(level).Should().BeRelativelyClose(exact.ValueAtRisk(level), 0.01);
        simulated.ExpectedShortfall(level).Should().BeRelativelyClose(exact.ExpectedShortfall(level), 0.01);
        simulated.Survival(exact.ValueAtRisk(level)).Should().BeRelativelyClose(1 - level, 0.03);
        simulated.Survival(0).Should().BeApproximately(1, 1e-9);
    }

    // Expected values: 40 million years in numpy, from the closed-form quantiles of geometric sums of exponentials.
    [Fact]
    public void A_Gumbel_total_and_its_Euler_shares_match_an_outside_simulation()
    {
        CapitalModel model = Weighted(
            Given(new NegativeBinomialFrequency(20, 1), new GpdDistribution(0, 1, 0)),
            Given(new NegativeBinomialFrequency(5, 1), new GpdDistribution(0, 10, 0)));
        CapitalResult result = (model with { Copula = new MultivariateGumbelCopula(2, 2) }).Run([]);
        result.Totals.Copula.ValueAtRisk.Should().BeRelativelyClose(536.9, 0.003);
        result.Cell("A").AllocatedValueAtRisk.Should().BeRelativelyClose(136.7, 0.005);
        result.Cell("B").AllocatedShortfall!.Value.Should().BeRelativelyClose(460.2, 0.005);
    }

    // If the known coordinate is spread evenly over its top tenth, the rows are the copula's own rows with it there.
    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData("Gaussian")]
    [InlineData("t")]
    [InlineData("heavy t")]
    [InlineData("Gumbel")]
    [InlineData("weak Gumbel")]
    [InlineData("strong Gumbel")]
    public void Conditional_rows_match_the_plain_rows_that_meet_the_condition(string family)
    {
        const int Rows = 20_001;
        IMultivariateCopula copula = Copula(family);
        var random = new Random(1);
        (double[] plain, double[] given) = (new double[30 * Rows], new double[3 * Rows]);
        copula.Samples(random, plain);
        KnownCoordinate[] known =
            [.. Enumerable.Range(0, Rows).Select(row => new KnownCoordinate(1, 1 - ((row + 0.5) / Rows / 10)))];
        ((IConditionalCopula)copula).SamplesGiven(random, known, given);

        given.Chunk(3).Select((row, i) => Math.Abs(row[1] - known[i].Value)).Max().Should().BeLessThan(1e-9);
        (double[][] expected, double[][] actual) = ([.. plain.Chunk(3).Where(row => row[1] > 0.9)], [.. given.Chunk(3)]);
        (double, double)[] corners = [(0.5, 0), (0.95, 0), (0, 0.1), (0, 0.9), (0.9, 0.9)];
        foreach ((double first, double last) in corners)
        {
            double ShareOf(double[][] rows) => rows.Average(row => row[0] > first && row[2] > last ? 1.0 : 0);
            double share = ShareOf(expected);
            ShareOf(actual).Should().BeApproximately(share, 4 * Math.Sqrt(2 * (share + 1e-4) * (1.0001 - share) / Rows));
        }
    }

    [Theory]
    [InlineData("t")]
    [InlineData("Gumbel")]
    public void The_seed_hardly_matters_and_the_stated_errors_are_its_spread(string family)
    {
        CapitalModel model = Weighted(LogNormalCell, ParetoCell, RareCell) with { Copula = Copula(family) };
        model = model with { CopulaYears = 250_000 };
        CapitalResult[] runs = [.. Enumerable.Range(1, 10).Select(seed => (model with { Seed = seed }).Run([]))];
        double[] totals = [.. runs.Select(run => run.Totals.Copula.ValueAtRisk)];
        (totals.StandardDeviation() / totals.Average()).Should().BeLessThan(0.006);
        RiskMeasures plain = (model with { ImportanceSampling = false, CopulaYears = 4_000_000 }).Run([]).Totals.Copula.Risk;
        totals.Average().Should().BeRelativelyClose(plain.ValueAtRisk, 0.025);

        double spread = runs.Select(run => run.Cell("B").AllocatedValueAtRisk).StandardDeviation();
        runs.Average(run => run.Cell("B").AllocationStandardError!.Value).Should().BeInRange(spread / 2, 2 * spread);
    }

    [Fact]
    public void A_total_that_is_mostly_zero_keeps_its_shortfall()
    {
        CellSettings rare = Given(new PoissonFrequency(1e-4), new LogNormalDistribution(0, 1));
        CapitalModel model = Weighted(rare, rare) with { Copula = new MultivariateGumbelCopula(2, 2) };
        RiskMeasures risk = model.Run([]).Totals.Copula.Risk;
        risk.ValueAtRisk.Should().Be(0);
        risk.ExpectedShortfall.Should().BeRelativelyClose(2e-4 * Math.Exp(0.5) / 0.001, 0.01);
    }

    [Fact]
    public void A_copula_that_cannot_be_conditioned_keeps_its_plain_years()
    {
        CapitalModel model = Known(LogNormalCell, ParetoCell) with { Copula = new OwnCopula() };
        CapitalResult result = (model with { ImportanceSampling = true }).Run([]);
        result.Totals.Copula.ValueAtRisk.Should().Be(model.Run([]).Totals.Copula.ValueAtRisk);
        result.Cell("A").AllocationStandardError.Should().BeNull();
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        CapitalModel model = Weighted(LogNormalCell, ParetoCell, RareCell) with { Copula = Copula("t"), CopulaYears = 100_000 };
        IEnumerable<double> Shares(int threads) => (model with { Execution = new() { MaxDegreeOfParallelism = threads } })
            .Run([]).Cells.Select(cell => cell.AllocatedValueAtRisk);
        Shares(1).Should().Equal(Shares(4));
    }

    private static CapitalModel Weighted(params CellSettings[] cells) =>
        Known(cells) with { ImportanceSampling = true, CopulaYears = 1_000_000 };

    private static IMultivariateCopula Copula(string family) => family switch
    {
        "Gaussian" => new MultivariateGaussianCopula(Matrix),
        "t" => new MultivariateStudentTCopula(Matrix, 4),
        "heavy t" => new MultivariateStudentTCopula(Matrix, 0.1),
        "weak Gumbel" => new MultivariateGumbelCopula(3, 1.001),
        "strong Gumbel" => new MultivariateGumbelCopula(3, 1000),
        _ => new MultivariateGumbelCopula(3, 1.5),
    };

    private sealed class OwnCopula : IMultivariateCopula
    {
        public int Dimension => 2;

        public double DensityLn(ReadOnlySpan<double> u) => 0;

        public void Samples(Random random, Span<double> destination)
        {
            foreach (ref double value in destination) value = random.NextDouble();
        }
    }
}
