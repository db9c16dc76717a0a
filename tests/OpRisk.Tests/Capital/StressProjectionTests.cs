using MathNet.Numerics;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Tests.Capital;

public class StressProjectionTests
{
    private static readonly GammaDistribution Exponential = new(1, 10);

    // A quarter's count is 3 × 2^storms.
    private static readonly CountRegressionFit Storms =
        new CountRegression { IncludeTime = false }.Fit([3, 6, 3, 12, 6], Quarters(0, 1, 0, 2, 1));

    [Fact]
    public void Each_period_and_the_total_match_the_closed_form_for_exponential_losses()
    {
        StressResult result = new StressProjection().Run(
            new StressCell("A", Storms, Quarters(1, 2, 3), Exponential), new StressCell(
                "B", Storms, Quarters(0, 0, 1), Exponential));

        Check(result.Cells["A"], 6, 12, 24);
        Check(result.Cells["B"], 3, 3, 6);
        Check(result.Bank, 9, 15, 30);
        result.Warnings.Select(warning => (warning.Code, warning.Cell))
            .Should().Equal((WarningCodes.CovariateOutOfRange, "A"));

        void Check(ProjectedPath path, params double[] means)
        {
            foreach ((ProjectedLoss loss, double mean) in path.Periods.Append(
                path.Total).Zip(means.Append(means.Sum())))
            {
                loss.ExpectedEvents.Should().BeRelativelyClose(mean, 1e-9);
                loss.ExpectedLoss.Should().BeRelativelyClose(10 * mean, 1e-9);
                foreach ((double level, double quantile) in result.Levels.Zip(loss.Quantiles))
                    PoissonExponentialCdf(mean, quantile / 10).Should().BeApproximately(level, 2e-5);
            }
        }
    }

    [Fact]
    public void Overdispersion_is_the_same_however_the_path_is_cut()
    {
        CountRegressionFit yearly = new CountRegression { Family = CountFamily.NegativeBinomial, IncludeTime = false }
            .Fit([20, 45, 12, 60, 33], CountPeriods.Of(5, CalendarPeriod.Year));
        double Quantile(CountPeriods path) =>
            new StressProjection().Run(new StressCell("A", yearly, path, Exponential)).Bank.Total.Quantiles[^1];

        double expected = new FftAggregator().Aggregate(new NegativeBinomialFrequency(34, yearly.Size), Exponential)
            .ValueAtRisk(0.99);
        Quantile(CountPeriods.Of(1, CalendarPeriod.Year)).Should().BeRelativelyClose(expected, 1e-6);
        Quantile(CountPeriods.Of(4, CalendarPeriod.Quarter)).Should().BeRelativelyClose(expected, 1e-6);
    }

    [Fact]
    public void A_quarter_of_overdispersed_years_has_a_quarter_of_their_mean_and_size()
    {
        CountRegressionFit yearly = new CountRegression { Family = CountFamily.NegativeBinomial, IncludeTime = false }
            .Fit([20, 45, 12, 60, 33], CountPeriods.Of(5, CalendarPeriod.Year));
        var cell = new StressCell("A", yearly, CountPeriods.Of(4, CalendarPeriod.Quarter), Exponential);
        double quantile = new StressProjection { Levels = [0.99] }.Run(cell).Bank.Periods[0].Quantiles[0];

        var counts = new MathNet.Numerics.Distributions.NegativeBinomial(yearly.Size / 4, yearly.Size / (yearly.Size + 34));
        Enumerable.Range(1, 300).Sum(n => counts.Probability(n) * SpecialFunctions.GammaUpperRegularized(n, quantile / 10))
            .Should().BeApproximately(0.01, 2e-5);
    }

    // The nine negative binomial counts were convolved; given n losses, the total is Gamma(n, 1000).
    [Fact]
    public void A_path_with_one_crisis_has_the_tail_of_the_exact_sum()
    {
        CountRegressionFit fit = new CountRegression { Family = CountFamily.NegativeBinomial, IncludeTime = false }
            .Fit([4, 15, 7, 22, 3, 10, 12, 6, 160, 35, 9, 14], Quarters(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0));
        StressResult result = new StressProjection { Levels = [0.99, 0.999] }.Run(
            new StressCell("A", fit, Quarters(0, 0, 0, 1, 0, 0, 0, 0, 0), new GammaDistribution(1, 1000)),
            new StressCell("Trifles", fit, Quarters(new double[9]), new GammaDistribution(1, 1e-6)));

        foreach (ProjectedLoss total in (ProjectedLoss[])[result.Cells["A"].Total, result.Bank.Total])
        {
            total.Quantiles[0].Should().BeRelativelyClose(344_910, 2e-5);
            total.Quantiles[1].Should().BeRelativelyClose(426_532, 2e-5);
        }
    }

    [Fact]
    public void Cells_that_do_not_agree_are_named()
    {
        var first = new StressCell("A", Storms, Quarters(1, 2), Exponential);
        Refused("*Two cells*'A'*", first, first);
        Refused("*'A' and 'B'*different periods*", first, new("B", Storms, Quarters(1), Exponential));
        Refused("*'B'*'storms'*", first, new("B", Storms, CountPeriods.Of(2, CalendarPeriod.Quarter), Exponential));

        static void Refused(string message, params StressCell[] cells) =>
            new StressProjection().Invoking(each => each.Run(cells))
                .Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static CountPeriods Quarters(params double[] storms) =>
        CountPeriods.Of(storms.Length, CalendarPeriod.Quarter) with { Covariates = [new("storms", storms)] };

    private static double PoissonExponentialCdf(double mean, double x) =>
        Math.Exp(-mean) + Enumerable.Range(1, 300).Sum(
        count =>
            MathNet.Numerics.Distributions.Poisson.PMF(mean, count) * SpecialFunctions.GammaLowerRegularized(count, x));
}
