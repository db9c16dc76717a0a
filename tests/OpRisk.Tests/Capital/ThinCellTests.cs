using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class ThinCellTests
{
    private static readonly CapitalModel Recorded = Bare with
    {
        Window = ObservationWindow.CalendarYears(2015, 2024),
        Defaults = new() { CollectionThreshold = 1 },
    };

    // The moments are scipy's, of a standard normal value above −0.5, −2 and 1.
    [Theory]
    [InlineData(2 * (0.5 + 0.5091604338370), 2 * 0.6972628168032, 1, 2)]
    [InlineData(2 * (2 + 0.0552478626790), 2 * 0.9415157716743, 4, 2)]
    [InlineData(0.7, 2 * 0.4462036144748, -2, 2)]
    public void The_law_has_the_moments_of_the_recorded_losses(double mean, double deviation, double mu, double sigma)
    {
        double gap = deviation / Math.Sqrt(2);
        SeverityFit fit = Recorded.Run(Events("A", Math.Exp(mean - gap), Math.Exp(mean + gap))).Cells[0].Severity;
        fit.Parameters.Select(parameter => parameter.Value).Should().Equal([mu, sigma], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Two_losses_far_apart_borrow_most_of_their_spread()
    {
        LossEvent[] events = [.. Events("A", Quantiles(new LogNormalDistribution(0, 1), 20_000)), .. Events("B", 1, Math.Exp(8))];

        // The bank's variance is (30·1 + 1·32)/31, and neither a mass of equal fees nor more losses of A would move it.
        Bare.Run([.. events, .. Events("Fees", [.. Enumerable.Repeat(9.0, 50_000)])]).Cell("B").Severity.Parameter("Sigma").Value
            .Should().BeRelativelyClose(Math.Sqrt((32 + (10 * 2)) / 11.0), 1e-3);
    }

    [Fact]
    public void A_lognormal_fit_that_runs_to_its_limit_is_not_used()
    {
        CellCapital cell = Recorded.Run(Events("A", Quantiles(new GpdDistribution(1, 0.5, 1.2), 60))).Cells[0];
        cell.Severity.Method.Should().Be("lognormal with pooled spread");
        cell.ExpectedLoss.Should().BeLessThan(cell.ValueAtRisk);
    }

    // Of 1,000 Pareto quantiles the largest is 2000^ξ, and the loss that decides VaR is 100,000^ξ: the ratio is 50^ξ.
    [Theory]
    [InlineData(1.0, false)]
    [InlineData(1.4, true)]
    public void Capital_far_beyond_the_data_is_the_first_caution(double shape, bool far)
    {
        LossEvent[] events =
        [
            .. Events("A", Quantiles(new LogNormalDistribution(3, 0.5), 40)),
            .. Events("B", Quantiles(new GpdDistribution(1, shape, shape), 1000)),
        ];
        CapitalResult result = Recorded.Run(events);
        result.Warnings.Count(warning => warning.Code == WarningCodes.FarBeyondData).Should().Be(far ? 1 : 0);
        ModelWarning? first = result.Warnings.FirstOrDefault(warning => warning.Weight == WarningWeight.Caution);
        (first is { Code: WarningCodes.FarBeyondData, Cell: "B" }).Should().Be(far);
    }

    [Fact]
    public void Uncertain_cells_do_not_take_away_what_a_steady_one_is_sure_of()
    {
        var random = new Random(1);
        var heavy = new LogNormalDistribution(2, 2);
        LossEvent[] events =
        [
            .. Events("Steady", Quantiles(new GammaDistribution(4, 1), 20_000)),
            .. Enumerable.Range(0, 12).SelectMany(
                i => Events($"Thin {i}", [.. Enumerable.Range(0, 30 + i).Select(_ => heavy.Sample(random))])),
        ];
        CapitalResult result = (Bare with { Replicates = 40, CopulaYears = 10_000 }).Run(events);

        ConfidenceInterval[] cells = [.. result.Cells.Select(cell => cell.ValueAtRiskInterval!.Value)];
        result.CapitalInterval!.Value.Lower.Should().BeInRange(cells.Sum(cell => cell.Lower) * (1 - 1e-12), result.Capital);
        foreach (TotalCapital total in Enum.GetValues<TotalBasis>().Select(result.Totals.On))
        {
            total.ValueAtRiskInterval!.Value.Lower.Should().BeGreaterThanOrEqualTo(cells.Max(cell => cell.Lower));
            total.ValueAtRiskInterval.Value.Upper.Should().BeGreaterThanOrEqualTo(cells.Max(cell => cell.Upper));
        }
    }

    [Fact]
    public void A_scenario_under_a_collection_threshold_says_what_that_does()
    {
        CellSettings scenario = Given(new PoissonFrequency(10), new LogNormalDistribution(8, 2));
        Known(scenario).Run([]).Warnings.Should().BeEmpty();
        Known(scenario with { CollectionThreshold = 10_000 }).Run([]).Warnings.Codes()
            .Should().Equal(WarningCodes.TruncatedScenario);
    }

    [Theory]
    [InlineData(29, "lognormal with pooled spread")]
    [InlineData(30, "lognormal")]
    public void Thirty_losses_are_enough_for_a_fit_of_their_own(int count, string method) =>
        Recorded.Run(Events("A", Quantiles(new LogNormalDistribution(5, 1), count))).Cells[0].Severity.Method.Should().Be(method);

    [Theory]
    [InlineData(1, "lognormal")]
    [InlineData(5, "lognormal with pooled spread")]
    public void A_fit_that_puts_nearly_all_losses_below_the_threshold_is_not_used(double deviations, string method)
    {
        double[] losses = Quantiles(new TruncatedDistribution(new LogNormalDistribution(-deviations, 1), 1), 124);
        Recorded.Run(Events("A", losses)).Cells[0].Severity.Method.Should().Be(method);
    }

    [Fact]
    public void An_expected_loss_above_VaR_is_flagged_even_when_VaR_is_near_the_data()
    {
        CellSettings cell = new() { Severity = new ParametricSeverity(SeverityFamily.LogNormal) };
        CapitalResult result =
            (Bare with { Defaults = cell }).Run(Events("A", [.. Quantiles(new LogNormalDistribution(0, 9), 200), 1e19]));
        result.Warnings.First(warning => warning.Weight == WarningWeight.Caution).Message
            .Should().StartWith("The expected loss exceeds VaR");
    }

    [Theory]
    [InlineData(-0.2, null, true)]
    [InlineData(-0.2, 2.0, false)]
    [InlineData(0.2, null, false)]
    public void A_tail_with_an_end_is_flagged_unless_a_cap_comes_first(double shape, double? cap, bool flagged) =>
        (Bare with { Defaults = new() { LossCap = cap } }).Run(Events("A", Quantiles(new GpdDistribution(0, 1, shape), 2000)))
            .Warnings.Codes().Contains(WarningCodes.BoundedTail).Should().Be(flagged);

    [Fact]
    public void A_cell_that_began_late_is_questioned()
    {
        LossEvent[] steady = Events("A", Quantiles(new LogNormalDistribution(5, 1), 1000));
        Recorded.Run([.. steady, .. steady.Where(loss => loss.Date.Year >= 2023).Select(loss => loss with { Cell = "Late" })]).Warnings
            .Should().ContainSingle(warning => warning.Code == WarningCodes.DoubtfulWindow).Which.Cell.Should().Be("Late");
    }
}
