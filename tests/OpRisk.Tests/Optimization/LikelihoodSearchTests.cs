using OpRisk.Optimization;

namespace OpRisk.Tests.Optimization;

public class LikelihoodSearchTests
{
    private static readonly double[] Sample = [1, 2, 4, 9];

    [Fact]
    public void Brent_finds_a_maximum_beside_a_region_that_is_not_allowed()
    {
        int calls = 0;
        ScalarSearch.Maximise(x => { calls++; return Math.Log(3 - x) + x; }, 0, 5).X.Should().BeApproximately(2, 1e-7);
        calls.Should().BeLessThan(20);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_normal_likelihood_gives_its_closed_forms(bool withScore)
    {
        LikelihoodMaximum top = new LikelihoodSearch(Normal) { Score = withScore ? NormalScore : null }.Maximise([-20, -1]);

        top.Converged.Should().BeTrue();
        top.Point[0].Should().BeRelativelyClose(4, 1e-8);
        top.Point[1].Should().BeRelativelyClose(0.5 * Math.Log(9.5), 1e-8);
        top.Covariance![0][0].Should().BeRelativelyClose(9.5 / 4, 1e-6);
        top.Covariance[1][1].Should().BeRelativelyClose(1.0 / 8, 1e-6);
    }

    [Fact]
    public void A_parameter_is_held_on_its_bound()
    {
        LikelihoodMaximum top = new LikelihoodSearch(Normal) { Upper = [3, 10] }.Maximise([0, 0]);

        top.Converged.Should().BeTrue();
        top.OnBound.Should().Equal(true, false);
        top.Point[1].Should().BeRelativelyClose(0.5 * Math.Log(10.5), 1e-8);
        top.Covariance![0].Should().Equal(0, 0);
    }

    [Fact]
    public void An_unbounded_function_does_not_converge() =>
        new LikelihoodSearch(p => p[0]).Maximise([0]).Converged.Should().BeFalse();

    private static double Normal(double[] p) => Sample.Sum(x => -p[1] - (0.5 * Math.Pow((x - p[0]) * Math.Exp(-p[1]), 2)));

    private static double[] NormalScore(double[] p) =>
        [Sample.Sum(x => (x - p[0]) * Math.Exp(-2 * p[1])), Sample.Sum(x => Math.Pow((x - p[0]) * Math.Exp(-p[1]), 2) - 1)];
}
