using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.AveragedSeverityTests;

namespace OpRisk.Tests.Capital;

public class SeverityPoolTests
{
    private static readonly CellLikelihood Thin = Pareto(0.6, 10);

    [Fact]
    public void A_thin_cell_follows_its_neighbours()
    {
        SeverityAveraging alone = Account([Thin]);
        SeverityAveraging amongHeavy = Account([Thin, .. Enumerable.Repeat(Pareto(1.1, 1000), 8)]);

        Account([Thin, .. Enumerable.Repeat(Pareto(0.3, 1000), 8)]).Heaviness
            .Should().BeLessThan(0.7 * alone.Heaviness);
        amongHeavy.Heaviness.Should().BeGreaterThan(1.3 * alone.Heaviness);
        amongHeavy.OtherCellsShare.Should().BeGreaterThan(amongHeavy.PriorShare);
        (amongHeavy.OwnDataShare + amongHeavy.PriorShare + amongHeavy.OtherCellsShare)
            .Should().BeApproximately(1, 1e-12);
    }

    [Fact]
    public void A_cell_that_stays_out_or_is_doubtful_informs_no_other()
    {
        CellLikelihood apart = Pareto(1.1, 1000, new() { LearnFromOtherCells = false });
        CellLikelihood fees = new(new(), [.. Enumerable.Repeat(25.0, 500)], 0);

        Account([Thin, apart, fees]).Heaviness.Should().Be(Account([Thin]).Heaviness);
        Account([apart, Thin]).Heaviness.Should().Be(Account([Pareto(1.1, 1000)]).Heaviness);
        new SeverityPool([fees, Pareto(1.1, 1000)]).Fit(0).Model.InverseSurvival(1e-5).Should().BeInRange(25, 27);
    }

    [Fact]
    public void Reweighting_equals_starting_again()
    {
        var pool = new SeverityPool([Thin, Pareto(0.4, 200)]);
        var heavier = new AveragedSeverity { Prior = new TailPrior().Heavier() };

        pool.WithPrior(prior => prior.Heavier()).Fit(0).Averaging!.Heaviness
            .Should().Be(Account([Pareto(0.6, 10, heavier), Pareto(0.4, 200, heavier)]).Heaviness);
        pool.With(1, Pareto(0.9, 50)).Fit(0).Averaging!.Heaviness
            .Should().Be(Account([Thin, Pareto(0.9, 50)]).Heaviness);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void The_share_of_the_prior_is_the_response_to_a_heavier_one(int neighbours)
    {
        var pool = new SeverityPool([Pareto(0.6, 100), .. Enumerable.Repeat(Pareto(0.7, 500), neighbours)]);
        SeverityAveraging before = pool.Fit(0).Averaging!;
        SeverityAveraging after =
            pool.WithPrior(prior => prior with { Heaviness = 1.02 * prior.Heaviness }).Fit(0).Averaging!;

        Math.Log(after.Heaviness / before.Heaviness, 1.02).Should().BeApproximately(before.PriorShare, 0.06);
    }

    [Fact]
    public void The_means_of_the_draws_vary_as_the_sample_mean_does()
    {
        // The mean of n unit exponentials has deviation 1/√n.
        var pool = new SeverityPool([new(new(), Ideal(new GammaDistribution(1, 1), 40_000), 0)]);
        var random = new Random(1);
        double[] means = [.. Enumerable.Range(0, 1000).Select(_ => pool.StartDraw(random)(0, random).Mean)];

        means.Average().Should().BeApproximately(1, 0.002);
        MathNet.Numerics.Statistics.Statistics.StandardDeviation(means).Should().BeRelativelyClose(0.005, 0.15);
    }

    [Theory]
    [InlineData(1, 0.07)]
    [InlineData(-1, -0.3)]
    public void The_model_error_lightens_a_far_tail_more_than_it_steepens_it(double error, double logRatio)
    {
        CellLikelihood cell = Pareto(0.6, 100);
        var prior = BankPrior.Of(cell.Revision.Hierarchy, new());
        double FarSlope(double modelError) =>
            SeverityDraws.One(new Random(1), cell, prior.Given(prior.Hierarchy.States / 2), modelError).TailShape;

        Math.Log(FarSlope(error) / FarSlope(0)).Should().BeApproximately(logRatio, 1e-9);
    }

    [Fact]
    public void Redrawing_the_body_leaves_its_hazard_unbiased()
    {
        // Of the 120 losses, 75 exceed 1.
        double[] losses = [.. Ideal(new LogNormalDistribution(0, 0.3), 90), .. Ideal(new GpdDistribution(1000, 500, 0.5), 30)];
        var pool = new SeverityPool([new(new(), losses, 0)]);
        var random = new Random(1);
        double hazard = Enumerable.Range(0, 2000).Average(_ => -Math.Log(pool.StartDraw(random)(0, random).Survival(1)));

        hazard.Should().BeRelativelyClose(Math.Log(120 / 75.0), 0.02);
    }

    private static CellLikelihood Pareto(double shape, int count, AveragedSeverity? estimator = null) =>
        new(estimator ?? new(), Ideal(new GpdDistribution(1, shape, shape), count), 1);

    private static SeverityAveraging Account(CellLikelihood[] cells) => new SeverityPool(cells).Fit(0).Averaging!;
}
