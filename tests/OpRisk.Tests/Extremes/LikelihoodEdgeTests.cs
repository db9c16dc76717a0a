using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Extremes;

public class LikelihoodEdgeTests
{
    [Fact]
    public void Evenly_spaced_excesses_have_no_interior_maximum_and_the_fit_says_so()
    {
        GpdFit fit = new GpdMaximumLikelihood(0).Fit([1, 2, 3, 4, 5]);

        (fit.Model.Scale, fit.Model.Shape).Should().Be((5, -1));
        fit.LogLikelihood.Should().BeRelativelyClose(-5 * Math.Log(5), 1e-15);
        fit.Warnings.Codes().Should().Equal(WarningCodes.OnBound, WarningCodes.SmallSample);
        new object?[] { fit.Covariance, fit.Parameter("Shape").StandardError, fit.ShapeInterval(), fit.ValueAtRiskInterval(0.9) }
            .Should().OnlyContain(x => x == null);
    }

    [Fact]
    public void Maxima_that_crowd_their_upper_end_give_the_boundary_fit()
    {
        double[] maxima = Quantiles(new GevDistribution(0, 1, -1.5), 40);
        GevFit fit = new GevMaximumLikelihood().Fit(maxima);

        fit.Model.Shape.Should().Be(-1);
        fit.Model.Location.Should().BeApproximately(maxima.Average(), 1e-13);
        fit.Model.Scale.Should().BeApproximately(maxima.Max() - maxima.Average(), 1e-13);
        fit.LogLikelihood.Should().BeRelativelyClose(maxima.Sum(fit.Model.DensityLn), 1e-13);
        fit.Warnings.Codes().Should().Equal(WarningCodes.OnBound);
    }

    [Fact]
    public void Maxima_that_are_mostly_tied_at_the_minimum_are_a_stated_failure()
    {
        GevFit fit = new GevMaximumLikelihood().Fit([.. new double[30], 1, 2, 3, 5, 8, 20]);

        fit.Converged.Should().BeFalse();
        fit.Warnings.Should().ContainSingle().Which.ToString().Should().Match("not-converged*30 of 36 values at the minimum*");
        fit.ShapeInterval().Should().BeNull();
    }

    [Theory]
    [InlineData(-0.75, WarningCodes.NonRegular, false)]
    [InlineData(0.9, WarningCodes.MeanInDoubt, true)]
    [InlineData(1.5, WarningCodes.InfiniteMean, true)]
    [InlineData(8, WarningCodes.InfiniteMean, true)]
    public void Each_region_of_the_shape_has_its_flag(double shape, string code, bool regular)
    {
        GpdFit gpd = new GpdMaximumLikelihood(0).Fit(Quantiles(new GpdDistribution(0, 1, shape), 150));
        GevFit gev = new GevMaximumLikelihood().Fit(Quantiles(new GevDistribution(0, 1, shape), 150));

        new[] { gpd.Model.Shape, gev.Model.Shape }.Should().OnlyContain(fitted => Math.Abs(fitted / shape - 1) < 0.05);
        gpd.Warnings.Codes().Should().Equal(code);
        gev.Warnings.Codes().Should().Equal(code);
        new[]
        {
            gpd.Covariance is not null,
            gev.Covariance is not null,
            gpd.ShapeInterval().HasValue,
            gev.ValueAtRiskInterval(0.9).HasValue,
        }
            .Should().AllBeEquivalentTo(regular);
        double.IsFinite(gpd.ExpectedShortfall(0.99)).Should().Be(shape < 1);
        double.IsFinite(gev.ExpectedShortfall(0.99)).Should().Be(shape < 1);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(6, true)]
    public void Of_two_peaks_the_higher_wins(int tinyCount, bool heavyWins)
    {
        // A cluster of tiny excesses adds a second peak, at a very large shape, that grows with the cluster.
        double[] sample =
            [.. Quantiles(new GpdDistribution(0, 1, 0.1), 30), .. Enumerable.Range(1, tinyCount).Select(i => 1e-12 * i)];
        double ProfileAt(double theta)
        {
            double shape = sample.Average(x => Math.Log(1 + (theta * x)));
            return sample.Sum(new GpdDistribution(0, shape / theta, shape).DensityLn);
        }

        double[] profile = [.. Enumerable.Range(-100, 900).Select(i => ProfileAt(Math.Exp(i / 20.0)))];
        GpdFit fit = new GpdMaximumLikelihood(0).Fit(sample);

        Enumerable.Range(1, profile.Length - 2).Count(i => profile[i] > profile[i - 1] && profile[i] > profile[i + 1])
            .Should().Be(2);
        fit.LogLikelihood.Should().BeInRange(profile.Max(), profile.Max() + 0.01);
        (fit.Model.Shape > 5).Should().Be(heavyWins);
    }

    [Fact]
    public void An_end_that_the_data_do_not_bound_is_open()
    {
        ConfidenceInterval interval =
            new GpdMaximumLikelihood(0).Fit(Quantiles(new GpdDistribution(0, 1, 0.1), 8)).ShapeInterval()!.Value;

        interval.Lower.Should().Be(double.NegativeInfinity);
        interval.Upper.Should().BeInRange(0.5, 3);
    }

    [Fact]
    public void Capped_losses_are_flagged() =>
        new GpdMaximumLikelihood(10).Fit([.. TailData.Danish.Select(x => Math.Min(x, 100))]).Warnings.Codes()
            .Should().Equal(WarningCodes.RepeatedMaximum);

    [Theory]
    [InlineData(300, new[] { 1.0, 2, 3, 4 }, "*0 exceedances of the threshold 300*")]
    [InlineData(2, new[] { 1.0, 2, 3, 4 }, "*2 exceedances*at least 3*")]
    [InlineData(2, new[] { 1.0, 5, 5, 5 }, "*constant*")]
    [InlineData(0, new[] { 1.0, double.NaN, 5, 6 }, "sample[1] is NaN*")]
    [InlineData(0, new double[0], "*empty*")]
    public void A_tail_that_cannot_be_fitted_names_the_cause(double threshold, double[] sample, string message)
    {
        foreach (IEstimator<GpdDistribution> estimator in
            new IEstimator<GpdDistribution>[] { new GpdMaximumLikelihood(threshold), new GpdLMoments(threshold) })
            estimator.Invoking(e => e.Fit(sample)).Should().Throw<ArgumentException>().WithMessage(message);
    }

    [Theory]
    [InlineData(1e-290)]
    [InlineData(1e290)]
    public void Standard_errors_and_intervals_survive_an_extreme_unit(double unit)
    {
        GpdFit plain = new GpdMaximumLikelihood(10).Fit(TailData.Danish);
        GpdFit scaled = new GpdMaximumLikelihood(10 * unit).Fit([.. TailData.Danish.Select(x => x * unit)]);

        scaled.Parameter("Scale").StandardError!.Value
            .Should().BeRelativelyClose(unit * plain.Parameter("Scale").StandardError!.Value, 1e-10);
        scaled.ValueAtRiskInterval(0.999)!.Value.Upper
            .Should().BeRelativelyClose(unit * plain.ValueAtRiskInterval(0.999)!.Value.Upper, 1e-8);
    }

    private static double[] Quantiles(IDistribution law, int count) =>
        [.. Enumerable.Range(0, count).Select(i => law.InverseCumulativeDistribution((i + 0.5) / count))];
}
