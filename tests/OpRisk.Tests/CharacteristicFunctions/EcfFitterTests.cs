using CsCheck;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Optimization;
using static OpRisk.Tests.CharacteristicFunctions.EcfSamples;

namespace OpRisk.Tests.CharacteristicFunctions;

public class EcfFitterTests
{
    private static readonly StableEcfFitter Stable = new();
    private static readonly GammaEcfFitter Gamma = new();

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e-280)]
    [InlineData(1e280)]
    public void A_change_of_unit_changes_only_the_unit(double unit)
    {
        double[] scaled = [.. Danish.Select(x => x * unit)];
        Same(Stable.Fit(Danish), Stable.Fit(scaled));
        Same(Gamma.Fit(Danish), Gamma.Fit(scaled));

        void Same<T>(FitResult<T> plain, FitResult<T> other)
        {
            Codes(other).Should().Equal(Codes(plain));
            foreach ((ParameterEstimate a, ParameterEstimate b) in plain.Parameters.Zip(other.Parameters))
            {
                double factor = a.Name is "Scale" or "Location" ? unit : 1;
                b.Value.Should().BeRelativelyClose(a.Value * factor, 1e-7);
                (b.StandardError ?? 0).Should().BeRelativelyClose((a.StandardError ?? 0) * factor, 1e-6);
            }
        }
    }

    [Fact]
    public void A_shift_and_a_reflection_carry_over_to_the_stable_fit()
    {
        StableDistribution plain = Stable.Fit(Danish).Model, moved = Stable.Fit([.. Danish.Select(x => 1e8 - x)]).Model;
        new[]
        {
            moved.Alpha - plain.Alpha, moved.Beta + plain.Beta, moved.Scale - plain.Scale, 1e8 - moved.Location - plain.Location,
        }
            .Should().OnlyContain(gap => Math.Abs(gap) < 1e-7);
    }

    [Fact]
    public void Stable_laws_are_recovered_within_their_standard_errors() =>
        Gen.Select(Gen.OneOf(Gen.Double[0.35, 1.9], Gen.Const(1.0)), Gen.Int[-4, 4], Gen.Bool, Gen.Int).ForAll(c =>
        {
            var law = new StableDistribution(c.Item1, c.Item2 / 4.0, 3, -7);
            Recovers((Stable with { Solver = Solver(c.Item3) }).Fit(Draw(law, 5000, c.Item4)), law.Alpha, law.Beta, 3, -7);
        }, cases: 150);

    [Fact]
    public void Gamma_laws_are_recovered_within_their_standard_errors() =>
        Gen.Select(Property.LogUniform(0.25, 1e6), Gen.Bool, Gen.Int).ForAll(c =>
            Recovers(
                (Gamma with { Solver = Solver(c.Item2) }).Fit(
                    Draw(new GammaDistribution(c.Item1, 40), 5000, c.Item3)), c.Item1, 40), cases: 150);

    [Fact]
    public void Normal_data_can_end_at_alpha_two_where_beta_has_no_meaning()
    {
        var normal = new NormalDistribution(0, Math.Sqrt(2));
        var fits = Enumerable.Range(1, 20).Select(seed => Stable.Fit(Draw(normal, 2000, seed))).ToList();
        fits.Should().OnlyContain(fit => fit.Converged && fit.Model.Alpha > 1.9);
        EcfFit<StableDistribution> bound = fits.First(fit => fit.Model.Alpha == 2);
        (bound.Model.Beta, bound.Table.FreeParameters).Should().Be((0, 2));
        bound.Parameters.Select(p => p.StandardError.HasValue).Should().Equal(false, false, true, true);
        Codes(bound).Should().Equal(WarningCodes.OnBound);
    }

    [Fact]
    public void One_huge_loss_does_not_derail_the_Gamma_fit()
    {
        double[] sample = Draw(new GammaDistribution(2, 3), 2000);
        double clean = Gamma.Fit(sample).Model.Shape;
        foreach (double outlier in new[] { 1e4, 1e12, 1e200 })
        {
            EcfFit<GammaDistribution> fit = Gamma.Fit([.. sample, outlier]);
            fit.Model.Shape.Should().BeRelativelyClose(clean, 0.01);
            Codes(fit).Should().Equal(WarningCodes.TailTooLight);
        }
    }

    [Fact]
    public void The_trace_runs_from_the_start_through_both_searches_to_the_estimate()
    {
        EcfFit<StableDistribution> fit = Stable.Fit(Danish);
        fit.Trace.Should().HaveCount(fit.Iterations + 2);
        fit.Trace[0].Parameters.Should().Equal(fit.Start.Alpha, fit.Start.Beta, fit.Start.Scale, fit.Start.Location);
        fit.Trace[^1].Parameters.Should().Equal(fit.Parameters.Select(p => p.Value));
        fit.Trace.Last(step => step.Weighting == EcfWeighting.None).Objective.Should().BeRelativelyClose(0.011895589089, 1e-8);
        fit.Trace[^1].Should().BeEquivalentTo(new { fit.Objective, Weighting = EcfWeighting.Gls });
        fit.Table.Curve.Select(point => (point.T, point.Empirical)).Should().Equal(fit.Ecf.Grid.Points.Zip(fit.Ecf.Values));
        fit.Covariance![1].Should().OnlyContain(entry => entry == 0);
        Math.Sqrt(fit.Covariance[2][2]).Should().BeRelativelyClose(0.01180156, 1e-4);
    }

    [Fact]
    public void Arbitrary_points_in_any_order_give_the_fit_of_their_grid()
    {
        EcfFit<StableDistribution> fit =
            (Stable with { Grid = EcfGrid.FromPoints([.. new EcfGrid(5, 60).Points.Reverse()]) }).Fit(Bmw);
        fit.Model.Alpha.Should().BeRelativelyClose(1.53579056, 1e-6);
        fit.Parameter("Beta").StandardError!.Value.Should().BeRelativelyClose(0.04279454, 1e-5);
    }

    [Fact]
    public void A_merged_function_gives_the_fit_of_the_whole_sample()
    {
        var grid = EcfGrid.Automatic(Danish);
        EcfFit<StableDistribution> fit =
            Stable.Fit(Ecf.Merge(Danish.Chunk(500).Select(part => Ecf.Compute(part, grid))), Danish.AsSpan(0, 300));
        fit.SampleSize.Should().Be(2167);
        fit.Model.Alpha.Should().BeRelativelyClose(0.800718214, 1e-6);
        fit.Parameter("Alpha").StandardError!.Value.Should().BeRelativelyClose(0.01748503, 1e-5);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e3)]
    public void A_grid_for_another_unit_is_flagged(double step) =>
        Codes((Stable with { Grid = new(step, 30) }).Fit(Danish)).Should().Contain(WarningCodes.UnsuitableGrid);

    [Fact]
    public void A_short_search_and_a_small_sample_are_flagged()
    {
        EcfFit<StableDistribution> fit =
            (Stable with { Solver = new GaussNewton { StoppingRule = new() { MaxIterations = 1 } } }).Fit(Danish.AsSpan(0, 50));
        (fit.Converged, fit.StopReason).Should().Be((false, StopReason.IterationLimit));
        Codes(fit).Should().Contain([WarningCodes.NotConverged, WarningCodes.SmallSample]);
    }

    [Fact]
    public void Laws_are_ranked_by_their_error_on_one_grid()
    {
        var grid = new EcfGrid(0.1, 50);
        IReadOnlyList<EcfComparison> ranking = EcfComparison.Rank(
            Ecf.Compute(Danish, grid),
            new EcfCandidate("Gamma", new GammaDistribution(6.39797489, 0.26657529), 2),
            new EcfCandidate("stable", new StableDistribution(0.783645864, 1, 0.406902222, 1.47127354), 3));
        ranking.Select(row => row.Candidate.Name).Should().Equal("stable", "Gamma");
        ranking[0].Table.MeanSquaredError.Should().BeRelativelyClose(0.010507731138 / 97, 1e-8);
        ranking[1].Table.Real.RSquared!.Value.Should().BeRelativelyClose(0.89199737, 1e-6);
    }

    [Fact]
    public void A_part_that_does_not_vary_has_no_R_squared() =>
        EcfFitTable.Of(Ecf.Compute([-1, 1], new EcfGrid(0.1, 5)), new StableDistribution(1, 0), 0).Imaginary.AdjustedRSquared
            .Should().BeNull();

    [Fact]
    public void Threads_do_not_change_a_fit_and_cancellation_stops_it()
    {
        double[] sample = Losses(1_100_000);
        var seen = new List<double>();
        (Stable with { Execution = Threads(3) with { Progress = new Reports(seen.Add) } }).Fit(sample).Parameters
            .Should().Equal((Stable with { Execution = Threads(1) }).Fit(sample).Parameters);
        seen.Should().BeInAscendingOrder().And.EndWith(1);
        (Gamma with { Execution = new() { CancellationToken = new(canceled: true) } }).Invoking(f => f.Fit(sample))
            .Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        Refuses(() => Stable.Fit([]), "sample is empty*");
        Refuses(() => Stable.Fit([1, 2, 3]), "sample has too few values*");
        Refuses(() => Stable.Fit(new double[20]), "sample is constant*");
        Refuses(() => Stable.Fit([.. Danish, double.NaN]), "sample[2167] is NaN*");
        Refuses(() => Stable.Fit([.. Danish, .. new double[9000]]), "*interquartile range is 0*");
        Refuses(() => Gamma.Fit([.. Danish, 0]), "sample[2167] is 0; every value must be positive*");
        Refuses(() => (Gamma with { Start = new(1, 1) }).Fit([.. Danish, -1]), "sample[2167] is -1*");
        Refuses(() => Stable.Fit(Ecf.Compute(Danish, new EcfGrid(1, 2)), Danish), "ecf must have 3 to 1,000 points*");
        Refuses(() => Stable with { Grid = new(1, 1001) }, "Grid must have*");
        Refuses(() => Stable with { Grid = EcfGrid.FromPoints(0, 1, 2) }, "*all positive*");
        Refuses(() => Stable with { PressPoints = [1, 1, 2, 3] }, "PressPoints must*");
        Refuses(() => Stable with { Weighting = (EcfWeighting)7 }, "Weighting must*");
        Refuses(() => Stable with { Solver = null! }, "*Solver*");
        Refuses(() => Stable with { Execution = null! }, "*Execution*");
        Ecf ecf = Ecf.Compute(Danish, new EcfGrid(1, 2));
        Refuses(() => EcfComparison.Rank(ecf), "candidates is empty*");
        Refuses(() => EcfComparison.Rank(ecf, new EcfCandidate("none", null!, 0)), "candidates[0] has no distribution*");
        Refuses(() => EcfFitTable.Of(ecf, new StableDistribution(1, 0), 4), "freeParameters must*");
    }

    [Fact]
    public void The_covariance_matches_that_of_repeated_fits()
    {
        var fits = Enumerable.Range(1, 300).Select(seed => Gamma.Fit(Draw(new GammaDistribution(3, 50), 1000, seed))).ToArray();
        double observed = fits.Average(fit => (fit.Model.Shape - 3) * (fit.Model.Scale - 50));
        fits.Average(fit => fit.Covariance![0][1]).Should().BeRelativelyClose(observed, 0.25);
        fits.Should().OnlyContain(fit => Math.Abs((fit.Covariance![0][1] / fit.Covariance[1][0]) - 1) < 1e-9);
    }

    // At α = 1 the two forms lie (2/π)·γ·ln γ apart: over four scales here.
    [Theory]
    [InlineData(StableForm.S0, 575.6)]
    [InlineData(StableForm.S1, 4973.2)]
    public void The_sampler_the_CDF_and_the_fit_use_the_same_form(StableForm form, double median)
    {
        var law = new StableDistribution(1, 1, 1000, 0, form);
        double[] sample = Draw(law, 20_000);

        law.CumulativeDistribution(median).Should().BeApproximately(0.5, 2e-5);
        sample.Order().ElementAt(10_000).Should().BeApproximately(median, 60);
        Stable.Fit(sample).Model.InverseCumulativeDistribution(0.5).Should().BeApproximately(median, 60);
    }

    private static ILeastSquaresSolver Solver(bool gaussNewton) => gaussNewton ? new GaussNewton() : new LevenbergMarquardt();

    private static void Recovers<T>(EcfFit<T> fit, params double[] truth)
    {
        fit.Converged.Should().BeTrue();
        fit.Covariance.Should().NotBeNull();
        foreach ((ParameterEstimate estimate, double value) in fit.Parameters.Zip(truth).Where(
            pair => pair.First.StandardError is not null))
            estimate.Value.Should().BeApproximately(value, 5 * estimate.StandardError!.Value, estimate.Name);
    }
}
