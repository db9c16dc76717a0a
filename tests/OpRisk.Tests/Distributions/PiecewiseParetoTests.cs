using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;

namespace OpRisk.Tests.Distributions;

public class PiecewiseParetoTests
{
    // S(x) = 1/x from 1 to 2, an atom of 1/4 at 2, then S(x) = 2/x³.
    private static readonly PiecewiseParetoDistribution WithAtom =
        new([1, 2, 2, 4], [0, Math.Log(2), Math.Log(4), Math.Log(32)]);

    [Fact]
    public void It_has_the_closed_forms_of_its_pieces()
    {
        double mean = 1 + Math.Log(2) + 0.25;
        WithAtom.Mean.Should().BeRelativelyClose(mean, 1e-14);
        WithAtom.Variance.Should().BeRelativelyClose(5 - (mean * mean), 1e-13);
        WithAtom.Survival(1.6).Should().BeRelativelyClose(0.625, 1e-14);
        WithAtom.Survival(2).Should().BeRelativelyClose(0.25, 1e-14);
        WithAtom.Survival(1000).Should().BeRelativelyClose(2e-9, 1e-13);
        WithAtom.Density(3).Should().BeRelativelyClose(6.0 / 81, 1e-14);
        WithAtom.InverseCumulativeDistribution(0.6).Should().Be(2);
        WithAtom.InverseSurvival(0).Should().Be(double.PositiveInfinity);
        WithAtom.CumulativeDistribution(0.5).Should().Be(0);
    }

    [Fact]
    public void A_flat_last_piece_ends_it_and_a_steep_one_has_no_mean()
    {
        var bounded = new PiecewiseParetoDistribution([1, 2, 2], [0, Math.Log(2), 1]);
        bounded.Mean.Should().BeRelativelyClose(1 + Math.Log(2), 1e-14);
        (bounded.Survival(2), bounded.InverseSurvival(0)).Should().Be((0, 2));
        new LimitedMeanCurve(bounded).At(50).Should().BeRelativelyClose(bounded.Mean, 1e-14);
        new PiecewiseParetoDistribution([1, 3], [0, 1]).Mean.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void Its_moments_survive_knots_that_are_far_apart()
    {
        // S(x) = (x/a)^(−1/s) from a = 1e-300 up to an atom at b = 1e10, so E Xᵏ = bᵏ·S(b)·ks/(ks − 1).
        var wide = new PiecewiseParetoDistribution([1e-300, 1e10, 1e10], [0, 1, 2]);
        double s = 310 * Math.Log(10);
        double mean = 1e10 / Math.E * s / (s - 1);

        wide.Mean.Should().BeRelativelyClose(mean, 1e-12);
        wide.Variance.Should().BeRelativelyClose((1e20 / Math.E * 2 * s / ((2 * s) - 1)) - (mean * mean), 1e-12);
    }

    [Fact]
    public void Limited_means_are_exact_under_a_cap_and_under_insurance()
    {
        new LimitedMeanCurve(WithAtom).At(10).Should().BeRelativelyClose(WithAtom.Mean - 0.01, 1e-14);
        new ClampedDistribution(WithAtom, upper: 10).Mean.Should().BeRelativelyClose(WithAtom.Mean - 0.01, 1e-14);

        // Three quarters of the layer from 4 to 10 is recovered, and a net loss of 15.5 is a gross one of 20.
        IDistribution net = new Insurance(4, 6) { Haircut = 0.25 }.Retained(WithAtom);
        double recovered = 0.75 * ((1.0 / 16) - 0.01);
        net.Mean.Should().BeRelativelyClose(WithAtom.Mean - recovered, 1e-10);
        new LimitedMeanCurve(net).At(15.5).Should().BeRelativelyClose(WithAtom.Mean - (1.0 / 400) - recovered, 1e-14);
    }

    [Fact]
    public void Its_VaR_matches_the_suite_computed_by_numpy()
    {
        var suite = TestData.Reference("severity-suite.json");
        foreach (var entry in suite["laws"]!.AsArray())
        {
            var severity =
                new PiecewiseParetoDistribution([.. entry!.Numbers("logLoss").Select(Math.Exp)], suite.Numbers("hazard"));
            foreach ((double size, double expected) in suite.Numbers("sizes").Zip(entry!.Numbers("valueAtRisk")))
            {
                new FftAggregator().Aggregate(new PoissonFrequency(size / 10), severity).ValueAtRisk(0.999)
                    .Should().BeRelativelyClose(expected, 3e-4);
            }
        }
    }

    [Theory]
    [InlineData(new[] { 1.0 }, new[] { 0.0 }, "*at least 2*")]
    [InlineData(new[] { 0.0, 1 }, new[] { 0.0, 1 }, "*positive*")]
    [InlineData(new[] { 2.0, 1 }, new[] { 0.0, 1 }, "amounts[1]*")]
    [InlineData(new[] { 1.0, 2 }, new[] { 0.0, 0 }, "hazards[1]*")]
    [InlineData(new[] { 1.0, 2 }, new[] { 1.0, 2 }, "*start at 0*")]
    [InlineData(new[] { 1.0, 2 }, new[] { 0.0, 1, 2 }, "*same length*")]
    public void Bad_knots_are_refused(double[] amounts, double[] hazards, string message) =>
        FluentActions.Invoking(() => new PiecewiseParetoDistribution(amounts, hazards))
            .Should().Throw<ArgumentException>().WithMessage(message);
}
