using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

public class CapitalModelTests
{
    private static readonly CapitalModel Quick = new() { Replicates = 20, CopulaYears = 100_000 };
    private static readonly Lazy<CapitalResult> Full = new(() => Quick.Run(Danish));

    [Fact]
    [Trait("Category", "Kernel")]
    public void The_main_job_meets_the_reference()
    {
        JsonNode reference = TestData.Reference("main-job.json");
        CapitalResult result = (Bare with { Defaults = TailFrom(5) }).Run(Danish);

        result.Cells.Should().HaveCount(3);
        foreach ((CellCapital cell, JsonNode? entry) in result.Cells.Zip(reference["cells"]!.AsArray()))
        {
            (cell.Name, cell.Events).Should().Be(((string)entry!["name"]!, (int)entry["events"]!));
            cell.Frequency.Model.Mean.Should().BeRelativelyClose(entry.Number("rate"), 1e-12);
            cell.Severity.Tail!.Fit.Model.Scale.Should().BeRelativelyClose(entry.Number("scale"), 1e-4);
            cell.Severity.Tail.Fit.Model.Shape.Should().BeRelativelyClose(entry.Number("shape"), 1e-4);
            cell.ValueAtRisk.Should().BeRelativelyClose(entry.Number("valueAtRisk"), 1e-4);
            cell.ExpectedShortfall.Should().BeRelativelyClose(entry.Number("expectedShortfall"), 1e-4);
        }

        result.Totals.Comonotonic.ValueAtRisk.Should().BeRelativelyClose(reference["totals"]!.Number("comonotonic"), 1e-4).And.Be(
            result.Capital);
        result.Totals.Independent.ValueAtRisk.Should().BeRelativelyClose(reference["totals"]!.Number("independent"), 1e-4);
        result.Totals.Independent.Diversification!.Value.Should().BeApproximately(1 - (1860.516 / 2491.868), 1e-4);
        result.RiskWeightedAssets.Should().Be(12.5 * result.Capital);
    }

    [Fact]
    public void Neither_threads_nor_the_order_of_events_change_a_bit()
    {
        CapitalResult other = (Quick with { Execution = new() { MaxDegreeOfParallelism = 1 } }).Run(Danish.Reverse());
        Figures(other).Should().Equal(Figures(Full.Value));
        Shapes(other).Should().Equal(Shapes(Full.Value));
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e-150)]
    public void A_change_of_unit_changes_only_the_unit(double unit)
    {
        CapitalResult scaled = Quick.Run(Danish.Select(loss => loss with { Amount = loss.Amount * unit }));
        Figures(scaled).Should().Equal(Figures(Full.Value), (a, b) => Math.Abs((a / unit / b) - 1) < 1e-7);
        Shapes(scaled).Should().Equal(Shapes(Full.Value), (a, b) => Math.Abs((a / b) - 1) < 1e-7);
    }

    [Fact]
    public void One_model_serves_many_threads()
    {
        CapitalModel model = Bare with { CopulaYears = 10_000 };
        ParallelEnumerable.Range(0, 6).Select(_ => model.Run(Danish).Totals.Copula.ValueAtRisk).Distinct()
            .Should().ContainSingle();
    }

    [Fact]
    public void Every_interval_holds_its_estimate()
    {
        CapitalResult result = Full.Value;
        result.CapitalInterval.Should().Be(result.Totals.Comonotonic.ValueAtRiskInterval);
        var pairs = result.Cells.Select(cell => (cell.ValueAtRisk, cell.ValueAtRiskInterval))
            .Concat(Enum.GetValues<TotalBasis>().Select(result.Totals.On).Select(
                total => (total.ValueAtRisk, total.ValueAtRiskInterval)));
        foreach ((double estimate, ConfidenceInterval? interval) in pairs)
        {
            interval!.Value.Lower.Should().BePositive().And.BeLessThan(0.95 * estimate);
            interval.Value.Upper.Should().BeInRange(1.05 * estimate, double.MaxValue);
        }
    }

    // With a known severity of 1, VaR is the Poisson quantile, λ + 3.09√λ + 1.4, and λ has the standard error √(λ/10).
    [Fact]
    public void The_interval_has_the_width_that_theory_gives()
    {
        CapitalModel model =
            Bare with { Replicates = 1000, Defaults = new() { Severity = new FixedSeverity(new GammaDistribution(1e4, 1e-4)) } };
        ConfidenceInterval interval = model.Run(Events("A", [.. Enumerable.Repeat(1.0, 1000)])).CapitalInterval!.Value;
        (interval.Upper - interval.Lower).Should().BeRelativelyClose(2 * 1.645 * Math.Sqrt(10) * (1 + (3.09 / 20)), 0.1);
    }

    [Fact]
    public void Sensitivities_equal_runs_made_for_the_purpose()
    {
        CellCapital building = Full.Value.Cell("Building");
        LossEvent[] events = [.. Danish.Where(loss => loss.Cell == "Building").OrderByDescending(loss => loss.Amount)];

        building.ByThreshold.Should().HaveCount(7);
        foreach (ThresholdCapital point in building.ByThreshold)
            point.ValueAtRisk.Should().BeRelativelyClose(
                (Bare with { Defaults = TailFrom(point.Threshold) }).Run(events).Capital, 1e-4);
        building.WithoutLargestLosses.Select(point => point.Loss).Should().Equal(events[..3]);
        foreach (CapitalWithoutLoss point in building.WithoutLargestLosses)
            point.ValueAtRisk.Should().BeRelativelyClose(
                (Bare with { Defaults = TailFrom(building.Severity.Tail!.Threshold) }).Run(events[point.Removed..]).Capital,
                1e-4);

        CapitalResult bank = Full.Value;
        bank.WithoutLargestLosses.Select(point => point.Loss)
            .Should().Equal(Danish.OrderByDescending(loss => loss.Amount).Take(3));
        bank.WithoutLargestLosses[0].ValueAtRisk.Should().BeRelativelyClose(
            bank.Capital - building.ValueAtRisk + building.WithoutLargestLosses[0].ValueAtRisk, 1e-12);
        bank.ByTailShare.Single(point => point.Share == 0.1).ValueAtRisk.Should().BeRelativelyClose(
            (Bare with { Defaults = new() { Severity = new SplicedSeverity { ThresholdRule = new OpRisk.Extremes.TopShareRule(0.1) } } }).Run(Danish).Capital, 1e-4);
    }

    [Fact]
    public void A_given_window_sets_the_rate_and_counts_its_empty_years()
    {
        CapitalResult result = (Bare with { Window = new(new(1979, 1, 1), new(1991, 7, 1)) }).Run(Danish);
        result.Cell("Profits").Frequency.Model.Mean.Should().BeRelativelyClose(616 / (12 + (182 / 365.0)), 1e-14);
        result.Cell("Profits").YearlyCounts.Should().HaveCount(13).And.StartWith(0).And.EndWith(0);
        result.Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.DoubtfulWindow).Which.Message
            .Should().Contain("1979-01-01 to 1980-01-02");
    }

    [Fact]
    public void Data_that_stop_in_mid_year_are_questioned() =>
        Bare.Run(Danish.Where(loss => loss.Date < new DateOnly(1983, 10, 1))).Warnings.Codes()
            .Should().Contain([WarningCodes.DoubtfulWindow, WarningCodes.ShortHistory]);

    [Fact]
    public void Unusable_events_are_counted_or_refused()
    {
        var day = new DateOnly(1985, 5, 5);
        LossEvent[] events = [.. Danish, new(day, "Building", -3), new(day, "Recoveries", 0), new(new(1970, 1, 1), "Profits", 9)];
        CapitalModel model =
            Bare with { Window = ObservationWindow.CalendarYears(1980, 1990), Defaults = new() { CollectionThreshold = 1 } };
        CapitalResult result = model.Run(events);

        result.Events.Should().Be(Danish.Count(loss => loss.Amount >= 1));
        (result.Events + result.ExcludedEvents).Should().Be(events.Length);
        result.Cell("Recoveries").ValueAtRisk.Should().Be(0);
        result.Warnings.Codes()
            .Should().Contain([WarningCodes.OutsideWindow, WarningCodes.BelowCollectionThreshold, WarningCodes.EmptyCell]);
        result.Warnings.Single(warning => warning.Code == WarningCodes.NonPositiveAmounts).Message
            .Should().Match("Left out 2 events totalling -3*events[4285] (1985-05-05, Building, -3)*");
        FluentActions.Invoking(() => (model with { RefuseUnusableEvents = true }).Run(events))
            .Should().Throw<ArgumentException>().WithMessage(
                "events[1] (1980-01-03, Contents, 0.5856515) is an event below the threshold*");
    }

    [Theory]
    [InlineData(double.NaN, "A", "*events[0]*NaN*not finite*")]
    [InlineData(double.PositiveInfinity, "A", "*events[0]*not finite*")]
    [InlineData(1, " ", "events[0]*no cell name*")]
    [InlineData(-1, "A", "*no usable loss*zero or negative*")]
    public void Bad_events_are_named(double amount, string cell, string message) =>
        FluentActions.Invoking(() => Bare.Run(Events(cell, amount))).Should().Throw<ArgumentException>().WithMessage(message);

    [Fact]
    public void No_events_is_an_error() =>
        FluentActions.Invoking(() => Bare.Run([])).Should().Throw<ArgumentException>().WithMessage("events is empty*");

    [Fact]
    public void Settings_apply_by_cell_and_a_misspelt_name_is_reported()
    {
        CellSettings dispersed = TailFrom(5) with { Frequency = new DispersionRule() };
        var cells = new Dictionary<string, CellSettings> { ["Profits"] = dispersed, ["profit"] = new() };
        CapitalResult result = (Bare with { Cells = cells }).Run(Danish);
        result.Cell("Profits").Severity.Tail!.Threshold.Should().Be(5);
        result.Cell("Profits").Frequency.Model.Should().BeOfType<NegativeBinomialFrequency>();
        result.Cell("Building").Frequency.Model.Should().BeOfType<PoissonFrequency>();
        result.Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.UnusedSettings).Which.Cell
            .Should().Be("profit");
    }

    [Fact]
    public void Progress_rises_to_one_and_cancellation_stops_the_run()
    {
        List<double> reports = [];
        (Quick with { Execution = new() { Progress = new OnReport(reports.Add) } }).Run(Danish);
        reports.Should().BeInAscendingOrder().And.EndWith(1).And.HaveCountGreaterThan(20);

        using var source = new CancellationTokenSource();
        var cancelling = new OnReport(done => { if (done > 0.01) source.Cancel(); });
        FluentActions.Invoking(
            () =>
                new CapitalModel
                {
                    Replicates = 100_000,
                    Execution = new() { CancellationToken = source.Token, Progress = cancelling },
                }
                    .Run(Danish))
            .Should().Throw<OperationCanceledException>();
    }

    private static double[] Figures(CapitalResult result) =>
    [
        .. result.Cells.SelectMany(cell => new[]
        {
            cell.ValueAtRisk, cell.ExpectedShortfall, cell.ExpectedLoss, cell.AllocatedValueAtRisk,
            cell.AllocatedShortfall!.Value, cell.ValueAtRiskInterval!.Value.Upper,
        }),
        .. Enum.GetValues<TotalBasis>().Select(result.Totals.On).SelectMany(
            total => new[] { total.ValueAtRisk, total.ValueAtRiskInterval!.Value.Lower }),
        .. result.WithoutLargestLosses.Select(point => point.ValueAtRisk),
    ];

    private static double[] Shapes(CapitalResult result) =>
    [
        .. result.Cells.SelectMany(cell => new[]
        {
            cell.Severity.Tail!.Fit.Model.Shape, cell.Evidence.TailIndex!.Gamma, cell.Evidence.Stable!.Model.Alpha,
            cell.Evidence.Gamma!.Model.Shape,
        }),
    ];
}
