using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Copulas;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Tests.Copulas;

[Trait("Category", "Kernel")]
public class MultivariateCopulaTests
{
    private static readonly double[][] Matrix = [[1, 0.5, -0.2], [0.5, 1, 0.3], [-0.2, 0.3, 1]];

    [Fact]
    public void The_Gumbel_copula_matches_high_precision_values()
    {
        foreach (JsonNode entry in Cases.Reference["gumbelMultivariate"]!.Entries())
        {
            double[] u = entry.Numbers("u");
            var copula = new MultivariateGumbelCopula(u.Length, entry.Number("theta"));
            copula.CumulativeDistribution(u).Should().BeApproximately(entry.Number("cdf"), 1e-13);
            copula.DensityLn(u).Should().BeApproximately(entry.Number("logDensity"), 1e-12);
        }
    }

    [Fact]
    public void Elliptical_densities_match_scipy()
    {
        new MultivariateGaussianCopula(Matrix).DensityLn([0.2, 0.95, 0.6]).Should().BeApproximately(-1.8620201678143156, 1e-13);
        new MultivariateStudentTCopula(Matrix, 3.5).DensityLn([0.2, 0.95, 0.6])
            .Should().BeApproximately(-1.8287973007646068, 1e-13);
    }

    [Fact]
    public void In_two_dimensions_Gumbel_is_the_bivariate_copula() =>
        Gen.Select(Property.LogUniform(1, 5000), Property.LogUniform(1e-12, 0.99), Property.LogUniform(1e-12, 0.99)).ForAll(drawn =>
        {
            (double theta, double u, double v) = drawn;
            double expected = new GumbelCopula(theta).DensityLn([u, 1 - v]);
            new MultivariateGumbelCopula(2, theta).DensityLn([u, 1 - v])
                .Should().BeApproximately(expected, 1e-11 * (1 + Math.Abs(expected)));
        });

    [Fact]
    public void Limits_and_edges_hold_in_many_dimensions()
    {
        double[] u = [.. Enumerable.Range(1, 300).Select(i => i / 301.0)];
        new MultivariateGumbelCopula(300, 1).DensityLn(u).Should().BeApproximately(0, 1e-11);
        new MultivariateIndependenceCopula(300).DensityLn(u).Should().Be(0);
        new MultivariateComonotonicCopula(300).DensityLn(u).Should().Be(double.NegativeInfinity);
        var copula = new MultivariateGumbelCopula(3, 3000);
        (copula.CumulativeDistribution([1, 1, 1]), copula.CumulativeDistribution([1, 0, 0.5])).Should().Be((1.0, 0.0));
        copula.CumulativeDistribution([0.5, 1, 0.5]).Should().BeRelativelyClose(0.4999199216595084, 1e-14);
    }

    [Theory]
    [InlineData("gumbel", 1.0 / 3, 1.0 / 3)]
    [InlineData("gaussian", 1.0 / 3, -0.12818843369794988)]
    [InlineData("t", 1.0 / 3, -0.12818843369794988)]
    [InlineData("heavy t", 1.0 / 3, -0.12818843369794988)]
    [InlineData("independence", 0, 0)]
    [InlineData("comonotonic", 1, 1)]
    public void Samples_have_uniform_margins_and_the_right_taus(string family, double second, double third)
    {
        double[][] columns = Cases.Columns(Create(family), 30_001, seed: 2);
        Correlations.Kendall(columns[0], columns[1]).Should().BeApproximately(second, 0.015);
        Correlations.Kendall(columns[0], columns[2]).Should().BeApproximately(third, 0.015);
        foreach (double[] column in columns)
        {
            column.All(u => u is > 0 and < 1).Should().BeTrue();
            column.Order().Select((u, i) => Math.Abs(u - ((i + 0.5) / column.Length))).Max()
                .Should().BeLessThan(2.23 / Math.Sqrt(column.Length));
        }
    }

    [Theory]
    [InlineData("gumbel", 1.5)]
    [InlineData("gaussian", 0.5)]
    [InlineData("t", 0.5)]
    public void Samples_exceed_together_as_often_as_the_formula_says(string family, double parameter)
    {
        double[] rows = new double[3 * 1_000_000];
        Create(family).Samples(new RandomStream(1, 1), rows);
        int together = Enumerable.Range(0, 1_000_000).Count(i => rows[3 * i] > 0.99 && rows[(3 * i) + 1] > 0.99);
        double expected = 1e6 * Cases.Copula(family, parameter).JointSurvival(0.99, 0.99);
        ((double)together).Should().BeApproximately(expected, 4 * Math.Sqrt(expected));
    }

    [Fact]
    public void Repair_finds_the_nearest_matrix()
    {
        // R's Matrix::nearPD with corr = TRUE.
        double[][] broken = [[1, 1, 0], [1, 1, 1], [0, 1, 1]];
        CorrelationMatrix.IsPositiveDefinite(broken).Should().BeFalse();
        var repaired = CorrelationMatrix.Repair(broken, 1e-10);
        repaired[0][1].Should().BeApproximately(0.760689853402, 1e-9);
        repaired[2][0].Should().BeApproximately(0.157298106138, 1e-9);
        CorrelationMatrix.Repair(Matrix).Should().BeEquivalentTo(Matrix, options => options.WithStrictOrdering());
    }

    [Fact]
    public void Any_repaired_matrix_is_accepted() =>
        Gen.Select(Gen.Int[1, 12], Gen.Int[-10, 10].Array[144], Property.LogUniform(1e-10, 0.5)).ForAll(
        drawn =>
        {
            (int d, int[] entries, double floor) = drawn;
            double[][] matrix = Cases.Equicorrelation(d, 0);
            for (int i = 0; i < d; i++)
            {
                for (int j = 0; j < i; j++) matrix[i][j] = matrix[j][i] = entries[(12 * i) + j] / 10.0;
            }

            var repaired = CorrelationMatrix.Repair(matrix, floor);
            new MultivariateGaussianCopula(repaired).Correlation.SelectMany(row => row)
                .Should().Equal(repaired.SelectMany(row => row));
            new Spectrum([.. repaired.Select(row => row.ToArray())]).Smallest.Should().BeGreaterThan(0.999 * floor);
        },
        cases: 50);

    [Fact]
    public void A_copula_keeps_its_own_copy_of_the_matrix()
    {
        double[][] matrix = Cases.Equicorrelation(2, 0.5);
        var copula = new MultivariateStudentTCopula(matrix, 4);
        matrix[0][1] = 0;
        copula.Correlation[0][1].Should().Be(0.5);
    }

    private static IMultivariateCopula Create(string family) => family switch
    {
        "gumbel" => new MultivariateGumbelCopula(3, 1.5),
        "gaussian" => new MultivariateGaussianCopula(Matrix),
        "t" => new MultivariateStudentTCopula(Matrix, 4),
        "heavy t" => new MultivariateStudentTCopula(Matrix, 0.1),
        "independence" => new MultivariateIndependenceCopula(3),
        _ => new MultivariateComonotonicCopula(3),
    };
}
