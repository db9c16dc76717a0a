using OpRisk.Copulas;

namespace OpRisk.Tests.Copulas;

public class CopulaEdgeTests
{
    private const double Infinity = double.PositiveInfinity;

    // The Frank density on the edge u = 0 is θe^(−θv)/(1 − e^−θ), and Clayton's on u = 1 is (1 + θ)v^θ.
    [Fact]
    public void The_density_has_its_limits_on_the_edges_and_in_the_corners()
    {
        const double Low = 0.0746294414550962;
        const double Middle = 0.551441129543566;
        // At (0, 0), (0, ½), (0, 1), (1, ½) and (1, 1).
        (BivariateCopula Copula, double[] Expected)[] cases =
        [
            (new FrankCopula(-4), [Low, Middle, 4 + Low, Middle, Low]),
            (new FrankCopula(4), [4 + Low, Middle, Low, Middle, 4 + Low]),
            (new ClaytonCopula(2), [Infinity, 0, 0, 0.75, 3]),
            (new GumbelCopula(1.5), [Infinity, 0, 0, 0, Infinity]),
            (new GalambosCopula(0.5), [Infinity, 0, 0, 0, Infinity]),
            (new HuslerReissCopula(1), [Infinity, 0, 0, 0, Infinity]),
            (new GaussianCopula(0.3), [Infinity, 0, 0, 0, Infinity]),
            (new GaussianCopula(-0.3), [0, 0, Infinity, 0, 0]),
            (new StudentTCopula(0.3, 4), [Infinity, 0, Infinity, 0, Infinity]),
            (new ComonotonicCopula(), [0, 0, 0, 0, 0]),
            .. Independent().Select(copula => (copula, new double[] { 1, 1, 1, 1, 1 })),
        ];
        (double U, double V)[] points = [(0, 0), (0, 0.5), (0, 1), (1, 0.5), (1, 1)];
        foreach ((BivariateCopula copula, double[] expected) in cases)
        {
            foreach (((double u, double v), double density) in points.Zip(expected))
            {
                copula.Density(u, v).Should().BeRelativelyClose(density, 1e-12, $"{copula} at ({u}, {v})");
                Math.Exp(copula.DensityLn([v, u])).Should().BeRelativelyClose(density, 1e-12, $"{copula}, reflected");
            }
        }
    }

    [Fact]
    public void The_conditional_distribution_on_an_edge_is_the_limit_from_inside()
    {
        BivariateCopula[] copulas =
        [
            new FrankCopula(-4), new ClaytonCopula(2), new GumbelCopula(4), new GalambosCopula(3),
            new HuslerReissCopula(3), new GaussianCopula(0.8), new GaussianCopula(-0.8), new StudentTCopula(0.3, 2),
            new ComonotonicCopula(), new CountermonotonicCopula(), .. Independent(),
        ];
        foreach (BivariateCopula copula in copulas)
        {
            foreach ((double edge, double inside) in new[] { (0, 1e-290), (1.0, 1 - 1e-15) })
            {
                copula.ConditionalDistribution(edge, 0.3).Should()
                    .BeApproximately(copula.ConditionalDistribution(inside, 0.3), 1e-6, $"{copula} at {edge}");
                copula.InverseConditionalDistribution(edge, 0.6).Should()
                    .BeApproximately(copula.InverseConditionalDistribution(inside, 0.6), 1e-6, $"{copula} at {edge}");
            }
        }
    }

    private static BivariateCopula[] Independent() =>
    [
        new IndependenceCopula(), new FrankCopula(0), new ClaytonCopula(0), new GumbelCopula(1), new GalambosCopula(0),
        new HuslerReissCopula(0), new GaussianCopula(0),
    ];
}
