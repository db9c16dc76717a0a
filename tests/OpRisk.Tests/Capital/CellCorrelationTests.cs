using CsCheck;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Statistics;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class CellCorrelationTests
{
    private static readonly string[] Names = ["A", "B", "C"];
    private static readonly double[][] Stated = [[1, 0.7, 0.1], [0.7, 1, 0.3], [0.1, 0.3, 1]];

    private static readonly CapitalModel Bank = Known(Cell(1), Cell(1.5), Cell(2)) with
    {
        Basis = TotalBasis.Copula,
        CopulaYears = 5000,
    };

    [Fact]
    public void The_order_of_the_rows_changes_nothing()
    {
        double expected = (Bank with { Copula = new MultivariateStudentTCopula(Stated, 4) }).Run([]).Capital;

        Gen.Int.Array[3].ForAll(
            keys =>
            {
                int[] order = [.. Enumerable.Range(0, 3).OrderBy(i => keys[i])];
                string[] names = [.. order.Select(i => keys[i] % 2 == 0 ? Names[i] : Names[i].ToLowerInvariant())];
                double[][] matrix = [.. order.Select(i => order.Select(j => Stated[i][j]).ToArray())];
                Run(new(names, matrix) { DegreesOfFreedom = 4 }).Capital.Should().Be(expected);
            },
            cases: 12);
    }

    [Theory]
    [InlineData(CorrelationKind.Spearman)]
    [InlineData(CorrelationKind.Kendall)]
    public void Simulated_years_have_the_stated_rank_correlation(CorrelationKind kind)
    {
        double[] draws = new double[3 * 40_000];
        Run(new(Names, Stated) { Kind = kind }).Dependence.Copula!.Samples(new Random(1), draws);
        double[] Of(int cell) => [.. draws.Where((_, i) => i % 3 == cell)];

        double found = kind == CorrelationKind.Kendall ? Correlations.Kendall(Of(0), Of(1)) : Correlations.Spearman(Of(0), Of(1));

        found.Should().BeApproximately(0.7, 0.008);
    }

    [Fact]
    public void Contradictions_are_refused_by_name_or_repaired_aloud()
    {
        var torn = new CellCorrelations(Names, [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]);

        FluentActions.Invoking(() => Run(torn)).Should().Throw<ArgumentException>()
            .WithMessage("*not positive definite*'A' with 'C' from -0.9 to -0.5*");
        Run(torn with { Repair = true }).Warnings.Should()
            .Contain(warning => warning.Code == WarningCodes.CorrelationRepaired && warning.Message.Contains("from 0.9 to 0.5"));
    }

    [Fact]
    public void A_correlation_of_1_is_no_contradiction() =>
        Run(new(Names, [[1, 1, 1], [1, 1, 1], [1, 1, 1]])).Warnings.Should()
            .NotContain(warning => warning.Code == WarningCodes.CorrelationRepaired);

    [Fact]
    public void Every_cell_is_in_the_matrix_or_declared_independent()
    {
        var pair = new CellCorrelations(["A", "B"], [[1, 0.5], [0.5, 1]]);

        FluentActions.Invoking(() => Run(pair)).Should().Throw<ArgumentException>().WithMessage("*leaves out 'C'*");
        FluentActions.Invoking(() => Run(new(["A", "B", "D"], Stated))).Should().Throw<ArgumentException>()
            .WithMessage("*names 'D', which no event or scenario has. The cells are 'C', 'A', 'B'.");
        Run(pair with { IndependentCells = ["C"] }).Dependence.Cells.Should().Equal("A", "B");
    }

    [Fact]
    public void A_new_matrix_shows_as_dependence_in_each_cell()
    {
        CapitalResult before = Run(new(Names, Stated));
        CapitalResult after = Run(new(Names, Stated) { DegreesOfFreedom = 1 });

        var change = CapitalChange.Between(before, after);

        change.Dependence.Should().Be(change.Change);
        change.Warnings.Should().BeEmpty();
        change.Cells.Should().HaveCount(3);
        foreach (CellContribution cell in change.Cells)
        {
            double moved = after.Cell(cell.Name).AllocatedCapital - before.Cell(cell.Name).AllocatedCapital;
            cell.Dependence.Should().BeApproximately(moved, 1e-9 * after.Capital);
        }
    }

    private static CellSettings Cell(double mu) => Given(new PoissonFrequency(5), new LogNormalDistribution(mu, 1.5));

    private static CapitalResult Run(CellCorrelations matrix) => (Bank with { Correlations = matrix }).Run([]);
}
