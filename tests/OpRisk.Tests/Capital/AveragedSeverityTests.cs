using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Tests.Capital;

public class AveragedSeverityTests
{
    private static readonly AveragedSeverity Estimator = new();

    /// <summary>
    /// From 1 to 3,000 lognormal losses of any width, some rounded up to whole units and some capped.
    /// </summary>
    private static readonly Gen<double[]> Samples =
        from count in Property.LogUniform(1, 3000)
        from sigma in Property.LogUniform(0.01, 4)
        from kind in Gen.Int[0, 3]
        from seed in Gen.Int
        select Draws(new LogNormalDistribution(1, sigma), (int)count, seed)
            .Select(loss => kind switch { 0 => Math.Ceiling(loss), 1 => Math.Min(loss, 10), _ => loss }).ToArray();

    internal static double[] Draws(IDistribution severity, int count, int seed)
    {
        double[] losses = new double[count];
        severity.Samples(new Random(seed), losses);
        return losses;
    }

    /// <summary>The losses that a distribution gives at evenly spread probabilities.</summary>
    internal static double[] Ideal(IDistribution severity, int count) =>
        [.. Enumerable.Range(0, count).Select(i => severity.InverseCumulativeDistribution((i + 0.5) / count))];

    [Fact]
    public void A_change_of_unit_changes_only_the_unit_and_the_order_changes_nothing() => Samples.ForAll(losses =>
    {
        double deciding = Deciding(losses);
        Deciding([.. losses.Select(loss => loss * 1234.5)]).Should().BeRelativelyClose(1234.5 * deciding, 1e-6);
        Deciding([.. losses.Reverse()]).Should().Be(deciding);
    }, cases: 80);

    [Fact]
    public void A_small_change_to_one_loss_makes_a_small_change_even_if_it_breaks_a_tie() =>
        Gen.Select(Samples, Property.LogUniform(1, 50)).ForAll(input =>
        {
            double[] losses = [.. input.Item1.Order()];
            double before = Deciding(losses);
            losses[^Math.Min((int)input.Item2, losses.Length)] *= 1.000001;
            Deciding(losses).Should().BeRelativelyClose(before, 0.003);
        }, cases: 100);

    [Fact]
    public void No_number_of_losses_makes_a_jump()
    {
        int[] counts = [.. Enumerable.Range(5, 100), .. Enumerable.Range(1534, 5)];
        foreach (int count in counts)
        {
            double[] pair = [.. new[] { count, count + 1 }.Select(
                n => Estimator.Fit(Ideal(new GpdDistribution(1, 2, 0.6), n), 1).Model.InverseSurvival(0.01 / count))];
            pair[1].Should().BeRelativelyClose(pair[0], 0.01 + (0.5 / count), "at {0} losses", count);
        }
    }

    [Fact]
    public void The_account_of_a_fit_adds_up() => Samples.ForAll(losses =>
    {
        SeverityFit fit = Estimator.Fit(losses);
        SeverityAveraging averaging = fit.Averaging!;
        averaging.Candidates.Sum(candidate => candidate.Weight).Should().BeApproximately(1, 1e-12);
        (averaging.OwnDataShare + averaging.PriorShare, averaging.OtherCellsShare).Should().Be((1, 0));

        double rare = 0.01 / losses.Length;
        double average = averaging.Candidates.Sum(each => each.Weight * Math.Log(each.Model.InverseSurvival(rare)));
        Math.Log(fit.Model.InverseSurvival(rare)).Should().BeApproximately(average, 1e-3);
        fit.Model.InverseSurvival(rare).Should()
            .BeInRange(averaging.Band.Lower.InverseSurvival(rare), averaging.Band.Upper.InverseSurvival(rare));
    }, cases: 60);

    [Fact]
    public void The_fit_is_a_distribution_above_the_threshold_with_the_heaviness_that_it_states()
    {
        SeverityFit fit = Estimator.Fit(Draws(new GpdDistribution(100, 200, 0.6), 300, seed: 1), 100);

        LawChecks.SamplersFollowTheCdf(fit.Model);
        LawChecks.QuantilesRoundTrip(fit.Model, 1e-6, 1e-6);
        fit.Model.InverseCumulativeDistribution(0).Should().BeGreaterThanOrEqualTo(100);
        Math.Log(fit.Model.InverseSurvival(1 / 30_000.0) / fit.Model.InverseSurvival(1 / 300.0), 100)
            .Should().BeRelativelyClose(fit.Averaging!.Heaviness, 0.01);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.6)]
    [InlineData(1.2)]
    public void Many_losses_overrule_the_prior(double shape)
    {
        var pareto = new GpdDistribution(1, shape, shape);
        SeverityFit fit = Estimator.Fit(Ideal(pareto, 20_000), 1);

        fit.Averaging!.Heaviness.Should().BeRelativelyClose(shape, 0.15);
        fit.Warnings.Select(warning => warning.Code).Should().Equal(shape > 1 ? [WarningCodes.InfiniteMean] : []);
    }

    [Fact]
    public void The_body_keeps_its_atoms_and_its_mean()
    {
        double[] tail = Ideal(new GpdDistribution(400, 100, 0), 5000);
        double[] losses = [.. Enumerable.Repeat(5.0, 9000), .. Enumerable.Repeat(300.0, 6000), .. tail];
        IDistribution model = Estimator.Fit(losses).Model;

        model.InverseCumulativeDistribution(0.2).Should().BeRelativelyClose(5, 1e-4);
        model.InverseCumulativeDistribution(0.6).Should().BeRelativelyClose(300, 1e-4);
        model.Mean.Should().BeRelativelyClose(losses.Average(), 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Losses_far_above_the_rest_are_not_outvoted(int count)
    {
        IEnumerable<double> outliers = Enumerable.Range(1, count).Select(i => 1e6 * i);
        Deciding([.. Ideal(new LogNormalDistribution(3, 1), 300), .. outliers]).Should().BeGreaterThan(1e6 * count);
    }

    [Fact]
    public void A_few_round_amounts_at_the_top_are_not_taken_for_a_limit()
    {
        double[] losses = Ideal(new GpdDistribution(1, 0.7, 0.7), 100);
        Deciding([.. losses.Select(loss => Math.Min(loss, losses[^4]))]).Should().BeGreaterThan(5 * losses[^4]);
    }

    [Fact]
    public void A_few_tiny_losses_do_not_widen_the_band()
    {
        double[] losses = [1e-5, 1e-3, .. Ideal(new LogNormalDistribution(0, 1), 2000)];
        SeverityBand band = Estimator.Fit(losses).Averaging!.Band;

        // The median of n standard normals has deviation √(π/2n).
        double expected = 2 * 1.645 * Math.Sqrt(Math.PI / 4000);
        Math.Log(band.Upper.InverseSurvival(0.5) / band.Lower.InverseSurvival(0.5))
            .Should().BeRelativelyClose(expected, 0.25);
    }

    [Theory]
    [InlineData(new[] { 7.0 }, WarningCodes.SmallSample)]
    [InlineData(new[] { 7.0, 30, 9 }, WarningCodes.MostlyPrior)]
    [InlineData(new[] { 7.0, 7, 7, 7 }, WarningCodes.EqualLosses)]
    [InlineData(new[] { 1e-5, 1, 1e5, 1e10, 1e15 }, WarningCodes.ImplausibleRange)]
    [InlineData(new[] { 1e-100, 1e100 }, WarningCodes.ImplausibleRange)]
    public void Doubtful_losses_give_a_flagged_fit(double[] losses, string code)
    {
        SeverityFit fit = Estimator.Fit(losses);

        fit.Warnings.Should().Contain(warning => warning.Code == code);
        fit.Model.InverseSurvival(0.001).Should().BeInRange(losses.Max(), 1e300);
    }

    [Theory]
    [InlineData(new double[0], "*is empty*")]
    [InlineData(new[] { 20, double.NaN }, "*finite*")]
    [InlineData(new[] { 20.0, 0 }, "*positive*")]
    [InlineData(new[] { 20.0, 9 }, "*below the collection threshold*")]
    [InlineData(new[] { 20.0, 1e200 }, "*1e100*")]
    public void Unusable_losses_are_refused(double[] losses, string message) =>
        FluentActions.Invoking(() => Estimator.Fit(losses, 10))
            .Should().Throw<ArgumentException>().WithMessage(message);

    [Fact]
    public void Every_allowed_prior_gives_a_fit() =>
        Gen.Select(Samples, Either(0.02, 3), Either(0.01, 1), Either(0.05, 1)).ForAll(input =>
        {
            (double[] losses, double heaviness, double doubt, double spread) = input;
            var prior = new TailPrior { Heaviness = heaviness, Uncertainty = doubt, Spread = spread };
            SeverityAveraging averaging = new AveragedSeverity { Prior = prior }.Fit(losses, losses.Min()).Averaging!;
            averaging.Heaviness.Should().BeInRange(0.001, 10);
            averaging.PriorShare.Should().BeInRange(0, 1);
        }, cases: 60);

    private static Gen<double> Either(double one, double other) => Gen.Bool.Select(first => first ? one : other);

    /// <summary>The loss that decides a 99.9% VaR, if these are ten years' losses.</summary>
    private static double Deciding(double[] losses) =>
        Estimator.Fit(losses).Model.InverseSurvival(0.01 / losses.Length);
}
