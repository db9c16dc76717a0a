using CsCheck;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Tests.Extremes;

/// <summary>The fits beside plain twins that know only the laws' densities.</summary>
[Trait("Category", "Kernel")]
public class LikelihoodPropertyTests
{
    private static readonly Gen<Case> Cases = Gen.Select(
        Gen.Int[-400, 2000], Property.LogUniform(25, 5000), Property.LogUniform(1e-6, 1e12), Gen.Bool, Gen.Int,
        (shape, size, scale, rounded, seed) => new Case(shape / 1000.0, (int)size, scale, rounded, seed));

    [Fact]
    public void No_Gpd_is_more_likely_than_the_fit() => Cases.ForAll(
        c =>
        {
            var truth = new GpdDistribution(0, c.Scale, c.Shape);
            double[] sample = c.Draw(truth);
            GpdFit fit = new GpdMaximumLikelihood(0).Fit(sample);
            GpdFit scaled = new GpdMaximumLikelihood(0).Fit([.. sample.Select(x => x * 1234.5)]);

            scaled.Model.Shape.Should().BeApproximately(fit.Model.Shape, 1e-10);
            scaled.Model.Scale.Should().BeRelativelyClose(1234.5 * fit.Model.Scale, 1e-10);
            scaled.Warnings.Codes().Should().Equal(fit.Warnings.Codes());
            BeatsRivals(
                fit,
                sample,
                truth,
                p => new GpdDistribution(0, c.Scale * Math.Exp(p[1]), p[0]),
                shape => [shape, Math.Log(1 + (Math.Max(0, -shape) * sample.Max() / c.Scale))]);
        },
        cases: 120);

    [Fact]
    public void No_Gev_is_more_likely_than_the_fit() => Cases.ForAll(
        c =>
        {
            var truth = new GevDistribution(0, c.Scale, c.Shape);
            double[] sample = c.Draw(truth);
            GevFit fit = new GevMaximumLikelihood().Fit(sample);
            GevFit moved = new GevMaximumLikelihood().Fit([.. sample.Select(x => (x + c.Scale) * 1234.5)]);

            moved.Model.Shape.Should().BeApproximately(fit.Model.Shape, 1e-9);
            moved.Model.Scale.Should().BeRelativelyClose(1234.5 * fit.Model.Scale, 1e-9);
            moved.Model.Location.Should().BeApproximately(1234.5 * (fit.Model.Location + c.Scale), 1e-9 * moved.Model.Scale);
            // Many values tied at the minimum leave no maximum, which is a boundary case.
            if (!fit.Converged) sample.Count(x => x == sample.Min()).Should().BeGreaterThan(1);
            else
            {
                BeatsRivals(
                    fit,
                    sample,
                    truth,
                    p => new GevDistribution(c.Scale * p[2], c.Scale * Math.Exp(p[1]), p[0]),
                    shape => [shape, Math.Log(1 + (sample.Max(x => -shape * x) / c.Scale)), 0]);
            }

        },
        cases: 80);

    [Theory]
    [InlineData(-20)]
    [InlineData(-3)]
    [InlineData(-0.04)]
    [InlineData(0)]
    [InlineData(3e-6)]
    [InlineData(0.06)]
    [InlineData(5)]
    [InlineData(300)]
    public void A_point_of_the_profile_has_the_likelihood_of_its_law_and_the_slope_of_its_neighbours(double t)
    {
        using var unit = UnitSample.Of(TailData.Draw(new GpdDistribution(0, 1, 0.2), 61, seed: 1), 0).OrThrow();
        using var maxima = UnitSample.Of(unit.Values, unit.Values.ToArray().Min()).OrThrow();
        foreach (ShapeProfile profile in new ShapeProfile[] { new GpdProfile(unit), new GevProfile(maxima) })
        {
            ProfilePoint point = profile.At(t);
            point.Slope
                .Should().BeApproximately((profile.At(t + 1e-2).LogLikelihood - profile.At(t - 1e-2).LogLikelihood) / 2e-2, 1e-4);
            profile.LogLikelihood(t, point.Spread).Should().BeApproximately(point.LogLikelihood, 1e-9);
            if (t > 10) continue;
            double plain = profile is GpdProfile
                ? unit.Values.ToArray().Sum(new GpdDistribution(0, point.Scale, point.Shape).DensityLn)
                : maxima.Values.ToArray().Sum(new GevDistribution(point.Location, point.Scale, point.Shape).DensityLn);
            point.LogLikelihood.Should().BeApproximately(plain, t < -10 ? 1e-6 : 1e-11);
        }
    }

    [Theory]
    [InlineData(-0.3, 60)]
    [InlineData(0.001, 400)]
    [InlineData(0.5, 40)]
    [InlineData(1.8, 50)]
    public void The_Gev_intervals_agree_with_a_general_search(double shape, int size)
    {
        double[] sample = TailData.Draw(new GevDistribution(0, 1, shape), size, seed: 2);
        GevFit fit = new GevMaximumLikelihood().Fit(sample);
        double xi = fit.Model.Shape;
        double Likelihood(double mu, double sigma, double x) =>
            sigma > 0 && double.IsFinite(mu) ? sample.Sum(new GevDistribution(mu, sigma, x).DensityLn) : double.NaN;

        ConfidenceInterval interval = fit.ShapeInterval(0.9)!.Value;
        foreach (double end in new[] { interval.Lower, interval.Upper })
            IsOnTheCut(fit, p => Likelihood(p[0], Math.Exp(p[1]), end), [0, Math.Log(1 + sample.Max(x => -end * x))]);
        foreach (double level in new[] { 0.001, 0.5, 0.999 })
        {
            interval = fit.ValueAtRiskInterval(level, 0.9)!.Value;
            foreach (double end in new[] { interval.Lower, interval.Upper })
            {
                // The end of the support stands in for the scale, so that the start is inside it.
                double Constrained(double[] p)
                {
                    double edge = p[0] > 0
                        ? Math.Min(end, sample.Min()) - Math.Exp(p[1])
                        : Math.Max(end, sample.Max()) + Math.Exp(p[1]);
                    double sigma = p[0] * (end - edge) * Math.Pow(-Math.Log(level), p[0]);
                    return Likelihood(edge + (sigma / p[0]), sigma, p[0]);
                }

                double Plain(double[] p) =>
                    Likelihood(
                        end - (Math.Exp(p[1]) * Accurate.ShapeExp(p[0], -Math.Log(-Math.Log(level)))), Math.Exp(p[1]), p[0]);
                if (Math.Abs(xi) < 0.2) IsOnTheCut(fit, Plain, [0, 0]);
                else IsOnTheCut(fit, Constrained, [xi, -2], [xi, 1], [0.05, 3], [-0.05, 3]);
            }
        }
    }

    [Theory]
    [InlineData(-0.3, 60)]
    [InlineData(0.001, 2000)]
    [InlineData(1.8, 50)]
    [InlineData(6, 200)]
    public void The_Gev_covariance_gives_the_width_of_a_very_short_profile_interval(double shape, int size)
    {
        GevFit fit = new GevMaximumLikelihood().Fit(TailData.Draw(new GevDistribution(0, 1, shape), size, seed: 2));
        double Error(ConfidenceInterval? interval) =>
            (interval!.Value.Upper - interval.Value.Lower) / (2 * StandardNormal.Quantile(0.505));

        fit.Parameter("Shape").StandardError!.Value.Should().BeRelativelyClose(Error(fit.ShapeInterval(0.01)), 1e-3);
        foreach (double level in new[] { 0.2, 0.37, 0.6, 0.9, 0.99 })
        {
            double variate = -Math.Log(-Math.Log(level)), xi = fit.Model.Shape;
            double[] gradient =
            [
                1,
                Accurate.ShapeExp(xi, variate),
                fit.Model.Scale * (Accurate.ShapeExp(xi + 1e-6, variate) - Accurate.ShapeExp(xi - 1e-6, variate)) / 2e-6,
            ];
            double variance = Enumerable.Range(0, 9).Sum(i => gradient[i / 3] * fit.Covariance![i / 3][i % 3] * gradient[i % 3]);
            Math.Sqrt(variance).Should().BeRelativelyClose(Error(fit.ValueAtRiskInterval(level, 0.01)), 1e-3);
        }
    }

    [Theory]
    [InlineData(-0.3, 100)]
    [InlineData(0.001, 4000)]
    [InlineData(1.8, 30)]
    public void The_Gpd_covariance_and_intervals_agree_with_a_general_search(double shape, int size)
    {
        double[] sample = TailData.Draw(new GpdDistribution(0, 1, shape), size, seed: 2);
        GpdFit fit = new GpdMaximumLikelihood(0).Fit(sample);
        double Likelihood(double sigma, double xi) =>
            sigma > 0 && double.IsFinite(sigma) ? sample.Sum(new GpdDistribution(0, sigma, xi).DensityLn) : double.NaN;

        double[][] covariance =
            new LikelihoodSearch(p => Likelihood(p[0], p[1])).Maximise([fit.Model.Scale, fit.Model.Shape]).Covariance!;
        for (int i = 0; i < 4; i++) fit.Covariance![i / 2][i % 2].Should().BeRelativelyClose(covariance[i / 2][i % 2], 1e-3);

        ConfidenceInterval interval = fit.ShapeInterval(0.9)!.Value;
        foreach (double end in new[] { interval.Lower, interval.Upper })
            IsOnTheCut(fit, p => Likelihood(Math.Exp(p[0]), end), [3]);
        interval = fit.ValueAtRiskInterval(0.9999, 0.9)!.Value;
        foreach (double end in new[] { interval.Lower, interval.Upper })
            IsOnTheCut(fit, p => Likelihood(end * p[0] / (Math.Pow(1e4, p[0]) - 1), p[0]), [0.1]);
    }

    private static void IsOnTheCut<T>(LikelihoodFit<T> fit, Func<double[], double> constrained, params double[][] starts) =>
        (2 * (fit.LogLikelihood - starts.Max(start => new LikelihoodSearch(constrained).Maximise(start).LogLikelihood)))
            .Should().BeApproximately(2.705543454095404, 1e-4, "that is the 90% point of chi-squared");

    /// <summary>
    /// The true law, and every interior maximum that a general search finds from starts across the range of shapes.
    /// </summary>
    private static void BeatsRivals<T>(
        LikelihoodFit<T> fit, double[] sample, T truth, Func<double[], T> law, Func<double, double[]> start)
        where T : IDistribution
    {
        double Likelihood(T model) => sample.Sum(model.DensityLn);
        double slack = 1e-9 * sample.Length;
        if (!fit.Warnings.Codes().Contains(WarningCodes.OnBound))
            Likelihood(fit.Model).Should().BeApproximately(fit.LogLikelihood, slack);
        fit.LogLikelihood.Should().BeGreaterThanOrEqualTo(Likelihood(truth) - slack);
        foreach (double shape in sample.Length > 500 ? [0.3] : new[] { -0.6, -0.2, 0.3, 1, 2.5 })
        {
            var search =
                new LikelihoodSearch(p => Likelihood(law(p)))
                {
                    Lower = [-0.99, -50, -1e6],
                    Upper = [6, 50, 1e6],
                    MaxIterations = 40,
                };
            LikelihoodMaximum rival = search.Maximise(start(shape));
            if (rival.Converged && !rival.OnBound[0])
                fit.LogLikelihood.Should().BeGreaterThanOrEqualTo(rival.LogLikelihood - slack);
        }
    }

    private sealed record Case(double Shape, int Size, double Scale, bool Rounded, int Seed)
    {
        public double[] Draw(IDistribution law) =>
            [.. TailData.Draw(law, Size, Seed).Select(x => Rounded ? Math.Ceiling(x / Scale * 50) * Scale / 50 : x)];
    }
}
