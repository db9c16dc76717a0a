using MathNet.Numerics.Distributions;
using OpRisk.Distributions;
using IDistribution = OpRisk.Distributions.IDistribution;

namespace OpRisk.Tests.Distributions;

public class MathNetAdapterTests
{
    [Fact]
    public void Known_laws_become_ours_with_the_same_parameters()
    {
        IContinuousDistribution[] known =
        [
            new Normal(1, 2), new LogNormal(1, 2), new Gamma(2, 3), new Exponential(3), new Weibull(2, 3), new Pareto(2, 3),
                new Burr(2, 3, 4),
            new MathNet.Numerics.Distributions.Stable(0.5, 1, 2, 1),
        ];
        foreach (IContinuousDistribution theirs in known)
        {
            theirs.ToOpRisk().GetType().IsPublic.Should().BeTrue();
            theirs.ToOpRisk().CumulativeDistribution(2.5).Should().BeRelativelyClose(theirs.CumulativeDistribution(2.5), 1e-12);
        }
    }

    [Fact]
    public void A_wrapped_law_keeps_the_tail_that_one_minus_the_CDF_loses()
    {
        new Cauchy(0, 1).ToOpRisk().Survival(1e20).Should().BeRelativelyClose(1 / (Math.PI * 1e20), 1e-10);
        new Laplace(0, 1e6).ToOpRisk().Survival(3e8).Should().BeRelativelyClose(0.5 * Math.Exp(-300), 1e-10);
        new Rayleigh(1).ToOpRisk().InverseSurvival(Math.Exp(-200)).Should().BeRelativelyClose(20, 1e-12);
        new Beta(1, 3).ToOpRisk().Survival(1 - (1.0 / 1024)).Should().BeRelativelyClose(Math.Pow(1024, -3), 1e-10);
    }

    [Fact]
    public void Wrapped_laws_honour_the_whole_interface()
    {
        IContinuousDistribution[] laws =
        [
            new StudentT(1, 2, 3), new InverseGamma(2, 3), new ChiSquared(4), new FisherSnedecor(3, 5), new Logistic(-1e6, 1e4),
            new ContinuousUniform(-1, 1), new InverseGaussian(1, 2), new Triangular(0, 3, 1),
        ];
        foreach (IDistribution law in laws.Select(MathNetAdapter.ToOpRisk))
        {
            foreach (double probability in new[] { 1e-6, 0.01, 0.5, 0.9 }) LawChecks.QuantilesRoundTrip(law, probability, 1e-8);
            law.Survival(law.InverseSurvival(0)).Should().Be(0);
            law.CumulativeDistribution(law.InverseCumulativeDistribution(0)).Should().Be(0);
            law.Density(double.NegativeInfinity).Should().Be(0);
            law.Invoking(l => l.Survival(double.NaN)).Should().Throw<ArgumentOutOfRangeException>();
        }

        LawChecks.SamplersFollowTheCdf(new Logistic(1, 2).ToOpRisk(), count: 2000);
        new Cauchy().ToOpRisk().Mean.Should().Be(double.PositiveInfinity);
        new StudentT(0, 1, 1).ToOpRisk().Variance.Should().Be(double.PositiveInfinity);
        new Laplace(3, 1).ToOpRisk().Mean.Should().Be(3);
    }

    [Fact]
    public void Our_laws_go_out_and_come_back()
    {
        var law = new WeibullDistribution(1, 2);
        IContinuousDistribution theirs = law.ToMathNet();
        theirs.ToOpRisk().Should().BeSameAs(law);
        double[] figures = [theirs.Mean, theirs.StdDev, theirs.Variance, theirs.Median, theirs.Minimum, theirs.Maximum,
            theirs.Density(2), theirs.DensityLn(0)];
        foreach ((double actual, double expected) in figures.Zip(
            [2, 2, 4, Math.Log(4), 0, double.PositiveInfinity, 0.5 / Math.E, -Math.Log(2)]))
            actual.Should().BeRelativelyClose(expected, 1e-13);
        theirs.Samples().Take(3).Should().Equal(law.ToMathNet().Samples().Take(3));
        double[] draws = new double[10_000];
        theirs.Samples(draws);
        draws.Average(theirs.CumulativeDistribution).Should().BeApproximately(0.5, 0.01);
        theirs.Invoking(l => l.Entropy).Should().Throw<NotSupportedException>();
    }
}
