using CsCheck;
using OpRisk.Copulas;
using OpRisk.Copulas.Kernels;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Tests.Copulas;

[Trait("Category", "Kernel")]
public class CopulaPropertyTests
{
    private static readonly Gen<double> Middle = Gen.Int[1, 999_999].Select(i => i / 1e6);

    private static readonly Gen<double> Unit =
        Gen.OneOf(Middle, Property.LogUniform(1e-12, 0.5), Property.LogUniform(1e-12, 0.5).Select(tail => 1 - tail),
            Gen.Const(1e-12), Gen.Const(1 - 1e-12));

    public static TheoryData<string> Families => ["gumbel", "galambos", "husler-reiss", "clayton", "frank", "gaussian", "t"];

    public static TheoryData<string> WithBounds => [.. Families, "independence", "comonotonic", "countermonotonic"];

    [Theory]
    [MemberData(nameof(WithBounds))]
    public void Margins_are_uniform_and_the_formulas_stay_within_the_bounds(string family) =>
        Gen.Select(Members(family), Unit, Unit).ForAll(
        drawn =>
        {
            (BivariateCopula copula, double u, double v) = drawn;
            (copula.CumulativeDistribution(u, 1), copula.CumulativeDistribution(1, v), copula.CumulativeDistribution(u, 0))
                .Should().Be((u, v, 0.0));
            (copula.JointSurvival(u, 0), copula.JointSurvival(1, v)).Should().Be((1 - u, 0.0));
            // The formula itself, before the public method clamps it.
            double cdf = copula.Kernel.Cdf(Coordinate.Of(u), Coordinate.Of(v));
            cdf.Should().BeInRange(Math.Max(u + v - 1 - 1e-12, 0), Math.Min(u, v) * (1 + 1e-11));
            copula.Kernel.Cdf(Coordinate.Of(u), Coordinate.FromComplement(1e-40)).Should().BeRelativelyClose(u, 1e-11);
            copula.CumulativeDistribution(v, u).Should().BeApproximately(cdf, 1e-300 + (1e-10 * cdf));
            copula.JointSurvival(u, v).Should().BeApproximately(1 - u - v + cdf, 1e-12);
            copula.ConditionalDistribution(u, v).Should().BeInRange(0, 1);
            copula.DensityLn(u, v).Should().BeLessThan(100);
        },
        cases: 500);

    [Theory]
    [MemberData(nameof(WithBounds))]
    public void Every_rectangle_has_a_probability_of_at_least_zero(
        string family) => Gen.Select(Members(family), Unit.Array[4]).ForAll(
        drawn =>
        {
            (BivariateCopula copula, double[] at) = drawn;
            Array.Sort(at, 0, 2);
            Array.Sort(at, 2, 2);
            foreach (Func<double, double, double> c in new Func<double, double,
                double>[] { copula.CumulativeDistribution, copula.JointSurvival })
            {
                double[] corners = [c(at[0], at[2]), c(at[1], at[3]), -c(at[0], at[3]), -c(at[1], at[2])];
                corners.Sum().Should().BeGreaterThanOrEqualTo(-1e-300 - (1e-11 * corners.Max()));
            }
        },
        cases: 400);

    [Theory]
    [MemberData(nameof(Families))]
    public void The_density_is_the_differenced_CDF(string family) => Gen.Select(Members(family), Unit, Middle).ForAll(drawn =>
    {
        // A box on the ridge, as wide as the conditional law is there. Near 1, the survival function has the digits.
        (BivariateCopula copula, double u, double p) = drawn;
        p = 0.1 + (0.8 * p);
        double v = copula.InverseConditionalDistribution(u, p), density = copula.Density(u, Math.Clamp(v, 1e-300, 1 - 2e-16));
        double du = 0.002 * Math.Min(Math.Min(u, 1 - u), 1 / density), dv = 0.002 * Math.Min(Math.Min(v, 1 - v), 1 / density);
        du = Math.Min(du, 0.002 * Math.Min(u, 1 - u) / (density * Math.Min(v, 1 - v)));
        Coordinate Moved(double value, double by) =>
            value < 0.5 ? Coordinate.Of(value + by) : Coordinate.FromComplement(1 - value - by);
        Func<Coordinate, Coordinate, double> c = u + v < 1 ? copula.Cdf : copula.Survival;
        double[] corners = [c(Moved(u, du), Moved(v, dv)), c(Moved(u, -du), Moved(v, -dv)), -c(Moved(u, du), Moved(v, -dv)),
            -c(Moved(u, -du), Moved(v, dv))];
        if (v is 0 or 1) return;
        corners.Sum().Should().BeApproximately(4 * du * dv * density, (4e-3 * du * dv * density) + (2e-14 * corners.Max()));

        double Conditional(double by) => Math.Exp(copula.ConditionalLn(Coordinate.Of(u), Moved(v, by)));
        ((Conditional(dv) - Conditional(-dv)) / (2 * dv)).Should().BeRelativelyClose(density, 1e-3);
    });

    [Theory]
    [MemberData(nameof(Families))]
    public void The_inverse_conditional_inverts_the_conditional(string family) => Gen.Select(Members(family), Unit, Unit).ForAll(
        drawn =>
        {
            (BivariateCopula copula, double u, double p) = drawn;
            double v = copula.InverseConditionalDistribution(u, p), slack = 1e-8 * p;
            copula.ConditionalDistribution(u, v * (1 - 1e-12)).Should().BeLessThanOrEqualTo(p + slack);
            copula.ConditionalDistribution(u, Math.Min(1, (v * (1 + 1e-12)) + 1e-300)).Should().BeGreaterThanOrEqualTo(p - slack);
        },
        cases: 500);

    [Theory]
    [MemberData(nameof(WithBounds))]
    public void Samples_have_the_tau_of_the_formula(string family) => Members(family).ForAll(
        copula =>
        {
            double[][] bulk = Cases.Columns(copula, 4001, seed: 5);
            var random = new Random(6);
            (double U, double V)[] single = [.. Enumerable.Range(0, 1000).Select(_ => copula.Sample(random))];
            foreach ((double[] u, double[] v) in new[] { (bulk[0], bulk[1]),
                ([.. single.Select(pair => pair.U)], [.. single.Select(pair => pair.V)]) })
            {
                var ranks = RankedPairs.Of(u, v, 2);
                ranks.Tau.Should().BeApproximately(copula.KendallTau, (4.5 * Deviations.Norm(ranks.TauInfluence(false))) + 1e-4);
                u.Concat(v).All(value => value is > 0 and < 1).Should().BeTrue();
                GoodnessOfFitKnownLaw.Test(v.Select(value => -Math.Log(value)).ToArray(), new GpdDistribution(0, 1, 0))
                    .AndersonDarling.Statistic.Should().BeLessThan(9);
            }
        },
        cases: 12);

    [Theory]
    [MemberData(nameof(WithBounds))]
    public void Whole_samples_get_the_values_of_single_points(
        string family) => Gen.Select(Members(family), Unit.Array[2, 42]).ForAll(
        drawn =>
        {
            (BivariateCopula copula, double[] values) = drawn;
            int n = values.Length / 2;
            CopulaColumn u = CopulaColumn.OfProbabilities(values.AsSpan(0, n)),
                v = CopulaColumn.OfProbabilities(values.AsSpan(n, n));
            double[] densities = new double[n], conditionals = new double[n], cdfs = new double[n];
            copula.Kernel.DensitiesLn(u, v, densities);
            copula.Kernel.ConditionalsLn(u, v, conditionals);
            copula.Kernel.Cdfs(u, v, cdfs);
            for (int i = 0; i < n; i++)
            {
                double densityLn = copula.DensityLn(values[i], values[n + i]);
                if (double.IsInfinity(densityLn)) continue;
                densities[i].Should().BeApproximately(densityLn, 1e-8 * (1 + Math.Abs(densityLn)));
                Math.Exp(conditionals[i])
                    .Should().BeApproximately(copula.ConditionalDistribution(values[i], values[n + i]), 1e-8);
                cdfs[i].Should().BeApproximately(copula.CumulativeDistribution(values[i], values[n + i]), 1e-9);
            }
        },
        cases: 60);

    /// <summary>Members from independence to θ = 5,000, or to the ρ of like strength.</summary>
    private static Gen<BivariateCopula> Members(string family) =>
        from size in Gen.OneOf(Property.LogUniform(1e-9, 1), Property.LogUniform(0.1, 10), Property.LogUniform(1, 5000))
        from sign in Gen.Bool.Select(negative => negative ? -1 : 1)
        from degrees in Property.LogUniform(0.5, 1000)
        let parameter = family switch
        {
            "gumbel" => 1 + size,
            "frank" => sign * size,
            "gaussian" or "t" => sign * double.SinPi(0.5 * size / (1 + size)),
            _ => size,
        }
        select Cases.Copula(family, parameter, degrees);
}
