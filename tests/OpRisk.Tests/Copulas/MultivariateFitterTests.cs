using OpRisk.Copulas;
using OpRisk.Copulas.Fitting;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Tests.Copulas;

[Trait("Category", "Kernel")]
public class MultivariateFitterTests
{
    private readonly MultivariateCopulaFitter fitter = new();

    [Fact]
    public void Two_columns_give_the_bivariate_estimates()
    {
        (double[] x, double[] y) = Cases.Simulate(new StudentTCopula(0.5, 4), 400, seed: 1);
        var gumbel = new CanonicalMaximumLikelihood().Fit(CopulaFamily.Gumbel, x, y);
        fitter.FitGumbel([x, y]).Model.Theta.Should().BeApproximately(gumbel.Model.Theta, 1e-6);
        var student = new KendallTauInversion().Fit(CopulaFamily.StudentT, x, y);
        var both = fitter.FitStudentT([x, y]);
        both.LogLikelihood.Should().BeApproximately(student.LogLikelihood, 1e-4);
        both.Model.Correlation[0][1].Should().BeApproximately(student.Model.Rho, 1e-12);
        both.Parameters[0].StandardError!.Value.Should().BeRelativelyClose(student.Parameters[0].StandardError!.Value, 1e-6);
    }

    [Fact]
    public void Without_ties_the_likelihood_is_the_sum_of_the_densities()
    {
        double[][] columns = Cases.Columns(new MultivariateGumbelCopula(5, 1.4), 60, seed: 1);
        double[][] ranks = [.. columns.Select(column => Ranks.PseudoObservations(column))];
        foreach (var fit in fitter.Rank(columns))
            Enumerable.Range(0, 60).Sum(i => fit.Model.DensityLn([.. ranks.Select(column => column[i])]))
                .Should().BeApproximately(fit.LogLikelihood, 1e-9);
    }

    [Theory]
    [InlineData("gumbel", 1e-9)]
    [InlineData("gaussian", 0.2)]
    [InlineData("t", 0.2)]
    public void With_zeros_the_likelihood_is_the_censored_one(string family, double tolerance)
    {
        // The elliptical families approximate the chance of the rows that are censored twice, here about 65 of 200, to 0.3% each.
        BivariateCopula copula = Cases.Copula(family, family == "gumbel" ? 1.5 : 0.5);
        var data = RankedColumns.Of(Sparse(copula, 200, _ => 0.5, seed: 1), names: null, Execution.Default).OrThrow();
        double exact = Enumerable.Range(0, 200).Sum(i =>
        {
            double u = Math.Exp(-data.Exponents[2 * i]), v = Math.Exp(-data.Exponents[(2 * i) + 1]);
            return Math.Log((data.Censored[2 * i], data.Censored[(2 * i) + 1]) switch
            {
                (true, true) => copula.CumulativeDistribution(u, v) / (u * v),
                (true, false) => copula.ConditionalDistribution(v, u) / u,
                (false, true) => copula.ConditionalDistribution(u, v) / v,
                _ => copula.Density(u, v),
            });
        });
        double ours = family == "gumbel"
            ? new GumbelRankLikelihood(data).Total(1.5)
            : new EllipticalRankLikelihood(data, Cases.Equicorrelation(2, 0.5))
                .Total(family == "t" ? new StudentT(4) : StudentT.Normal);
        ours.Should().BeApproximately(exact, tolerance);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.8)]
    public void The_true_family_ranks_first(double mostZeros)
    {
        double[][] matrix = Cases.Equicorrelation(6, 0.5);
        foreach (IMultivariateCopula truth in new IMultivariateCopula[] { new MultivariateGumbelCopula(6, 1.5),
            new MultivariateGaussianCopula(matrix), new MultivariateStudentTCopula(matrix, 4) })
        {
            var fits = fitter.Rank(Sparse(truth, 800, j => mostZeros * j / 5, seed: 2));
            fits.Select(fit => fit.Aic).Should().BeInAscendingOrder();
            // The t family contains the Gaussian, so by chance it can come just ahead.
            fits.Single(fit => fit.Model.GetType() == truth.GetType()).Aic.Should().BeLessThan(fits[0].Aic + 4);
        }
    }

    [Fact]
    public void The_degrees_of_freedom_are_recovered() =>
        Enumerable.Range(0, 10).Select(
            seed => Cases.Columns(new MultivariateStudentTCopula(Cases.Equicorrelation(6, 0.5), 4), 800, seed))
            .Average(columns => fitter.FitStudentT(columns).Model.DegreesOfFreedom).Should().BeApproximately(4, 0.3);

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    public void Theta_is_recovered_with_a_true_standard_error(double mostZeros)
    {
        var estimates = Enumerable.Range(0, 150)
            .Select(seed => fitter.FitGumbel(
                Sparse(new MultivariateGumbelCopula(5, 1.5), 200, j => mostZeros * (j + 1) / 5, seed))
                .Parameters[0]).ToArray();
        estimates.Average(p => p.Value).Should().BeApproximately(1.5, 0.03);
        double spread = Deviations.Norm([.. estimates.Select(p => p.Value)]) / Math.Sqrt(estimates.Length);
        estimates.Average(p => p.StandardError!.Value).Should().BeRelativelyClose(spread, 0.2);
    }

    [Theory]
    [InlineData(132)]
    [InlineData(24)]
    public void Shared_zeros_and_noise_in_56_independent_columns_are_not_taken_for_dependence(int rows)
    {
        double[][] columns = Sparse(new MultivariateIndependenceCopula(56), rows, j => 0.95 * j / 56, seed: 1);
        var fits = fitter.Rank(columns);
        fits[0].Model.Should().BeOfType<MultivariateGumbelCopula>().Which.Theta.Should().BeLessThan(1.05);
        fits[1].Warnings.Codes()
            .Should().Contain([WarningCodes.CorrelationRepaired, WarningCodes.ManyTies, WarningCodes.SmallSample]);
        fits[1].LogLikelihood.Should().BeInRange(0, 1540);
        fits.Select(fit => fit.LogLikelihood).Should().Equal(
            (fitter with { Execution = new() { MaxDegreeOfParallelism = 1 } }).Rank(columns).Select(fit => fit.LogLikelihood));
    }

    [Fact]
    public void A_strong_correlation_is_not_repaired_away()
    {
        var fit = fitter.FitGaussian(Cases.Columns(new MultivariateGaussianCopula(Cases.Equicorrelation(3, 0.99)), 132, seed: 1));
        fit.Warnings.Should().BeEmpty();
        fit.Parameter("Correlation[0][2]").Value.Should().BeApproximately(0.99, 0.005);
    }

    [Fact]
    public void Negative_and_perfect_dependence_are_flagged()
    {
        var negative = fitter.FitGumbel(Cases.Columns(new GaussianCopula(-0.5), 100, seed: 1));
        (negative.Model.Theta, negative.LogLikelihood, negative.Parameters[0].StandardError).Should().Be((1.0, 0.0, null));
        negative.Warnings.Codes().Should().Equal(WarningCodes.IndependenceLimit);
        foreach (var fit in fitter.Rank(Cases.Columns(new MultivariateComonotonicCopula(3), 100, seed: 1)))
            fit.Warnings.Codes().Should().IntersectWith([WarningCodes.OnBound, WarningCodes.CorrelationRepaired]);
    }

    /// <summary>Columns in which the lowest share of the values, but never the largest, are zero.</summary>
    private static double[][] Sparse(IMultivariateCopula copula, int rows, Func<int, double> share, int seed) =>
    [
        .. from column in Cases.Columns(copula, rows, seed).Index()
           let cut = Math.Min(share(column.Index), column.Item.Max())
           select Array.ConvertAll(column.Item, u => u < cut ? 0 : u),
    ];
}
