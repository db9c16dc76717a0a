using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Copulas;
using OpRisk.Numerics;
using OpRisk.Tests.Extremes;

namespace OpRisk.Tests.Copulas;

/// <summary>The Galambos and nested Gumbel copulas beyond two dimensions.</summary>
public class ExtremeValueBankCopulaTests
{
    private static readonly JsonNode R = TestData.Reference("extremes.json");
    private static readonly NestedGumbelCopula Nested = new(1.3, [new([0, 2], 2.5), new([1, 3], 1.7)]);
    private static readonly MultivariateCopulaFitter Fitter = new();
    private static readonly Gen<double> Coordinate = Property.LogUniform(1e-9, 30).Select(x => Math.Exp(-x));

    [Fact]
    public void The_CDFs_and_densities_agree_with_symbolic_derivatives()
    {
        foreach (JsonNode r in R["galambos"]!.AsArray().OfType<JsonNode>())
        {
            var galambos = new MultivariateGalambosCopula(4, r.Number("theta"));
            galambos.CumulativeDistribution(r.Numbers("u")).Should().BeRelativelyClose(r.Number("cdf"), 1e-11);
            galambos.DensityLn(r.Numbers("u")).Should().BeApproximately(Math.Log(r.Number("density")), 1e-8);
        }

        foreach (JsonNode r in R["nested"]!.AsArray().OfType<JsonNode>())
        {
            Nested.CumulativeDistribution(r.Numbers("u")).Should().BeRelativelyClose(r.Number("cdf"), 1e-13);
            Nested.DensityLn(r.Numbers("u")).Should().BeApproximately(Math.Log(r.Number("density")), 1e-12);
        }
    }

    [Fact]
    public void In_two_dimensions_the_Galambos_is_the_bivariate_one() =>
        Gen.Select(Property.LogUniform(0.005, 1e4), Coordinate, Coordinate).ForAll(input =>
        {
            (double theta, double u, double v) = input;
            var copula = new MultivariateGalambosCopula(2, theta);
            double densityLn = copula.Pair().DensityLn(u, v);

            copula.DensityLn([u, v]).Should().BeApproximately(densityLn, 1e-9 * (1 + Math.Abs(densityLn)));
            new MultivariateGalambosCopula(3, theta).CumulativeDistribution([u, 1, v]).Should()
                .BeRelativelyClose(copula.Pair().CumulativeDistribution(u, v), 1e-10);
        });

    [Fact]
    public void With_one_theta_the_nested_copula_is_the_Gumbel() =>
        Gen.Select(Property.LogUniform(1, 1e3), Coordinate.Array[6]).ForAll(input =>
        {
            (double theta, double[] u) = input;
            var nested = new NestedGumbelCopula(theta, [new([4, 0, 2], theta), new([1], 1), new([3, 5], theta)]);
            var gumbel = new MultivariateGumbelCopula(6, theta);

            nested.DensityLn(u).Should().BeApproximately(gumbel.DensityLn(u), 1e-10 * (1 + Math.Abs(gumbel.DensityLn(u))));
            nested.CumulativeDistribution(u).Should().BeRelativelyClose(gumbel.CumulativeDistribution(u), 1e-12);
        });

    [Theory]
    [InlineData(4, 0.15)]
    [InlineData(4, 0.8)]
    [InlineData(3, 1e6)]
    [InlineData(56, 0.5)]
    public void Galambos_draws_match_the_CDF(int dimension, double theta)
    {
        var copula = new MultivariateGalambosCopula(dimension, theta);
        DrawsShouldMatch(copula, u => copula.CumulativeDistribution(u));
    }

    [Theory]
    [InlineData(1.3, 2.5)]
    [InlineData(1, 3)]
    [InlineData(2, 1e6)]
    public void Nested_draws_match_the_CDF(double outer, double inner)
    {
        var copula = new NestedGumbelCopula(outer, [new([0, 2, 5], inner), new([1, 3], outer + 0.4), new([4], 9)]);
        DrawsShouldMatch(copula, u => copula.CumulativeDistribution(u));
        (copula.Pair(5, 0).Theta, copula.Pair(4, 0).Theta).Should().Be((inner, outer));
    }

    [Fact]
    public void The_pairwise_fits_agree_with_evd_on_the_Danish_cells()
    {
        double[][] all =
            [.. new[] { "building", "contents", "profits" }.Select(cell => TailData.Maxima($"danish-monthly-{cell}"))];
        double[][] cells = [.. all.Select(column => column.Where((_, month) => all[2][month] > 0).ToArray())];
        NestedGumbelCopula nested = Fitter.FitNestedGumbel(cells, [[1, 2]]).Model;

        Fitter.FitGalambos(cells).Model.Theta.Should().BeRelativelyClose(R["pairwise"]!.Number("galambos"), 1e-6);
        nested.Theta.Should().BeRelativelyClose(R["pairwise"]!.Number("outer"), 1e-6);
        nested.Groups[0].Theta.Should().BeRelativelyClose(R["pairwise"]!.Number("inner"), 1e-6);
    }

    [Fact]
    public void One_censored_pair_has_the_fit_and_the_error_of_the_full_Gumbel_likelihood()
    {
        double[][] columns = Columns(new MultivariateGumbelCopula(2, 1.8), 300, zeroShare: 0.4);
        ParameterEstimate pairwise = Fitter.FitNestedGumbel(columns).Parameter("Theta");
        ParameterEstimate full = Fitter.FitGumbel(columns).Parameters[0];

        pairwise.Value.Should().BeRelativelyClose(full.Value, 1e-6);
        pairwise.StandardError!.Value.Should().BeRelativelyClose(full.StandardError!.Value, 1e-4);
    }

    [Fact]
    public void A_dependent_pair_beside_an_independent_third_is_flagged_under_one_theta_and_found_by_the_nested_fit()
    {
        double[][] columns = Columns(new NestedGumbelCopula(1, [new([0, 2], 2), new([1], 1)]), 132);
        FitResult<NestedGumbelCopula> nested = Fitter.FitNestedGumbel(columns);

        foreach (var warnings in new[] { Fitter.FitGumbel(columns).Warnings, Fitter.FitGalambos(columns).Warnings })
        {
            warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.CopulaMisfit)
                .Which.Message.Should().ContainAll("columns[0] and columns[2]", "too low");
        }

        nested.Model.Groups[0].Members.Should().Equal(0, 2);
        nested.Parameter("Groups[0].Theta").Interval()!.Value.Contains(2).Should().BeTrue();
        nested.Warnings.Codes().Should().NotContain(WarningCodes.CopulaMisfit);
    }

    [Fact]
    public void Groups_are_found_where_there_are_some_and_nowhere_else()
    {
        int[][] groups = [[0, 3, 6, 9], [1, 4, 7], [2, 5]];
        var truth = new NestedGumbelCopula(1.2, [.. groups.Select(group => new GumbelGroup(group, 2.2)), new([8], 1)]);

        Fitter.FitNestedGumbel(Columns(truth, 150, zeroShare: 0.2)).Model.Groups.Select(group => group.Members).Should()
            .BeEquivalentTo([.. groups, [8]]);
        Fitter.FitNestedGumbel(Columns(new MultivariateGumbelCopula(10, 1.5), 150)).Model.Groups.Should().HaveCount(10);
    }

    [Fact]
    public void A_group_that_is_weaker_than_the_rest_is_fitted_with_it_and_flagged()
    {
        double[][] columns = Columns(Nested, 300);
        FitResult<NestedGumbelCopula> fit = Fitter.FitNestedGumbel(columns, [[0, 1], [2, 3]]);

        fit.Model.Groups.Should().OnlyContain(group => group.Theta == fit.Model.Theta);
        fit.Model.Theta.Should().BeRelativelyClose(Fitter.FitNestedGumbel(columns, [[0, 1, 2, 3]]).Model.Theta, 1e-6);
        fit.Warnings.Codes().Should().Contain([WarningCodes.OnBound, WarningCodes.CopulaMisfit]);
    }

    [Fact]
    public void Equal_and_opposed_columns_end_on_a_bound()
    {
        double[] x = [.. Enumerable.Range(0, 50).Select(i => (double)i)], opposed = [.. x.Select(value => -value)];

        Fitter.FitGalambos([x, x, x]).Warnings.Codes().Should().Equal(WarningCodes.OnBound);
        Fitter.FitGalambos([x, opposed]).Model.Theta.Should().Be(0);
        Fitter.FitNestedGumbel([x, opposed, x]).Warnings.Codes().Should()
            .Equal(WarningCodes.IndependenceLimit, WarningCodes.OnBound);
    }

    [Fact]
    public void What_is_no_copula_or_costs_too_much_is_refused()
    {
        Refused(() => new NestedGumbelCopula(2, [new([0, 1], 1.5), new([2], 2)]), "*groups[0].Theta must be at least the outer*");
        Refused(() => new NestedGumbelCopula(1, [new([0, 1], 2), new([1], 2)]), "*2 is in none*");
        Refused(() => new MultivariateGalambosCopula(11, 1).DensityLn([.. Enumerable.Repeat(0.5, 11)]), "*from 1 to 10*");
        Refused(() => Fitter.FitNestedGumbel(Columns(Nested, 20), [[0, 1], [1, 2]]), "*column 1 more than once*");

        static void Refused(Func<object> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static double[][] Rows(IMultivariateCopula copula, int count)
    {
        double[] values = new double[count * copula.Dimension];
        copula.Samples(new RandomStream(1, 0), values);
        return [.. values.Chunk(copula.Dimension)];
    }

    private static double[][] Columns(IMultivariateCopula copula, int count, double zeroShare = 0)
    {
        double[][] rows = Rows(copula, count);
        return [.. rows[0].Select((_, j) => rows.Select(row => row[j] < zeroShare ? 0 : row[j]).ToArray())];
    }

    /// <summary>At points in the body and the tail, with some coordinates at 1 so that margins and pairs are tried too.</summary>
    private static void DrawsShouldMatch(IMultivariateCopula copula, Func<double[], double> cdf)
    {
        const int Count = 40_000;
        double[][] rows = Rows(copula, Count);
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            double depth = (trial % 2 == 0 ? 3.0 : 0.2) / copula.Dimension;
            double[] u = [.. rows[0].Select(_ => random.Next(3) == 0 ? 1 : Math.Exp(-depth * random.NextDouble()))];
            double chance = cdf(u), share = rows.Count(row => row.Zip(u).All(pair => pair.First <= pair.Second)) / (double)Count;
            share.Should().BeApproximately(chance, 4 * Math.Sqrt(chance * (1 - chance) / Count));
        }
    }
}
