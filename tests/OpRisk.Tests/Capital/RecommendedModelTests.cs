using CsCheck;
using MathNet.Numerics.Distributions;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class RecommendedModelTests
{
    private static readonly CapitalModel Model = BareRecommended;

    private static readonly LossEvent[] Bank =
    [
        .. Events("Large", Quantiles(new GpdDistribution(10, 10, 0.8), 900)),
        .. Events("Middling", Quantiles(new LogNormalDistribution(4, 1.5), 80)),
        .. Events("Thin", 15, 40, 90),
    ];

    [Fact]
    public void The_order_of_the_events_and_the_number_of_threads_change_nothing()
    {
        CapitalModel full = CapitalModel.Recommended with { Replicates = 30, CopulaYears = 20_000, Basis = TotalBasis.Copula };
        CapitalResult first = (full with { Execution = new() { MaxDegreeOfParallelism = 1 } }).Run(Bank);
        CapitalResult second = (full with { Execution = new() { MaxDegreeOfParallelism = 3 } }).Run(Bank.Reverse());
        (second.Capital, second.CapitalInterval, second.ByPrior)
            .Should().Be((first.Capital, first.CapitalInterval, first.ByPrior));
        second.Cells.Select(cell => cell.Averaging).Should().BeEquivalentTo(first.Cells.Select(cell => cell.Averaging));
        second.WithoutLargestLosses.Should().Equal(first.WithoutLargestLosses);
    }

    [Fact]
    public void A_change_of_unit_changes_only_the_unit()
    {
        CapitalModel model = Model with { Replicates = 20 };
        CapitalResult plain = model.Run(Bank);
        Property.LogUniform(1e-9, 1e12).ForAll(
            unit =>
            {
                CapitalResult scaled = model.Run(Bank.Select(loss => loss with { Amount = unit * loss.Amount }));
                scaled.Capital.Should().BeRelativelyClose(unit * plain.Capital, 1e-6);
                scaled.CapitalInterval!.Value.Upper.Should().BeRelativelyClose(unit * plain.CapitalInterval!.Value.Upper, 1e-5);
            },
            cases: 5);
    }

    [Fact]
    public void A_change_of_one_percent_to_one_loss_moves_capital_by_less()
    {
        double capital = Model.Run(Bank).Capital;
        Gen.OneOf(Gen.Int[0, 20], Gen.Int[900, 982]).ForAll(
            index =>
            {
                LossEvent[] moved = [.. Bank];
                moved[index] = moved[index] with { Amount = 1.01 * moved[index].Amount };
                Model.Run(moved).Capital.Should().BeRelativelyClose(capital, 0.01);
            },
            cases: 25);
    }

    [Fact]
    public void A_cell_that_does_not_learn_has_its_own_fit_and_one_that_does_leans_to_the_others()
    {
        CellSettings alone = Model.Defaults with { Severity = new AveragedSeverity { LearnFromOtherCells = false } };
        CapitalResult apart = (Model with { Cells = new Dictionary<string, CellSettings> { ["Thin"] = alone } }).Run(Bank);
        CellCapital pooled = Model.Run(Bank).Cell("Thin");

        apart.Cell("Thin").Severity.Model.InverseSurvival(1e-3)
            .Should().Be(new AveragedSeverity().Fit([15, 40, 90]).Model.InverseSurvival(1e-3));
        apart.Cell("Thin").Averaging!.OtherCellsShare.Should().Be(0);
        pooled.Averaging!.OtherCellsShare.Should().BeGreaterThan(0.1);
    }

    [Fact]
    public void Each_sensitivity_equals_the_run_that_it_stands_for()
    {
        CapitalModel model = Model with { IncludeSensitivity = true, Window = ObservationWindow.CalendarYears(2015, 2024) };
        CapitalResult result = model.Run(Bank);
        double CapitalUnder(TailPrior prior) =>
            (model with { Defaults = model.Defaults with { Severity = AveragedSeverity.Recommended with { Prior = prior } } })
                .Run(Bank).Capital;

        result.ByPrior!.Lighter.Should().BeRelativelyClose(CapitalUnder(AveragedSeverity.Recommended.Prior.Lighter()), 2e-4)
            .And.BeLessThan(result.Capital);
        result.ByPrior.Heavier.Should().BeRelativelyClose(CapitalUnder(AveragedSeverity.Recommended.Prior.Heavier()), 2e-4)
            .And.BeGreaterThan(result.Capital);
        result.Cells.Sum(cell => cell.Averaging!.ByPrior!.Heavier).Should().BeRelativelyClose(result.ByPrior.Heavier, 1e-12);
        result.WithoutLargestLosses[1].ValueAtRisk
            .Should().BeRelativelyClose(model.Run(Bank.OrderBy(loss => loss.Amount).SkipLast(2)).Capital, 2e-4);
        result.Cell("Thin").WithoutLargestLosses[^1].ValueAtRisk.Should().Be(0);

        CellCapital cell = result.Cell("Middling");
        cell.Averaging!.Candidates.Sum(candidate => candidate.Weight).Should().BeApproximately(1, 1e-12);
        cell.Averaging.Candidates[1].ValueAtRisk!.Value.Should().BeRelativelyClose(
            new FftAggregator().Aggregate(cell.Frequency.Model, cell.Severity.Averaging!.Candidates[1].Model).ValueAtRisk(0.999),
                2e-4);
    }

    [Fact]
    public void The_interval_of_a_cell_of_fixed_fees_is_that_of_its_rate()
    {
        CellSettings counted = Model.Defaults with { Frequency = new PoissonMaximumLikelihood(), LossCap = 1 };
        CapitalModel model = Model with { Replicates = 2000, Defaults = counted };
        CapitalResult result = model.Run(Events("A", Quantiles(new GpdDistribution(100, 100, 0.3), 400)));

        static double Quantile(double rate) => Enumerable.Range(0, 200).First(count => Poisson.CDF(rate, count) >= 0.999);
        result.CapitalInterval!.Value.Lower.Should().BeApproximately(Quantile(Gamma.InvCDF(400.5, 10, 0.05)), 1.1);
        result.CapitalInterval!.Value.Upper.Should().BeApproximately(Quantile(Gamma.InvCDF(400.5, 10, 0.95)), 1.1);
    }

    [Theory]
    [InlineData("2015-01-04", "2024-12-29", "2015-01-01", "2024-12-31")]
    [InlineData("2015-01-04", "2024-06-27", "2015-01-01", "2024-06-30")]
    [InlineData("2015-08-17", "2024-01-09", "2015-08-17", "2024-01-09")]
    public void The_window_follows_the_events(string first, string last, string start, string end)
    {
        static DateOnly Day(string text) => DateOnly.ParseExact(text, "yyyy-MM-dd");
        int days = Day(last).DayNumber - Day(first).DayNumber + 1;
        double[] amounts = Quantiles(new LogNormalDistribution(0, 1), days);
        new Random(1).Shuffle(amounts);
        CapitalResult result = Model.Run(amounts.Select((amount, day) => new LossEvent(Day(first).AddDays(day), "A", amount)));
        result.Window.Should().Be(new ObservationWindow(Day(start), Day(end)));
        ((TrendFit)result.Cells[0].Frequency).ConstantRate.Should().BeRelativelyClose(365.25, 0.01);
    }

    [Fact]
    public void Dates_at_the_ends_of_quarters_stand_for_their_quarters() =>
        Model.WindowOf(
            from quarter in Enumerable.Range(1, 22)
            from i in Enumerable.Range(1, 20)
            select new LossEvent(new DateOnly(2019, 1, 1).AddMonths(3 * quarter).AddDays(-1), "A", i))
            .Should().Be(new ObservationWindow(new(2019, 1, 1), new(2024, 6, 30)));

    [Fact]
    public void Averaged_and_bootstrapped_cells_work_together_with_caps_insurance_and_every_aggregator()
    {
        var cells = new Dictionary<string, CellSettings>
        {
            ["Large"] = Model.Defaults with { LossCap = 1e5, Insurance = new(100, 5000) },
            ["Middling"] = new() { Severity = new ParametricSeverity(SeverityFamily.LogNormal) },
        };
        CapitalModel model = Model with { Cells = cells };
        CapitalResult result = (model with { Replicates = 40 }).Run(Bank);
        result.CapitalInterval!.Value.Lower.Should().BeLessThan(result.Capital);
        result.CapitalInterval!.Value.Upper
            .Should().BeInRange(result.Capital, result.Totals.Comonotonic.ValueAtRiskInterval!.Value.Upper);

        (model with { Aggregator = new PanjerAggregator { Tolerance = 1e-3 } }).Run(Bank).Capital
            .Should().BeRelativelyClose(result.Capital, 2e-3);
        (model with { Aggregator = new SingleLossApproximation() }).Run(Bank).Capital
            .Should().BeRelativelyClose(result.Capital, 0.15);
        (model with { Aggregator = new MonteCarloAggregator { Years = 200_000 } }).Run(Bank)
            .Totals.Comonotonic.Risk.SimulationInterval!.Value.Contains(result.Totals.Comonotonic.ValueAtRisk).Should().BeTrue();
    }

    [Theory]
    [InlineData(new[] { 1000.0 }, WarningCodes.SmallSample)]
    [InlineData(new[] { 35.0, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35, 35 }, WarningCodes.EqualLosses)]
    [InlineData(new[] { 1e-5, 1e-2, 1, 1e3, 1e6, 1e9, 1e12, 1e15 }, WarningCodes.ImplausibleRange)]
    public void Awkward_losses_give_a_flagged_figure(double[] losses, string code)
    {
        CapitalResult result = (CapitalModel.Recommended with { Replicates = 20 }).Run(Events("A", losses));
        result.Capital.Should().BeInRange(losses.Max(), double.MaxValue);
        result.CapitalInterval!.Value.Contains(result.Capital).Should().BeTrue();
        result.Warnings.Codes().Should().Contain(code);
    }
}
