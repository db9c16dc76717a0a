using System.Text.Json.Nodes;
using OpRisk.Copulas;
using OpRisk.Copulas.Fitting;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Tests.Copulas;

[Trait("Category", "Kernel")]
public class EstimatorReferenceTests
{
    public static TheoryData<string> RankedSets => [Cases.LossAlae, Cases.Uncapped, Cases.Danish];

    public static TheoryData<string> WholeSets => [Cases.LossAlae, Cases.Danish];

    [Theory]
    [MemberData(nameof(RankedSets))]
    public void Correlations_match(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        JsonNode set = Cases.Reference[name]!, expected = set["correlation"]!;
        x.Length.Should().Be((int)set.Number("n"));
        set.Numbers("distinct").Should().Equal(Ranks.Average(x).Distinct().Count(), Ranks.Average(y).Distinct().Count());
        Correlations.Pearson(x, y).Should().BeApproximately(expected.Number("pearson"), 1e-12);
        Correlations.Spearman(x, y).Should().BeApproximately(expected.Number("spearman"), 1e-12);
        Correlations.Kendall(x, y).Should().BeApproximately(expected.Number("kendallTauB"), 1e-12);
        Deviations.Norm(RankedPairs.Of(x, y, 2).TauInfluence(false))
            .Should().BeApproximately(expected.Number("tauStandardError"), 1e-12);
    }

    [Theory]
    [MemberData(nameof(RankedSets))]
    public void Tau_inversion_matches(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        foreach (JsonNode entry in Cases.Reference[name]!["tauInversion"]!.Entries())
        {
            var fit = new KendallTauInversion().Fit(entry.Family(), x, y);
            fit.Parameters[0].Value.Should().BeApproximately(entry.Number("theta"), 1e-9, fit.Family.Name);
            fit.Parameters[0].StandardError!.Value.Should().BeRelativelyClose(entry.Number("se"), 1e-4, fit.Family.Name);
            fit.Warnings.Should().BeEmpty();
        }
    }

    [Theory]
    [MemberData(nameof(RankedSets))]
    public void Canonical_maximum_likelihood_matches(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        foreach (JsonNode entry in Cases.Reference[name]!["canonicalML"]!.Entries())
        {
            var fit = new CanonicalMaximumLikelihood().Fit(entry.Family(), x, y);
            fit.LogLikelihood.Should().BeApproximately(entry.Number("logLikelihood"), 1e-8, fit.Family.Name);
            (fit.Converged, fit.Warnings.Count, fit.Joint).Should().Be((true, 0, null));
            if (fit.Model is StudentTCopula t)
            {
                t.Rho.Should().BeApproximately(entry.Number("rho"), 1e-6);
                t.DegreesOfFreedom.Should().BeRelativelyClose(entry.Number("nu"), 1e-3);
                continue;
            }

            fit.Parameters[0].Value.Should().BeApproximately(entry.Number("theta"), 1e-6, fit.Family.Name);
            fit.Parameters[0].StandardError!.Value.Should().BeRelativelyClose(entry.Number("seRank"), 1e-3, fit.Family.Name);
            SearchSpace space = fit.Family.Space;
            var plain = CopulaLikelihood.OfRanks(space, RankedPairs.Of(x, y, 2)).Maximise(false, CancellationToken.None);
            (Math.Sqrt(plain.Covariance![0][0]) * space.Slopes(plain.Point)[0])
                .Should().BeRelativelyClose(entry.Number("seHessian"), 1e-3);
        }
    }

    [Fact]
    public void Other_rules_for_ties_move_the_estimate_as_stated()
    {
        (double[] x, double[] y) = Cases.Data(Cases.Uncapped);
        Dictionary<string, Func<RankedSample, int, int>> rules = new()
        {
            ["max"] = (ranks, i) => ranks.AtOrBelow[i],
            ["min"] = (ranks, i) => ranks.Below[i] + 1,
            ["ordinal"] = (ranks, i) => Array.IndexOf(ranks.Order, i) + 1,
        };
        foreach ((string name, var rule) in rules)
        {
            CopulaColumn Column(RankedSample ranks) =>
                CopulaColumn.OfProbabilities([.. x.Select((_, i) => rule(ranks, i) / (x.Length + 1.0))]);
            SearchSpace space = CopulaFamily.Gumbel.Space;
            var maximum = new CopulaLikelihood(space, Column(RankedSample.Of(x)), Column(RankedSample.Of(y)))
                .Maximise(false, CancellationToken.None);
            space.Values(maximum.Point)[0].Should().BeApproximately(
                Cases.Reference[Cases.Uncapped]!["tieRuleEffect"]!.Number(name), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(WholeSets))]
    public void Two_step_maximum_likelihood_matches(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        JsonNode expected = Cases.Reference[name]!["ifm"]!;
        foreach (JsonNode entry in expected.Entries())
        {
            var fit = new TwoStepMaximumLikelihood { Replicates = 0 }.Fit(entry.Family(), x, y);
            Close(fit.Parameters.Select(p => p.Value),
                [.. expected.Numbers("margin1"), .. expected.Numbers("margin2"), entry.Number("theta")], 1e-5);
            fit.LogLikelihood.Should().BeApproximately(
                expected.Numbers("marginLogLikelihoods").Sum() + entry.Number("copulaLogLikelihood"), 1e-4);
            x.Zip(y, fit.Joint!.DensityLn).Sum().Should().BeApproximately(fit.LogLikelihood, 1e-8);
            double[] margins = [x.Sum(fit.Joint.First.DensityLn), y.Sum(fit.Joint.Second.DensityLn)];
            margins.Should().Equal(expected.Numbers("marginLogLikelihoods"), (a, e) => Math.Abs(a - e) < 1e-4);
            (fit.LogLikelihood - margins.Sum()).Should().BeApproximately(entry.Number("copulaLogLikelihood"), 1e-4);
            fit.Parameters.Should().OnlyContain(p => p.StandardError == null);
        }
    }

    [Theory]
    [MemberData(nameof(WholeSets))]
    public void Full_maximum_likelihood_matches(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        foreach (JsonNode entry in Cases.Reference[name]!["fullML"]!.Entries())
            Matches(new FullMaximumLikelihood().Fit(entry.Family(), x, y), entry);
    }

    [Theory]
    [MemberData(nameof(WholeSets))]
    public void The_censored_threshold_likelihood_matches(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        JsonNode expected = Cases.Reference[name]!["censoredThreshold"]!;
        double[] thresholds = expected.Numbers("thresholds");
        x.Zip(y).Count(row => row.First > thresholds[0] && row.Second > thresholds[1])
            .Should().Be((int)expected["exceedances"]!.Number("both"));
        foreach (JsonNode entry in expected.Entries())
        {
            var fit = new ThresholdMaximumLikelihood(thresholds[0], thresholds[1]).Fit(entry.Family(), x, y);
            Matches(fit, entry);
            fit.Joint!.First.Survival(thresholds[0]).Should()
                .BeRelativelyClose(expected["exceedances"]!.Number("first") / (x.Length + 1), 1e-14);
            fit.Joint.Second.Survival(thresholds[1]).Should()
                .BeRelativelyClose(expected["exceedances"]!.Number("second") / (x.Length + 1), 1e-14);
        }
    }

    [Fact]
    public void Capped_claims_with_Pareto_margins_match_Frees_and_Valdez()
    {
        double[] x = TestData.Column("loss-alae.csv", "loss"), y = TestData.Column("loss-alae.csv", "alae");
        bool[] capped = [.. TestData.Column("loss-alae.csv", "capped").Select(flag => flag == 1)];
        var estimator = new FullMaximumLikelihood { FirstMargin = MarginFamily.Gpd, SecondMargin = MarginFamily.Gpd };
        foreach (JsonNode entry in Cases.Reference["lossAlaeFreesValdez"]!.Entries())
        {
            var fit = estimator.Fit(entry.Family().Untyped, x, y, capped, []);
            fit.LogLikelihood.Should().BeApproximately(entry.Number("logLikelihood"), 1e-6)
                .And.BeGreaterThan(entry.Number("logLikelihoodAtPublished"));
            estimator.Fit(entry.Family().Untyped, y, x, [], capped).LogLikelihood
                .Should().BeApproximately(fit.LogLikelihood, 1e-7);

            // They write the Pareto law with λ = σ/ξ and α = 1/ξ.
            IEnumerable<(double Value, double Error)> Pareto(int at)
            {
                (double scale, double shape, var c) = (fit.Parameters[at].Value, fit.Parameters[at + 1].Value, fit.Covariance!);
                double relative =
                    (c[at][at] / scale / scale) + (c[at + 1][at + 1] / shape / shape) - (2 * c[at][at + 1] / scale / shape);
                return [(scale / shape, scale / shape * Math.Sqrt(relative)),
                    (1 / shape, Math.Sqrt(c[at + 1][at + 1]) / shape / shape)];
            }

            (double Value, double Error)[] ours =
                [.. Pareto(0), .. Pareto(2), (fit.Parameters[4].Value, fit.Parameters[4].StandardError!.Value)];
            Close(ours.Select(p => p.Value), entry.Numbers("estimate"), 1e-5);
            Close(ours.Select(p => p.Error), entry.Numbers("se"), 1e-2);
        }
    }

    [Fact]
    public void Families_are_ranked_by_AIC()
    {
        (double[] x, double[] y) = Cases.Data(Cases.LossAlae);
        var expected =
            Cases.Reference[Cases.LossAlae]!["canonicalML"]!.Entries().OrderByDescending(entry => entry.Number("logLikelihood"));
        new CanonicalMaximumLikelihood().Rank(x, y).Select(fit => fit.Family)
            .Should().Equal(expected.Select(entry => entry.Family()));
    }

    [Fact]
    public void The_extreme_value_families_share_a_type_that_has_theta_and_the_Pickands_function()
    {
        (double[] x, double[] y) = Cases.Data(Cases.LossAlae);
        foreach (var family in new[] { CopulaFamily.Gumbel, CopulaFamily.Galambos, CopulaFamily.HuslerReiss })
        {
            var joint = new CanonicalMaximumLikelihood().Fit(family, x, y);
            joint.Model.Theta.Should().Be(joint.Parameter("Theta").Value);
            joint.Model.UpperTailDependence.Should().BeApproximately(2 - (2 * joint.Model.Pickands(0.5)), 1e-15);
        }
    }

    // numpy and scipy: the influence of each row on τ, and on the rank score of ν with ρ held at sin(πτ/2).
    [Fact]
    public void Tau_inversion_carries_the_error_of_rho_into_the_degrees_of_freedom()
    {
        (double[] x, double[] y) = Cases.Data(Cases.LossAlae);
        var fit = new KendallTauInversion().Fit(CopulaFamily.StudentT, x, y);
        Close(fit.Parameters.Select(p => p.Value), [0.47543341, 10.745357], 1e-5);
        Close(fit.Parameters.Select(p => p.StandardError!.Value), [0.021959, 3.1595], 1e-3);
        fit.Covariance![0][1].Should().BeRelativelyClose(0.0053298, 1e-3);
    }

    private static void Matches(CopulaFit<BivariateCopula> fit, JsonNode entry)
    {
        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeApproximately(entry.Number("logLikelihood"), 1e-6)
            .And.BeGreaterThan(entry["evd"]!.Number("logLikelihood") - 1e-9);
        Close(fit.Parameters.Select(p => p.Value), entry.Numbers("estimate"), 1e-5);
        Close(fit.Parameters.Select(p => p.StandardError!.Value), entry.Numbers("se"), 1e-2);
    }

    private static void Close(IEnumerable<double> actual, double[] expected, double tolerance) =>
        actual.Should().Equal(expected, (a, e) => Math.Abs(a - e) <= tolerance * Math.Abs(e));
}
