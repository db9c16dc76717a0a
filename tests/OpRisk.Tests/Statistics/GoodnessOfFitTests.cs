using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Statistics;
using OpRisk.Tests.Distributions;

namespace OpRisk.Tests.Statistics;

public class GoodnessOfFitTests
{
    private static readonly GammaDistribution Gamma = new(2, 3);

    [Theory]
    [InlineData("port-pirie-gof", "port-pirie.csv", "sea_level", 275, 0.0145)]
    [InlineData("danish-gof", "danish-fire.csv", "total", 1.3, 2.6)]
    public void Statistics_and_p_values_match_the_reference(string id, string file, string column, double shape, double scale)
    {
        var entry = LawTables.Entry(id);
        GoodnessOfFitResult result =
            GoodnessOfFitKnownLaw.Test(TestData.Column(file, column), new GammaDistribution(shape, scale));
        foreach ((GoodnessOfFitTest test, string name) in All(result).Zip(["ks", "cvm", "ad"]))
        {
            test.Statistic.Should().BeRelativelyClose(entry["statistics"]!.Number(name), 1e-9);
            if (entry["p_values"] is { } expected) test.PValue.Should().BeApproximately(expected.Number(name), 2e-3);
        }
    }

    [Fact]
    public void The_upper_tail_statistic_is_its_defining_integral()
    {
        double[] z = [0.1, 0.35, 0.4, 0.97];
        double integral = Quadrature.Integrate(u => 4 * Math.Pow((z.Count(v => v <= u) / 4.0) - u, 2) / (1 - u), [0, .. z, 1]);
        GoodnessOfFitResult result = GoodnessOfFitKnownLaw.Test(z, new GpdDistribution(0, 1, -1));
        result.UpperTailAndersonDarling.Statistic.Should().BeRelativelyClose(integral, 1e-10);
        result.Warnings.Select(w => w.Code).Should().Equal(WarningCodes.SmallSample);
    }

    // Kolmogorov's law is from scipy; the others are mpmath's inversions of their Laplace transforms.
    [Theory]
    [InlineData(0, 0.4, 0.9971923267772983)]
    [InlineData(0, 0.99, 0.2808738392255489)]
    [InlineData(0, 1, 0.26999967167735456)]
    [InlineData(0, 6, 1.0760372320042276e-31)]
    [InlineData(1, 0.02, 0.9969993856983981)]
    [InlineData(1, 0.461, 0.050107127201756974)]
    [InlineData(1, 20, 1.0972093165653867e-44)]
    [InlineData(2, 0.2, 0.9904125472497941)]
    [InlineData(2, 2.492, 0.05002218635960787)]
    [InlineData(2, 60, 1.101257453009424e-27)]
    [InlineData(3, 0.009, 1)]
    [InlineData(3, 0.1, 0.9820881705823891)]
    [InlineData(3, 1.3, 0.0503375343309936)]
    [InlineData(3, 30, 1.4637534552425202e-25)]
    public void The_limit_laws_are_right_far_into_their_tails(int test, double x, double expected)
    {
        Func<double, double>[] tails =
            [EdfLimitLaws.KolmogorovSmirnov, EdfLimitLaws.CramerVonMises, EdfLimitLaws.AndersonDarling,
                EdfLimitLaws.UpperTailAndersonDarling];
        tails[test](x).Should().BeRelativelyClose(expected, 1e-12);
    }

    [Fact]
    public void Anderson_Darling_stays_finite_where_the_survival_function_underflows()
    {
        GoodnessOfFitResult result = GoodnessOfFitKnownLaw.Test([1000], new WeibullDistribution(1, 1));
        result.AndersonDarling.Statistic.Should().BeRelativelyClose(999, 1e-14);
    }

    [Fact]
    public void Impossible_and_repeated_values_are_flagged()
    {
        GoodnessOfFitResult result = GoodnessOfFitKnownLaw.Test([.. Draws(Gamma, 100, 1), -1], Gamma);
        result.AndersonDarling.Should().Be(new GoodnessOfFitTest(double.PositiveInfinity, 0));
        result.Warnings.Select(w => w.Code).Should().Equal(WarningCodes.ImpossibleValues);
        GoodnessOfFitKnownLaw.Test([.. Draws(Gamma, 100, 1), .. Enumerable.Repeat(5.0, 10)], Gamma).Warnings.Select(w => w.Code)
            .Should().Equal(WarningCodes.RepeatedValue);
    }

    [Fact]
    public void P_values_are_uniform_under_the_null()
    {
        var bootstrap = new GoodnessOfFitBootstrap { Replicates = 19, Execution = new() { MaxDegreeOfParallelism = 1 } };
        Func<int, GoodnessOfFitResult>[] procedures =
        [
            seed => GoodnessOfFitKnownLaw.Test(Draws(Gamma, 400, seed), Gamma),
            seed => (bootstrap with { Seed = -seed }).Test(Draws(Gamma, 50, seed), new GammaMaximumLikelihood()),
        ];
        foreach (Func<int, GoodnessOfFitResult> procedure in procedures)
        {
            GoodnessOfFitTest[][] tests = [.. Enumerable.Range(1, 600).Select(seed => All(procedure(seed)))];
            for (int j = 0; j < 4; j++) (tests.Count(row => row[j].PValue <= 0.2) / 600.0).Should().BeApproximately(0.2, 0.05);
        }
    }

    [Fact]
    public void The_bootstrap_rejects_a_Gamma_law_for_the_Danish_losses()
    {
        var result = new GoodnessOfFitBootstrap { Replicates = 99 }.Test(LawTables.Danish, new GammaMaximumLikelihood());
        All(result).Should().OnlyContain(test => test.PValue == 0.01);
        result.AndersonDarling.Statistic.Should().Be(
            GoodnessOfFitKnownLaw.Test(LawTables.Danish, result.Fit.Model).AndersonDarling.Statistic);
    }

    [Fact]
    public void Only_the_seed_changes_the_p_values()
    {
        GoodnessOfFitTest[] Run(int threads, long seed, double unit) => All(
            new GoodnessOfFitBootstrap { Replicates = 300, Seed = seed, Execution = new() { MaxDegreeOfParallelism = threads } }
                .Test([.. Draws(Gamma, 80, 1).Select(x => x * unit)], new WeibullMaximumLikelihood()));
        Run(4, 1, 1).Should().Equal(Run(1, 1, 1)).And.NotEqual(Run(1, 2, 1));
        Run(1, 1, 1e9).Select(test => test.PValue).Should().Equal(Run(1, 1, 1).Select(test => test.PValue));
    }

    [Fact]
    public void Cancellation_stops_the_bootstrap()
    {
        using var source = new CancellationTokenSource();
        var bootstrap =
            new GoodnessOfFitBootstrap { Replicates = 1_000_000, Execution = new() { CancellationToken = source.Token } };
        int fits = 0;
        var estimator = new Fixed(sample =>
        {
            if (Interlocked.Increment(ref fits) == 5) source.Cancel();
            return sample.Length;
        });
        bootstrap.Invoking(b => b.Test([1, 2, 3], estimator)).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Refused_resamples_are_counted_and_misuse_is_refused()
    {
        var bootstrap = new GoodnessOfFitBootstrap { Replicates = 200 };
        var result = bootstrap.Test([1, 2], new Fixed(sample => sample[0] < 6 ? 2 : throw new ArgumentException("Too large.")));
        result.FailedReplicates.Should().BeInRange(55, 110).And.Be(200 - result.Replicates);
        result.Warnings.Select(w => w.Code).Should().Equal(WarningCodes.FailedReplicates);

        bootstrap.Invoking(b => b.Test([1, 2], new Fixed(sample => sample[0] == 1 ? 2 : throw new ArgumentException("Not 1."))))
            .Should().Throw<ArgumentException>().WithParameterName("estimator");
        bootstrap.Invoking(b => b.Test([1, 2], new Fixed(_ => 1)))
            .Should().Throw<ArgumentException>().WithParameterName("sample");
        bootstrap.Invoking(b => b with { Replicates = int.MaxValue })
            .Should().Throw<ArgumentException>().WithParameterName("Replicates");
        bootstrap.Invoking(b => b.Test<GammaDistribution>([1, 2], null!)).Should().Throw<ArgumentNullException>();
    }

    [Fact]
    public void A_law_without_logarithmic_tails_gives_the_same_statistics()
    {
        var law = new ClampedDistribution(new GammaDistribution(275, 0.0145), upper: 100);
        GoodnessOfFitResult result = GoodnessOfFitKnownLaw.Test(TestData.Column("port-pirie.csv", "sea_level"), law);
        foreach ((GoodnessOfFitTest test, string name) in All(result).Zip(["ks", "cvm", "ad"]))
            test.Statistic.Should().BeRelativelyClose(LawTables.Entry("port-pirie-gof")["statistics"]!.Number(name), 1e-9);
    }

    [Theory]
    [InlineData(10_000, double.PositiveInfinity)]
    [InlineData(0, 30_000)]
    [InlineData(5_000, 200_000)]
    public void A_truncated_fit_has_uniform_p_values_on_its_own_distribution(double lower, double upper)
    {
        var estimator = new TruncatedMaximumLikelihood(SeverityFamily.LogNormal) { Lower = lower, Upper = upper };
        var recorded = new TruncatedDistribution(new LogNormalDistribution(10, 1.2), lower, upper);
        GoodnessOfFitResult<IDistribution>[] results =
        [
            .. Enumerable.Range(1, 100).Select(seed =>
                new GoodnessOfFitBootstrap { Replicates = 19, Seed = seed }
                    .Test(Draws(recorded, 80, -seed), estimator)),
        ];

        results.Should().OnlyContain(result => result.FailedReplicates == 0);
        for (int test = 0; test < 4; test++)
        {
            // Uniform on 0.05, 0.10, ..., 1: the mean is 0.525 and a fifth are at most 0.2. Each margin is 3.5 errors.
            double[] p = [.. results.Select(result => All(result)[test].PValue)];
            p.Average().Should().BeApproximately(0.525, 0.1);
            p.Count(value => value < 0.21).Should().BeInRange(6, 34);
        }
    }

    [Fact]
    public void A_truncated_fit_of_the_wrong_family_is_rejected()
    {
        double[] losses = Draws(new GpdDistribution(10_000, 8_000, 0.8), 300, seed: 1);
        var estimator = new TruncatedMaximumLikelihood(SeverityFamily.Exponential) { Lower = 10_000 };
        new GoodnessOfFitBootstrap { Replicates = 99 }.Test(losses, estimator).AndersonDarling.PValue.Should().Be(0.01);
    }

    private static GoodnessOfFitTest[] All(GoodnessOfFitResult result) =>
        [result.KolmogorovSmirnov, result.CramerVonMises, result.AndersonDarling, result.UpperTailAndersonDarling];

    private static double[] Draws(IDistribution law, int count, int seed)
    {
        double[] sample = new double[count];
        law.Samples(new RandomStream(seed, 0), sample);
        return sample;
    }

    /// <summary>Always returns the same law, and reports the sample size that it is told to.</summary>
    private sealed class Fixed(Func<double[], int> sampleSize) : IEstimator<GammaDistribution>
    {
        public FitResult<GammaDistribution> Fit(ReadOnlySpan<double> sample) =>
            new() { Model = Gamma, SampleSize = sampleSize(sample.ToArray()) };
    }
}
