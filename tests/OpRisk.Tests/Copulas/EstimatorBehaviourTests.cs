using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Tests.Copulas;

public class EstimatorBehaviourTests
{
    public static TheoryData<string> Methods => ["tau", "canonical", "two-step", "full", "threshold"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Negative_dependence_gives_the_flagged_limit_or_a_negative_estimate(string method)
    {
        (double[] x, double[] y) = Cases.Simulate(new GaussianCopula(-0.6), 300, seed: 1);
        foreach (var fit in Estimator(method).Rank(x, y))
        {
            if (fit.Model is not (ExtremeValueCopula or ClaytonCopula))
            {
                fit.Model.KendallTau.Should().BeApproximately(-0.41, 0.12, fit.Family.Name);
                continue;
            }

            fit.Warnings.Codes().Should().Equal([WarningCodes.IndependenceLimit], fit.Family.Name);
            fit.Parameter("Theta").Should().Be(new ParameterEstimate("Theta", fit.Model is GumbelCopula ? 1 : 0));
            fit.Model.Density(0.3, 0.2).Should().BeApproximately(1, 1e-14);
            fit.Converged.Should().BeTrue();
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_family_is_recovered_from_weak_to_very_strong_dependence(string method)
    {
        (string Family, double[] Parameters)[] truths =
        [
            ("gumbel", [1.2, 50]), ("galambos", [0.5, 50]), ("husler-reiss", [0.8, 50]), ("clayton", [0.8, 50]),
            ("frank", [-4, 100]), ("gaussian", [-0.3, 0.999]), ("t", [0.3, 0.999]),
        ];
        foreach ((string family,
            double parameter) in truths.SelectMany(truth => truth.Parameters.Select(parameter => (truth.Family, parameter))))
        {
            (double[] x, double[] y) = Cases.Simulate(Cases.Copula(family, parameter), 600, seed: 3);
            var fit = Estimator(method).Fit(Cases.Family(family), x, y);
            fit.Converged.Should().BeTrue($"{family} {parameter}");
            ParameterEstimate estimate = fit.Parameter(family is "gaussian" or "t" ? "Rho" : "Theta");
            // Near 1 the estimate of ρ is skewed, so it is judged on Fisher's scale.
            double error = estimate.Name == "Rho"
                ? (Math.Atanh(estimate.Value) - Math.Atanh(parameter)) * (1 - (estimate.Value * estimate.Value))
                : estimate.Value - parameter;
            error.Should().BeApproximately(0, 4 * estimate.StandardError!.Value, family);
            // Under very strong dependence the ranks bias the canonical estimate, and its error widens to match.
            if (method != "canonical" || parameter < 50)
                estimate.StandardError.Should().BeLessThan(0.4 * Math.Abs(parameter), family);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Perfect_dependence_is_flagged(string method)
    {
        (double[] x, double[] y) = Cases.Simulate(new ComonotonicCopula(), 100, seed: 1);
        foreach (var fit in Estimator(method, replicates: 0).Rank(x, y))
        {
            fit.Model.KendallTau.Should().BeGreaterThan(0.999, fit.Family.Name);
            fit.Warnings.Codes().Should().Contain(WarningCodes.OnBound, fit.Family.Name);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_change_of_unit_changes_only_the_unit(string method)
    {
        (double[] x, double[] y) = Cases.Simulate(new GalambosCopula(1), 200, seed: 2);
        var plain = Estimator(method).Fit(CopulaFamily.Galambos, x, y);
        foreach (double unit in new[] { 1e6, 1e-200, 1e200 })
        {
            var scaled =
                Estimator(method, unit).Fit(CopulaFamily.Galambos, [.. x.Select(v => v * unit)], [.. y.Select(v => v * unit)]);
            foreach ((ParameterEstimate before, ParameterEstimate after) in plain.Parameters.Zip(scaled.Parameters))
            {
                double factor = before.Name.Split('.')[^1] is "Location" or "Scale" ? unit : 1;
                after.Value.Should().BeRelativelyClose(factor * before.Value, 1e-6);
                after.StandardError!.Value.Should().BeRelativelyClose(factor * before.StandardError!.Value, 1e-3);
            }
        }
    }

    [Theory]
    [InlineData("tau", "t", 0.5)]
    [InlineData("canonical", "t", 0.5)]
    [InlineData("two-step", "gumbel", 2)]
    public void Standard_errors_without_a_reference_match_the_spread_of_the_estimates(
        string method, string family, double parameter)
    {
        var fits = Enumerable.Range(0, 120).Select(seed => Cases.Simulate(Cases.Copula(family, parameter, degrees: 3), 400, seed))
            .Select((pair, i) =>
                Estimator(method, replicates: i < 12 ? 40 : 0, seed: i).Fit(Cases.Family(family), pair.X, pair.Y))
                .ToArray();
        foreach (string name in fits[0].Parameters.Select(p => p.Name))
        {
            // The estimate of ν is skewed, and its reciprocal is not.
            bool flip = name == "DegreesOfFreedom";
            ParameterEstimate[] all = [.. fits.Select(fit => fit.Parameter(name))
                .Select(p => flip ? new(name, 1 / p.Value, p.StandardError / p.Value / p.Value) : p)];
            all.Average(p => p.StandardError)!.Value.Should()
                .BeRelativelyClose(Deviations.Norm([.. all.Select(p => p.Value)]) / Math.Sqrt(all.Length), 0.2, name);
        }
    }

    [Fact]
    public void Lognormal_margins_under_a_Gaussian_copula_give_the_sample_moments_of_the_logs()
    {
        (double[] x, double[] y) = Cases.Simulate(new GaussianCopula(0.6), 500, seed: 1, new LogNormalDistribution(8, 2));
        var fit = new FullMaximumLikelihood { FirstMargin = MarginFamily.LogNormal, SecondMargin = MarginFamily.LogNormal }.Fit(
            CopulaFamily.Gaussian, x, y);
        double[] logs = Array.ConvertAll(x, Math.Log);
        double rho = Correlations.Pearson(logs, Array.ConvertAll(y, Math.Log)), sigma = Deviations.Norm(logs) / Math.Sqrt(500);
        fit.Model.Rho.Should().BeApproximately(rho, 1e-7);
        fit.Parameter("Rho").StandardError!.Value.Should().BeRelativelyClose((1 - (rho * rho)) / Math.Sqrt(500), 1e-5);
        fit.Parameter("First.Mu").Value.Should().BeApproximately(logs.Average(), 1e-7);
        fit.Parameter("First.Sigma").StandardError!.Value.Should().BeRelativelyClose(sigma / Math.Sqrt(1000), 1e-5);
        x.Zip(y, fit.Joint!.DensityLn).Sum().Should().BeApproximately(fit.LogLikelihood, 1e-8);
    }

    [Fact]
    public void Caps_on_both_values_do_not_bias_the_fit()
    {
        (double[] x, double[] y) = Cases.Simulate(new GumbelCopula(2), 2000, seed: 1);
        var fit = new FullMaximumLikelihood().Fit(
            CopulaFamily.Gumbel, [.. x.Select(v => Math.Min(v, 14))], [.. y.Select(v => Math.Min(v, 15))],
            [.. x.Select(v => v > 14)], [.. y.Select(v => v > 15)]);
        foreach ((ParameterEstimate estimate, double truth) in fit.Parameters.Zip([10, 2, 0.3, 10, 2, 0.3, 2]))
            estimate.Value.Should().BeApproximately(truth, 3.5 * estimate.StandardError!.Value, estimate.Name);
    }

    [Fact]
    public void Doubtful_margins_and_samples_are_flagged()
    {
        IEnumerable<string> Codes(ICopulaEstimator estimator, int count, double shape)
        {
            (double[] x, double[] y) = Cases.Simulate(new GumbelCopula(2), count, seed: 1, new GevDistribution(10, 2, shape));
            return estimator.Fit(CopulaFamily.Gumbel, x, y).Warnings.Codes();
        }

        Codes(new FullMaximumLikelihood(), 500, 1.5).Should().Equal(WarningCodes.InfiniteMean, WarningCodes.InfiniteMean);
        Codes(new FullMaximumLikelihood(), 500, -0.7).Should().Equal(WarningCodes.NonRegular, WarningCodes.NonRegular);
        Codes(new CanonicalMaximumLikelihood(), 20, 0).Should().Equal(WarningCodes.SmallSample);
        Codes(new ThresholdMaximumLikelihood(15, 10), 200, 0).Should().Equal(WarningCodes.SmallSample);
        (double[] x, double[] y) = Cases.Simulate(new GumbelCopula(2), 100, seed: 1);
        new KendallTauInversion().Fit(CopulaFamily.Gumbel, [.. x.Select(v => Math.Max(v, 11))], y).Warnings.Codes()
            .Should().Equal(WarningCodes.ManyTies);
    }

    [Fact]
    public void Random_work_depends_on_the_seed_and_not_on_the_threads()
    {
        (double[] x, double[] y) = Cases.Data(Cases.Danish);
        double[][] Results(int threads, long seed) =>
            [.. RandomWork(new() { MaxDegreeOfParallelism = threads }, seed, x, y).Select(work => work())];
        double[][] single = Results(1, 1);
        Results(4, 1).SelectMany(result => result).Should().Equal(single.SelectMany(result => result));
        foreach ((double[] first, double[] second) in single.Zip(Results(1, 2))) first.Should().NotEqual(second);
    }

    [Fact]
    public void Work_stops_when_it_is_cancelled()
    {
        (double[] x, double[] y) = Cases.Data(Cases.Danish);
        var execution = new Execution { CancellationToken = new(canceled: true) };
        Func<object>[] works =
        [
            .. RandomWork(execution, 1, x, y),
            () => new CanonicalMaximumLikelihood { Execution = execution }.Rank(x, y),
            () => new KendallTauInversion { Execution = execution }.Rank(x, y),
            () => new FullMaximumLikelihood { Execution = execution }.Rank(x, y),
            () => new ThresholdMaximumLikelihood(7, 9) { Execution = execution }.Rank(x, y),
            () => new MultivariateCopulaFitter { Execution = execution }.Rank([x, y]),
            () => new MultivariateCopulaFitter { Execution = execution }.FitGumbel([x, y]),
            () => CorrelationMatrix.Repair(Cases.Equicorrelation(3, -0.9), execution: execution),
        ];
        foreach (Func<object> work in works) work.Should().Throw<OperationCanceledException>();
    }

    internal static ICopulaEstimator Estimator(
        string method, double unit = 1, int replicates = 25, long seed = 1) => method switch
        {
            "tau" => new KendallTauInversion(),
            "canonical" => new CanonicalMaximumLikelihood(),
            "two-step" => new TwoStepMaximumLikelihood { Replicates = replicates, Seed = seed },
            "full" => new FullMaximumLikelihood(),
            _ => new ThresholdMaximumLikelihood(10.5 * unit, 10.5 * unit),
        };

    private static Func<double[]>[] RandomWork(Execution execution, long seed, double[] x, double[] y) =>
    [
        () => [.. new TwoStepMaximumLikelihood { Replicates = 20, Seed = seed, Execution = execution }.Fit(CopulaFamily.Galambos, x,
            y).Covariance![^1]],
        () =>
        [
            new CopulaGoodnessOfFit { Replicates = 200, Seed = seed, Execution = execution }
                .Test(CopulaFamily.Frank, x, y).PValue,
        ],
        () => [new ExtremeValueDependenceTest { Replicates = 20, Seed = seed, Execution = execution }.Test(x, y).TieBias],
        () => [.. new PickandsEstimator { Replicates = 20, Seed = seed, Execution = execution }.Estimate(x, y)
            .Points.Select(p => p.ConfidenceInterval!.Value.Lower)],
    ];
}
