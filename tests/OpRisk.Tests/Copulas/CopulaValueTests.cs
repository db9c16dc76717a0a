using System.Text.Json.Nodes;
using OpRisk.Copulas;

namespace OpRisk.Tests.Copulas;

[Trait("Category", "Kernel")]
public class CopulaValueTests
{
    [Fact]
    public void Points_match_high_precision_values()
    {
        foreach (JsonNode entry in Cases.Reference["points"]!.Entries())
        {
            (BivariateCopula copula, double u, double v, string at) =
                (entry.Copula(), entry.Parsed("u"), entry.Parsed("v"), entry.ToJsonString());
            double densityLn = entry.Number("logDensity");
            copula.CumulativeDistribution(u, v).Should().BeRelativelyClose(entry.Number("cdf"), 1e-12, at);
            copula.DensityLn(u, v).Should().BeApproximately(densityLn, 1e-12 * Math.Max(1, Math.Abs(densityLn)), at);
            copula.ConditionalDistribution(u, v).Should().BeApproximately(entry.Number("conditional"), 1e-12, at);
            copula.JointSurvival(u, v).Should().BeRelativelyClose(entry.Number("survival"), 1e-12, at);
        }
    }

    [Fact]
    public void Elliptical_points_match_high_precision_values()
    {
        foreach (JsonNode entry in Cases.Reference["ellipticalPoints"]!.Entries())
        {
            (BivariateCopula copula, double u, double v, string at) =
                (entry.Copula(), entry.Number("u"), entry.Number("v"), entry.ToJsonString());
            copula.CumulativeDistribution(u, v).Should().BeApproximately(entry.Number("cdf"), 1e-13, at);
            copula.DensityLn(u, v).Should().BeApproximately(entry.Number("logDensity"), 1e-12, at);
            copula.ConditionalDistribution(u, v).Should().BeApproximately(entry.Number("conditional"), 1e-13, at);
        }
    }

    [Fact]
    public void Measures_match_high_precision_values()
    {
        foreach (JsonNode entry in Cases.Reference["measures"]!.Entries())
        {
            (BivariateCopula copula, string at) = (entry.Copula(), entry.ToJsonString());
            copula.KendallTau.Should().BeApproximately(entry.Number("tau"), 1e-12, at);
            copula.UpperTailDependence.Should().BeApproximately(entry.Number("lambdaU"), 1e-12, at);
            copula.LowerTailDependence.Should().BeApproximately(entry.Number("lambdaL"), 1e-12, at);
            if (copula is not ExtremeValueCopula extreme) continue;
            extreme.SpearmanRho.Should().BeApproximately(entry.Number("spearman"), 1e-12, at);
            extreme.Pickands(0.25).Should().BeApproximately(entry.Number("A25"), 1e-12, at);
        }
    }

    // mpmath: 12∫∫C − 3 for Clayton, and the Debye functions for Frank. numpy: (6/π)E asin(ρW) over three chi-squares for t.
    [Theory]
    [InlineData("clayton", 2, 0.6822338332806562)]
    [InlineData("clayton", 50, 0.9976179341129737)]
    [InlineData("frank", -5, -0.6434871080559886)]
    [InlineData("frank", 0.099, 0.016497844184250328)]
    [InlineData("frank", 0.101, 0.01683104422231905)]
    [InlineData("t", 0.5, 0.4690201700242359)]
    [InlineData("gaussian", 0.5, 0.4825837395309974)]
    public void Spearman_matches_other_formulas(string family, double parameter, double expected) =>
        Cases.Copula(family, parameter).SpearmanRho.Should().BeApproximately(expected, 1e-9);

    // mpmath, integrating the conditional distribution.
    [Theory]
    [InlineData("gaussian", 0.5, 7.540303898887632e-17)]
    [InlineData("gaussian", -0.7, 3.502418538115327e-74)]
    public void The_Gaussian_tail_keeps_its_relative_accuracy(string family, double rho, double expected) =>
        Cases.Copula(family, rho).CumulativeDistribution(1e-12, 3e-12).Should().BeRelativelyClose(expected, 1e-11);

    [Theory]
    [InlineData("gumbel", 1.5)]
    [InlineData("galambos", 0.7)]
    [InlineData("husler-reiss", 1.1)]
    [InlineData("t", 0.5)]
    [InlineData("clayton", 2)]
    [InlineData("frank", 3)]
    [InlineData("comonotonic", 0)]
    [InlineData("countermonotonic", 0)]
    public void Conditional_exceedance_tends_to_the_tail_dependence(string family, double parameter)
    {
        BivariateCopula copula = Cases.Copula(family, parameter);
        copula.ConditionalExceedance(1 - 1e-14).Should().BeApproximately(copula.UpperTailDependence, 1e-6);
        (copula.CumulativeDistribution(1e-100, 1e-100) / 1e-100).Should().BeApproximately(copula.LowerTailDependence, 1e-6);
    }

    [Fact]
    public void Strong_dependence_does_not_underflow() =>
        new GumbelCopula(3000).CumulativeDistribution(0.5, 0.5).Should().BeRelativelyClose(0.4999199216595084, 1e-15);

    [Theory]
    [InlineData("gumbel", 1)]
    [InlineData("galambos", 0)]
    [InlineData("galambos", 5e-324)]
    [InlineData("husler-reiss", 0)]
    [InlineData("clayton", 0)]
    [InlineData("frank", 0)]
    [InlineData("frank", -1e-300)]
    [InlineData("gaussian", 0)]
    [InlineData("independence", 0)]
    public void The_edge_of_each_range_is_independence(string family, double parameter)
    {
        BivariateCopula copula = Cases.Copula(family, parameter);
        copula.Density(0.3, 0.2).Should().BeApproximately(1, 1e-14);
        copula.CumulativeDistribution(0.3, 0.2).Should().BeRelativelyClose(0.06, 1e-14);
        copula.InverseConditionalDistribution(0.3, 0.2).Should().BeRelativelyClose(0.2, 1e-12);
        copula.ConditionalExceedance(1 - Math.Pow(2, -40)).Should().BeRelativelyClose(Math.Pow(2, -40), 1e-11);
        new[] { copula.KendallTau, copula.SpearmanRho, copula.UpperTailDependence }
            .Should().AllSatisfy(value => value.Should().BeApproximately(0, 1e-15));
    }

    [Fact]
    public void The_bounds_are_singular()
    {
        BivariateCopula upper = new ComonotonicCopula(), lower = new CountermonotonicCopula();
        (upper.CumulativeDistribution(0.75, 0.5), lower.CumulativeDistribution(0.75, 0.5)).Should().Be((0.5, 0.25));
        (upper.ConditionalDistribution(0.75, 0.5), lower.ConditionalDistribution(0.75, 0.5)).Should().Be((0.0, 1.0));
        (upper.ConditionalDistribution(0.25, 0.5), lower.ConditionalDistribution(0.25, 0.5)).Should().Be((1.0, 0.0));
        (upper.Density(0.75, 0.5), lower.Density(0.75, 0.5), upper.SpearmanRho, lower.SpearmanRho)
            .Should().Be((0.0, 0.0, 1.0, -1.0));
    }
}
