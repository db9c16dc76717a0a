using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

/// <summary>The forecast, and the drifting level behind it, on banks that change.</summary>
public class ForecastTests
{
    private static readonly LogNormalDistribution Amounts = new(10, 1.2);

    [Fact]
    public void Without_any_doubt_the_forecast_is_the_joint_total()
    {
        CellSettings cell = Given(new PoissonFrequency(1000), new GammaDistribution(1, 1));

        Known(cell).Run([]).Forecast.ValueAtRisk(0.999).Should().BeRelativelyClose(1142.4572, 1e-4);
    }

    // A Poisson count whose rate is Gamma(n)/years is negative binomial, with size n.
    [Fact]
    public void The_doubt_about_a_rate_makes_the_counts_negative_binomial()
    {
        var unit = new FixedSeverity(new EmpiricalDistribution([1]));
        CapitalModel model =
            Bare with { Window = ObservationWindow.CalendarYears(2015, 2024), Defaults = new() { Severity = unit } };
        var counts = new NegativeBinomialFrequency(4, 40);

        model.Run(Events("A", [.. Enumerable.Repeat(1.0, 40)])).Forecast.Survival(10.5)
            .Should().BeRelativelyClose(1 - Enumerable.Range(0, 11).Sum(count => counts.Probability(count)), 1e-4);
    }

    // Refitted to n exponential losses, the mean is Gamma(n, 1/n), so the mean survival is 2(nx)^(n/2)·K_n(2√(nx))/Γ(n).
    [Fact]
    public void A_bootstrapped_forecast_is_the_mean_survival_of_the_refits()
    {
        double[] losses = Quantiles(new GammaDistribution(1, 1), 30);
        CapitalModel model = Bare with { Defaults = new() { Severity = new ParametricSeverity(SeverityFamily.Exponential) } };
        IDistribution predictive = model.Run(Events("A", losses)).Bank.Forecast.Cells[0].Model.Severity;
        double bessel = MathNet.Numerics.SpecialFunctions.BesselK(30, 2 * Math.Sqrt(30 * 4));
        double expected = 2 * Math.Pow(30 * 4, 15) * bessel / MathNet.Numerics.SpecialFunctions.Gamma(30);

        // 100 refits leave a standard error of 7%.
        predictive.Survival(4 * losses.Average()).Should().BeRelativelyClose(expected, 0.2);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(300)]
    [Trait("Category", "Kernel")]
    public void The_averaged_forecast_is_the_mean_survival_of_the_posterior_draws(int count)
    {
        var cell = new CellLikelihood(AveragedSeverity.Recommended, Quantiles(new GpdDistribution(1, 2, 0.6), count), 1);
        double[] prior = [.. HeavinessGrid.Logs.Select(log => Math.Exp(-8 * Math.Pow(log + 0.5, 2)))];
        double[] amounts = [20 * Math.Pow(count, 0.6), 100 * Math.Pow(count, 0.6)];
        var random = new Random(1);
        IDistribution[] draws =
            [.. Enumerable.Range(0, 20_000).Select(_ => SeverityDraws.One(random, cell, prior, modelError: 0))];

        cell.MeanSurvival(prior, amounts).Should().Equal(
            amounts.Select(amount => draws.Average(draw => draw.Survival(amount))),
            (exact, simulated) => Math.Abs((exact / simulated) - 1) < 0.06);
    }

    [Fact]
    public void The_forecast_does_not_depend_on_the_replicates_the_threads_or_the_unit()
    {
        LossEvent[] events = [.. Yearly("A", [.. Enumerable.Repeat(20, 10)]), .. Yearly("B", [.. Enumerable.Repeat(3, 10)])];
        double Forecast(CapitalModel model, double unit = 1) =>
            model.Run(events.Select(loss => loss with { Amount = unit * loss.Amount })).Forecast.ValueAtRisk(0.999) / unit;
        double plain = Forecast(BareRecommended);

        Forecast(BareRecommended with { Replicates = 20, Execution = new() { MaxDegreeOfParallelism = 1 } }).Should().Be(plain);
        Forecast(BareRecommended, unit: 1e-6).Should().BeRelativelyClose(plain, 1e-3);
    }

    [Theory]
    [InlineData(new[] { 200, 200, 200, 200, 200, 200, 200, 200, 200, 200 }, 190, 215)]
    [InlineData(new[] { 100, 115, 132, 152, 175, 201, 231, 266, 306, 352 }, 370, 440)]
    // A merger that triples the bank, three years ago and last year.
    [InlineData(new[] { 100, 100, 100, 100, 100, 100, 100, 300, 300, 300 }, 280, 380)]
    [InlineData(new[] { 100, 100, 100, 100, 100, 100, 100, 100, 100, 300 }, 200, 380)]
    // A last year that is not fully booked, and three years in all.
    [InlineData(new[] { 200, 200, 200, 200, 200, 200, 200, 200, 200, 60 }, 170, 220)]
    [InlineData(new[] { 50, 50, 50 }, 45, 62)]
    public void The_level_is_where_a_reader_of_the_counts_would_put_it(int[] counts, double least, double most)
    {
        new DriftingFrequency().Fit(counts).Model.Mean.Should().BeInRange(least, most);
        BareRecommended.Run(Yearly("A", counts)).Cells[0].Frequency.Model.Mean.Should().BeInRange(least, most);
    }

    [Theory]
    [InlineData(new[] { 200, 200, 200, 200, 200, 200, 200, 200, 200, 60 }, WarningCodes.ThinLastYear)]
    [InlineData(new[] { 200, 200, 200, 200, 200, 200, 40, 30, 35, 30 }, WarningCodes.TrendFollowed)]
    public void A_fall_is_questioned(int[] counts, string code) =>
        new DriftingFrequency().Fit(counts).Warnings.Should()
            .Contain(each => each.Code == code && each.Weight == WarningWeight.Caution);

    [Fact]
    public void A_part_year_counts_by_its_length() =>
        new DriftingFrequency().Fit([400, 400, 400, 100], [1, 1, 1, 0.25]).Model.Mean.Should().BeRelativelyClose(400, 0.05);

    [Fact]
    public void Thin_cells_learn_from_each_other_that_their_bank_grows()
    {
        var random = new Random(1);
        int[] Counts() =>
            [.. Enumerable.Range(0, 10).Select(year => (int)new PoissonFrequency(Math.Pow(1.15, year)).Sample(random))];
        LossEvent[] events = [.. Enumerable.Range(0, 40).SelectMany(cell => Yearly($"C{cell}", Counts(), seed: cell))];

        (BareRecommended with { CopulaYears = 1000 }).Run(events).Cells.Average(cell => cell.Frequency.Model.Mean)
            .Should().BeRelativelyClose(Math.Pow(1.15, 10), 0.15);
    }

    [Fact]
    public void Round_provisions_change_little()
    {
        LossEvent[] events = Events("A", Quantiles(new LogNormalDistribution(11, 2), 400));
        static double OneDigit(double amount) => double.Parse($"{amount:0e0}", System.Globalization.CultureInfo.InvariantCulture);
        CapitalResult exact = BareRecommended.Run(events);
        CapitalResult round = BareRecommended.Run(events.Select(loss => loss with { Amount = OneDigit(loss.Amount) }));

        round.Capital.Should().BeRelativelyClose(exact.Capital, 0.25);

        // A typical year hardly feels the doubt in the tail, so the forecast must keep the heaps of equal losses as the fit has
        // them.
        round.Forecast.ValueAtRisk(0.5).Should().BeRelativelyClose(round.AnnualLoss.ValueAtRisk(0.5), 0.02);
    }

    [Fact]
    public void The_backtest_rejects_a_model_whose_years_all_turn_out_lower()
    {
        LossEvent[] events = Yearly("A", [300, 300, 300, 300, 300, 150, 150, 150, 150, 150]);
        CapitalBacktestResult result = new CapitalBacktest().Run(Bare, events);

        result.Bank.TotalTests.LowerTailPValue.Should().BeLessThan(0.001);
        result.Forecast.Periods.Should().HaveCount(5).And.OnlyContain(period => period.TotalPercentile < 0.05);
        result.Warnings.Should().Contain(each => each.Code == WarningCodes.BacktestRejected && each.Message.Contains("lower"));
    }

    /// <summary>
    /// So many losses in each year up to 2024. Every year has the same spread of amounts, unless a seed draws them.
    /// </summary>
    private static LossEvent[] Yearly(string cell, int[] counts, int? seed = null)
    {
        var random = new Random(seed ?? 0);
        return
        [
            .. from year in counts.Index()
               from amount in Quantiles(Amounts, year.Item)
               let date = new DateOnly(2025 - counts.Length + year.Index, 1, 1).AddDays(random.Next(365))
               select new LossEvent(date, cell, seed is null ? amount : Amounts.Sample(random)),
        ];
    }
}
