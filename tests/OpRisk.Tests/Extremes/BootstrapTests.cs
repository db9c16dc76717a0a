using System.Text.Json.Nodes;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Extremes;

[Trait("Category", "Kernel")]
public class BootstrapTests
{
    private const string Default = "subsample, default", Estimated = "subsample, r estimated";
    private const string Iterated = "subsample, r estimated, iterated";

    public static TheoryData<string> Forms => [Default, Estimated, Iterated, "double", "printed"];

    public static MatrixTheoryData<string, string> ReferenceCases =>
        new(["danish", "bmw"], [Default, Estimated, Iterated, "double"]);

    [Theory]
    [MemberData(nameof(ReferenceCases))]
    public void The_median_over_seeds_lies_in_the_range_that_numpy_found(string name, string form)
    {
        JsonNode expected = TailData.Entry($"bootstrap-{name}")["results"]![form]!;
        double[] losses = TailData.Losses(name);
        TailIndex[] runs =
            [.. Enumerable.Range(1, 41).Select(seed => Estimator(form, seed, TailData.OneThread).Estimate(losses))];

        // The range is printed to four decimals.
        runs.Select(run => Math.Round(run.Gamma, 4)).Order().ElementAt(20)
            .Should().BeInRange(expected.Numbers("gamma")[0], expected.Numbers("gamma")[2]);
        runs.Select(run => (double)run.K).Order().ElementAt(20)
            .Should().BeInRange(expected.Numbers("k")[0], expected.Numbers("k")[2]);
    }

    [Fact]
    public void The_default_follows_its_own_curve()
    {
        double[] losses = TailData.Danish;
        BootstrapTailIndex result = new DanielssonDeVries { Seed = 7 }.Estimate(losses);
        BootstrapCurve curve = result.Curve;

        (result.Seed, result.Replicates, result.PilotK, result.Iterations, result.SecondOrderRatio).Should().Be(
            (7, 1000, 93, 1, 1));
        (curve.SubsampleSize, curve.FirstK, curve.LastK, curve.MeanSquaredErrors.Count).Should().Be((167, 4, 133, 130));
        curve.MeanSquaredErrors[curve.BestK - curve.FirstK].Should().Be(curve.MeanSquaredErrors.Min());
        result.K.Should().Be((int)Math.Round(curve.BestK * Math.Pow(2167.0 / 167, 2.0 / 3)));
        result.Gamma.Should().Be(Hill.Estimate(losses, result.K).Gamma).And.Be(Hill.Path(losses)[result.K - 1].Gamma);
        result.SecondOrderIndex.Should().Be(1 / result.Gamma);
        result.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void A_later_pass_equals_a_first_pass_from_its_pilot()
    {
        var estimator = new DanielssonDeVries { Form = DanielssonDeVriesForm.EstimatedSecondOrder };
        BootstrapTailIndex iterated = (estimator with { MaxIterations = 10 }).Estimate(TailData.Danish);
        BootstrapTailIndex direct = (estimator with { PilotK = iterated.PilotK }).Estimate(TailData.Danish);

        iterated.Iterations.Should().BeInRange(2, 9);
        (iterated.K, iterated.SecondOrderRatio).Should().Be((direct.K, direct.SecondOrderRatio));
        iterated.Curve.MeanSquaredErrors.Should().Equal(direct.Curve.MeanSquaredErrors, (a, b) => Math.Abs(a - b) < 1e-13);
        (estimator with { MaxIterations = 2 }).Estimate(TailData.Danish).Warnings.Codes()
            .Should().Contain(WarningCodes.NotConverged);
    }

    [Fact]
    public void An_allowance_for_the_pilots_noise_only_takes_bias_away()
    {
        BootstrapCurve Curve(double allowance) =>
            new DanielssonDeVries { PilotAllowance = allowance }.Estimate(TailData.BmwLosses).Curve;
        (BootstrapCurve none, BootstrapCurve one, BootstrapCurve two) = (Curve(0), Curve(1), Curve(2));
        // At the last k the bias b exceeds both allowances, so the errors there are v + (b − a·s)², whose second difference is
        // 2s².
        double secondDifference = none.MeanSquaredErrors[^1] - (2 * one.MeanSquaredErrors[^1]) + two.MeanSquaredErrors[^1];

        one.MeanSquaredErrors.Should().Equal(none.MeanSquaredErrors, (less, more) => less < more + 1e-15);
        secondDifference.Should().BeRelativelyClose(2 * Math.Pow(Hill.Estimate(TailData.BmwLosses, 105).StandardError, 2), 1e-10);
        one.BestK.Should().BeGreaterThan(none.BestK);
    }

    [Fact]
    public void The_printed_form_uses_the_papers_pilot_and_exponent_and_reports_what_it_drops()
    {
        BootstrapTailIndex result = new DanielssonDeVries { Form = DanielssonDeVriesForm.AsPrinted }.Estimate(TailData.BmwLosses);
        double beta = result.SecondOrderIndex!.Value;

        result.PilotK.Should().Be(60);
        result.K.Should().Be((int)Math.Round((result.Curve.BestK + 1) * Math.Pow(2769.0 / 197, 2 * beta / (1 + (2 * beta)))) - 1);
        result.Warnings.Codes()
            .Should().Contain(WarningCodes.FailedReplicates).And.NotContain(WarningCodes.SecondOrderUnresolved);
    }

    [Fact]
    public void The_double_bootstrap_follows_its_two_curves()
    {
        BootstrapTailIndex result = new DoubleBootstrap().Estimate(TailData.Danish);
        (BootstrapCurve first, BootstrapCurve second) = (result.Curve, result.SecondCurve!);
        double k1 = first.BestK, k2 = Math.Clamp(second.BestK, k1 * 466 / 1005, k1), share = Math.Log(k1, 1005);

        (first.SubsampleSize, first.FirstK, first.LastK, second.SubsampleSize, second.FirstK).Should().Be(
            (1005, 21, 804, 466, 10));
        result.K.Should().Be((int)Math.Round(k1 * k1 / k2 * Math.Pow(share / (2 - share), 2 - (2 * share))));
        result.SecondOrderRatio.Should().BeRelativelyClose(share / (2 - (2 * share)), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Neither_threads_nor_order_change_a_bit_and_a_unit_changes_only_the_threshold(string form)
    {
        double[] losses = TailData.Draw(new GevDistribution(1, 0.5, 0.5), 30_000, seed: 3);
        var one = (BootstrapTailIndex)Estimator(form, 5, TailData.OneThread).Estimate(losses);
        var many = (BootstrapTailIndex)Estimator(form, 5, new() { MaxDegreeOfParallelism = 7 }).Estimate([.. losses.Reverse()]);
        TailIndex scaled = Estimator(form, 5, Execution.Default).Estimate([.. losses.Select(x => 1e6 * x)]);

        many.Curve.MeanSquaredErrors.SequenceEqual(one.Curve.MeanSquaredErrors).Should().BeTrue();
        (many.K, many.Gamma, many.SecondOrderRatio).Should().Be((one.K, one.Gamma, one.SecondOrderRatio));
        (scaled.K, scaled.Threshold).Should().Be((one.K, 1e6 * one.Threshold));
        scaled.Gamma.Should().BeRelativelyClose(one.Gamma, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Capped_losses_give_a_flagged_result_although_most_resamples_are_degenerate(string form)
    {
        TailIndex result = Estimator(form, 1, Execution.Default).Estimate([.. TailData.Danish.Select(x => Math.Min(x, 5))]);

        double.IsFinite(result.Gamma).Should().BeTrue();
        result.Warnings.Codes().Should().Contain(WarningCodes.RepeatedMaximum);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Progress_rises_to_one_and_cancellation_stops_the_work(string form)
    {
        List<double> reports = [];
        Estimator(form, 1, new() { Progress = new Reporter(reports.Add) }).Estimate(TailData.Danish);
        reports.Should().BeInAscendingOrder().And.EndWith(1).And.HaveCountGreaterThan(1);

        using var source = new CancellationTokenSource();
        Execution cancelling =
            TailData.OneThread with { CancellationToken = source.Token, Progress = new Reporter(_ => source.Cancel()) };
        Estimator(form, 1, cancelling).Invoking(e => e.Estimate(TailData.Danish)).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Settings_that_do_not_suit_the_sample_are_named()
    {
        double[] few = [.. TailData.Danish.Take(99), .. new double[50]];
        new DanielssonDeVries().Invoking(e => e.Estimate(few))
            .Should().Throw<ArgumentException>().WithMessage("*too few positive values (99 of 149)*");
        new DanielssonDeVries { SubsampleSize = 2168 }.Invoking(e => e.Estimate(TailData.Danish))
            .Should().Throw<ArgumentException>().WithMessage("SubsampleSize*");
        new DanielssonDeVries { PilotK = 2167 }.Invoking(e => e.Estimate(TailData.Danish))
            .Should().Throw<ArgumentException>().WithMessage("PilotK*");
        new DoubleBootstrap { SubsampleSize = 100 }.Invoking(e => e.Estimate(TailData.Danish))
            .Should().Throw<ArgumentException>().WithMessage("SubsampleSize*");
        FluentActions.Invoking(() => new DanielssonDeVries { Replicates = int.MaxValue })
            .Should().Throw<ArgumentException>().WithMessage("Replicates*");
    }

    private static ITailIndexEstimator Estimator(string form, long seed, Execution execution) => form == "double"
        ? new DoubleBootstrap { Seed = seed, Execution = execution }
        : new DanielssonDeVries
        {
            Seed = seed,
            Execution = execution,
            MaxIterations = form == Iterated ? 10 : 1,
            Form = form switch
            {
                Default => DanielssonDeVriesForm.FixedSecondOrder,
                "printed" => DanielssonDeVriesForm.AsPrinted,
                _ => DanielssonDeVriesForm.EstimatedSecondOrder,
            },
        };
}
