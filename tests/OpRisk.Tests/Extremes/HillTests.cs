using System.Text.Json.Nodes;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Extremes;

[Trait("Category", "Kernel")]
public class HillTests
{
    [Theory]
    [InlineData("danish")]
    [InlineData("bmw")]
    public void The_estimators_match_numpy(string name)
    {
        JsonNode expected = TailData.Entry($"tail-index-{name}");
        double[] losses = TailData.Losses(name);
        IReadOnlyList<TailIndex> path = Hill.Path(losses);
        path.Should().HaveCount((int)expected["positive"]! - 1);
        foreach (JsonNode row in expected["rows"]!.AsArray().OfType<JsonNode>())
        {
            int k = (int)row["k"]!;
            TailIndex hill = Hill.Estimate(losses, k);
            (hill.K, hill.Threshold, hill.SampleSize).Should().Be((k, row.Number("threshold"), (int)expected["n"]!));
            hill.Gamma.Should().BeRelativelyClose(row.Number("hill"), 1e-11);
            hill.ValueAtRisk(0.999).Should().BeRelativelyClose(row.Number("weissman999"), 1e-10);
            hill.Survival(row.Number("weissman999")).Should().BeRelativelyClose(0.001, 1e-10);
            hill.ExpectedShortfall(0.999).Should().BeRelativelyClose(row.Number("weissman999") / (1 - row.Number("hill")), 1e-10);
            hill.Interval().Upper
                .Should().BeRelativelyClose(row.Number("hill") * (1 + (1.959963984540054 / Math.Sqrt(k))), 1e-10);
            path[k - 1].Should().BeEquivalentTo(hill);
            new FixedK(k).Estimate(losses).Should().BeEquivalentTo(hill);
            TailShape.Moment(losses, k).Value.Should().BeRelativelyClose(row.Number("moment"), 1e-10);
            TailShape.Pickands(losses, k).Value.Should().BeRelativelyClose(row.Number("pickands"), 1e-10);

            double[] logs = LogExcesses.Logs(Hill.PositiveTop(losses, k, 1));
            double[] m = [.. Enumerable.Range(1, 4).Select(power => logs.Take(k).Average(log => Math.Pow(log - logs[k], power)))];
            LogExcesses.Delta(m[0], m[1], m[2], m[3]).Should().BeRelativelyClose(row.Number("delta"), 1e-9);
        }
    }

    [Fact]
    public void A_tied_tail_is_reported_as_degenerate()
    {
        double[] sample = [1, 2, 3, 5, 5, 5, 5];
        TailIndex hill = Hill.Estimate(sample, k: 3);

        hill.Gamma.Should().Be(0);
        hill.Warnings.Codes().Should().Contain([WarningCodes.DegenerateTail, WarningCodes.RepeatedMaximum]);
        (hill.ValueAtRisk(0.99), hill.Survival(6)).Should().Be((5, 0));
        FluentActions.Invoking(() => TailShape.Moment(sample, 3)).Should().Throw<ArgumentException>().WithMessage("*tied*");
        FluentActions.Invoking(() => TailShape.Pickands(sample, 1)).Should().Throw<ArgumentException>().WithMessage("*tied*");
    }

    [Fact]
    public void The_threshold_must_be_positive() =>
        FluentActions.Invoking(() => Hill.Estimate([-3, -1, 0, 2, 5], k: 2))
            .Should().Throw<ArgumentException>().WithMessage("k*positive values (2)*");

    [Fact]
    public void A_level_below_the_tail_is_refused_and_one_at_its_edge_is_not()
    {
        TailIndex hill = Hill.Estimate([.. Enumerable.Range(1, 1000).Select(i => (double)i)], k: 10);

        hill.ValueAtRisk(0.99).Should().Be(990);
        hill.Invoking(h => h.ValueAtRisk(0.98)).Should().Throw<ArgumentException>().WithMessage("level*0.99*");
    }

    [Theory]
    [InlineData(1e-320)]
    [InlineData(1)]
    [InlineData(1e300)]
    public void Doubling_values_give_a_closed_form_in_any_unit(double unit)
    {
        TailIndex hill = Hill.Estimate([.. Enumerable.Range(0, 20).Select(i => unit * Math.Pow(2, i))], k: 9);

        hill.Gamma.Should().BeRelativelyClose(5 * Math.Log(2), 1e-12);
        hill.ExpectedShortfall(0.9).Should().Be(double.PositiveInfinity);
        hill.Warnings.Codes().Should().Equal(WarningCodes.InfiniteMean, WarningCodes.SmallSample);
    }

    [Theory]
    [InlineData(-0.3)]
    [InlineData(0.5)]
    public void Standard_errors_match_the_scatter_of_the_estimates(double shape)
    {
        // With this location a heavy tail is exactly Pareto, and a light one has nearly linear logarithms.
        var law = new GpdDistribution(shape > 0 ? 1 / shape : 100, 1, shape);
        double[][] samples = [.. Enumerable.Range(0, 600).Select(seed => TailData.Draw(law, 4000, seed))];
        foreach (ParameterEstimate[] estimates in
            new[]
            {
                samples.Select(s => TailShape.Moment(s, 400)).ToArray(), [.. samples.Select(s => TailShape.Pickands(s, 200))],
            })
        {
            double scatter = Math.Sqrt(estimates.Average(e => Math.Pow(e.Value - shape, 2)));
            estimates.Average(e => e.StandardError!.Value).Should().BeRelativelyClose(scatter, 0.1);
        }
    }

    // For a uniform law ξ = −1, where the variance of Dekkers, Einmahl and de Haan is 4.8/k.
    [Fact]
    public void The_moment_estimator_has_its_known_error_for_a_short_tail()
    {
        ParameterEstimate shape = TailShape.Moment([.. Enumerable.Range(0, 20_000).Select(i => 1e9 + i)], 10_000);
        shape.Value.Should().BeApproximately(-1, 1e-3);
        shape.StandardError!.Value.Should().BeRelativelyClose(Math.Sqrt(4.8 / 10_000), 1e-3);
        shape.Interval()!.Value.Upper.Should().BeApproximately(-1 + (1.96 * Math.Sqrt(4.8 / 10_000)), 1e-3);
    }
}
