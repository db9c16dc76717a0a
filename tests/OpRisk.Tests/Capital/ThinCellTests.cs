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

    // The moments are scipy's, of a standard normal value above −0.5, and above 1.
    [Theory]
    [InlineData(2 * (0.5 + 0.5091604338370), 2 * 0.6972628168032, 1, 2)]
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
        Bare.Run(events).Cell("B").Severity.Parameter("Sigma").Value
            .Should().BeRelativelyClose(Math.Sqrt((32 + 10) / 11.0), 1e-3);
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
    public void Capital_far_beyond_the_data_is_the_first_warning(double shape, bool far)
    {
        LossEvent[] events =
        [
            .. Events("A", Quantiles(new LogNormalDistribution(3, 0.5), 40)),
            .. Events("B", Quantiles(new GpdDistribution(1, shape, shape), 1000)),
        ];
        CapitalResult result = Recorded.Run(events);
        result.Warnings.Count(warning => warning.Code == WarningCodes.FarBeyondData).Should().Be(far ? 1 : 0);
        (result.Warnings[0] is { Code: WarningCodes.FarBeyondData, Cell: "B" }).Should().Be(far);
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
}
