using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;

namespace OpRisk.Tests.Distributions;

public class ComposedLawTests
{
    private static readonly double[] Values = [1, 2, 2, 3.5, 4, 9];

    [Fact]
    public void An_empirical_quantile_is_the_smallest_value_that_reaches_the_level()
    {
        var law = new EmpiricalDistribution([.. Enumerable.Range(1, 1000).Reverse().Select(i => (double)i)]);
        for (int i = 1; i < 1000; i++)
        {
            law.InverseCumulativeDistribution(i / 1000.0).Should().Be(i);
            law.InverseSurvival(i / 1000.0).Should().Be(1000 - i);
        }

        (law.InverseSurvival(0), law.InverseSurvival(1), law.InverseCumulativeDistribution(0.9991)).Should().Be((1000, 1, 1000));
        (law.Mean, law.Survival(999), law.CumulativeDistribution(0.5), law.Density(3)).Should().Be((500.5, 0.001, 0, 0));
    }

    [Fact]
    public void Changes_to_an_empirical_law_have_the_moments_of_the_changed_values()
    {
        var law = new EmpiricalDistribution(Values);
        var cover = new Insurance(1.5, 2.25) { Haircut = 0.4 };
        HasMomentsOf(new TruncatedDistribution(law, 2, 4), [2, 2, 3.5, 4]);
        HasMomentsOf(new ClampedDistribution(law, 1.5, 3.75), [1.5, 2, 2, 3.5, 3.75, 3.75]);
        HasMomentsOf(cover.Retained(law), [1, 1.7, 1.7, 2.3, 2.65, 7.65]);
        HasMomentsOf(new Insurance(1.5, 2.25).Retained(new ClampedDistribution(law, upper: 5)), [1, 1.5, 1.5, 1.5, 1.75, 2.75]);

        static void HasMomentsOf(IDistribution changed, double[] values)
        {
            changed.Mean.Should().BeRelativelyClose(values.Average(), 1e-13);
            changed.Variance.Should().BeRelativelyClose(values.Average(x => Math.Pow(x - values.Average(), 2)), 1e-13);
            foreach (double limit in new[] { 0.5, 1.6, 2.1, 3.6, 50 })
                new LimitedMeanCurve(changed).At(limit)
                    .Should().BeRelativelyClose(values.Average(x => Math.Min(x, limit)), 1e-13);
        }
    }

    // Above any level, a generalised Pareto law is again one, with scale σ + ξ·level.
    [Fact]
    public void A_truncated_Pareto_law_has_its_closed_forms() =>
        Gen.Select(Gen.Double[0, 1.4], Property.LogUniform(1e-3, 300), Property.LogUniform(1e-9, 1e9)).ForAll(
            c =>
            {
                (double shape, double lower, double unit) = c;
                var law = new TruncatedDistribution(new GpdDistribution(0, unit, shape), lower * unit);
                var exact = new GpdDistribution(lower * unit, unit * (1 + (shape * lower)), shape);
                law.Mean.Should().BeRelativelyClose(exact.Mean, 1e-9);
                law.Variance.Should().BeRelativelyClose(exact.Variance, 1e-8);
                law.InverseSurvival(1e-9).Should().BeRelativelyClose(exact.InverseSurvival(1e-9), 1e-12);
                law.Density(2 * lower * unit).Should().BeRelativelyClose(exact.Density(2 * lower * unit), 1e-11);
            },
            60);

    [Fact]
    [Trait("Category", "Kernel")]
    public void The_limited_mean_of_a_Pareto_law_matches_its_closed_form() =>
        Gen.Select(Gen.Double[-0.9, 2.5], Property.LogUniform(1e-3, 1e12)).ForAll(c =>
        {
            (double shape, double limit) = c;
            double exact = shape == 1
                ? Math.Log(1 + limit)
                : (Math.Pow(new GpdDistribution(0, 1, shape).Survival(limit), 1 - shape) - 1) / (shape - 1);
            new LimitedMeanCurve(new GpdDistribution(0, 1, shape)).At(limit).Should().BeRelativelyClose(exact, 1e-10);
        });

    [Fact]
    public void A_cap_makes_an_infinite_mean_finite_and_a_limit_on_cover_does_not()
    {
        var heavy = new GpdDistribution(0, 1, 1);
        new ClampedDistribution(heavy, upper: 1e9).Mean.Should().BeRelativelyClose(Math.Log(1 + 1e9), 1e-11);
        new Insurance(10, 1e9).Retained(heavy).Mean.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void Composed_laws_are_consistent_with_themselves()
    {
        var body = new LogNormalDistribution(0, 2);
        IDistribution[] laws =
        [
            new TruncatedDistribution(body, 1, 50),
            new TruncatedDistribution(body, 1e5),
            new SplicedDistribution(body, new GpdDistribution(5, 4, 0.4), 0.3),
            new Insurance(1, 5) { Haircut = 0.5 }.Retained(body),
        ];
        foreach (IDistribution law in laws)
        {
            LawChecks.SamplersFollowTheCdf(law);
            foreach (double probability in new[] { 1e-4, 0.1, 0.45, 0.8 })
            {
                LawChecks.QuantilesRoundTrip(law, probability, 1e-9);
                double x = law.InverseSurvival(probability);
                law.Density(x)
                    .Should().BeRelativelyClose((law.Survival(x * (1 - 1e-5)) - law.Survival(x * (1 + 1e-5))) / (2e-5 * x), 1e-6);
            }
        }
    }

    [Fact]
    public void An_interval_without_probability_is_refused() =>
        FluentActions.Invoking(() => new TruncatedDistribution(new EmpiricalDistribution(Values), 5, 8))
            .Should().Throw<ArgumentException>().WithMessage("*no probability in [5, 8]*");

    // The body has the raw moments 2 and 5, and the tail 6 and 37.
    [Fact]
    public void A_splice_has_the_moments_of_its_mixture()
    {
        var law = new SplicedDistribution(new EmpiricalDistribution([1, 3]), new GpdDistribution(5, 1, 0), 0.25);
        law.Mean.Should().BeRelativelyClose(3, 1e-14);
        law.Variance.Should().BeRelativelyClose((0.75 * 5) + (0.25 * 37) - 9, 1e-14);
    }

    [Fact]
    public void A_clamped_law_keeps_its_density_inside_and_moves_the_rest_to_its_ends()
    {
        var law = new ClampedDistribution(new GpdDistribution(0, 1, 0), 0.5, 2);
        var random = new Random(1);
        double[] draws = [.. Enumerable.Range(0, 10_000).Select(_ => law.Sample(random))];

        (law.Density(0.4), law.Density(2.1)).Should().Be((0, 0));
        law.Density(1).Should().BeRelativelyClose(Math.Exp(-1), 1e-15);
        (draws.Count(x => x == 0.5) / 1e4).Should().BeApproximately(1 - Math.Exp(-0.5), 0.02);
        (draws.Count(x => x == 2) / 1e4).Should().BeApproximately(Math.Exp(-2), 0.02);
    }
}
