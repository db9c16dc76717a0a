using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

public class MonteCarloAggregatorTests
{
    private static readonly PoissonFrequency Frequency = new(10);
    private static readonly LogNormalDistribution Severity = new(0, 2);

    [Fact]
    public void The_interval_uses_the_reference_order_statistics()
    {
        foreach (JsonNode entry in Cases("monteCarloInterval"))
        {
            double[] years = [.. Enumerable.Range(1, (int)entry.Number("years")).Select(rank => (double)rank)];
            RiskMeasures risk = new MonteCarloAggregator().Combine(Frequency, Severity, years).Measure(0.999);
            risk.ValueAtRisk.Should().Be(entry.Number("point"));
            risk.SimulationInterval.Should().Be(new ConfidenceInterval(entry.Number("lower"), entry.Number("upper"), 0.95));
        }
    }

    [Fact]
    public void Too_few_years_give_an_open_interval_and_a_warning()
    {
        RiskMeasures risk = new MonteCarloAggregator()
            .Combine(Frequency, Severity, [.. Enumerable.Range(1, 1000).Select(rank => (double)rank)]).Measure(0.999);
        risk.ValueAtRisk.Should().Be(999);
        risk.ExpectedShortfall.Should().BeRelativelyClose(1000, 1e-12);
        risk.SimulationInterval!.Value.Upper.Should().Be(double.PositiveInfinity);
        risk.Warnings.Codes().Should().Equal(WarningCodes.FewTailYears);
    }

    [Fact]
    [Trait("Category", "Kernel")]
    public void Simulation_agrees_with_the_reference_within_its_stated_errors()
    {
        foreach (JsonNode entry in Cases("compound").Where(entry => entry.Number("lambda") <= 100))
        {
            RiskMeasures risk =
                new MonteCarloAggregator { Years = 200_000, Confidence = 0.999 }.Measure(Model(entry), entry.Number("level"));
            risk.SimulationInterval!.Value.Contains(entry.Number("quantile")).Should().BeTrue("{0} is near {1}", risk, entry);
            if (risk.ShortfallStandardError is { } error)
                risk.ExpectedShortfall.Should().BeApproximately(entry.Number("es"), 4 * error);
            else risk.Warnings.Codes()
                .Should().Equal(entry["es"] is null ? WarningCodes.InfiniteMean : WarningCodes.UnstableShortfall);
            double.IsInfinity(risk.ExpectedShortfall).Should().Be(entry["es"] is null);
        }
    }

    [Fact]
    public void Every_kind_of_severity_agrees_with_the_FFT()
    {
        var spliced = new SplicedDistribution(new EmpiricalDistribution([1, 2, 2, 3.5, 4]), new GpdDistribution(5, 3, 0.3), 0.2);
        IDistribution[] severities =
        [
            spliced,
            new ClampedDistribution(spliced, 1.5, 40),
            new TruncatedDistribution(spliced, 2, 90),
            new TruncatedDistribution(Severity, 100),
            new Insurance(1.5, 20) { Haircut = 0.3 }.Retained(spliced),
            new Insurance(3, 0.75).Retained(spliced),
        ];
        foreach (IDistribution severity in severities)
        {
            var model = new CompoundModel(new NegativeBinomialFrequency(6, 3), severity);
            RiskMeasures exact = new FftAggregator { Tolerance = 1e-4 }.Measure(model, 0.99);
            var simulation = new MonteCarloAggregator { Years = 200_000, Confidence = 0.999 };
            RiskMeasures simulated = simulation.Measure(model, 0.99);
            simulated.SimulationInterval!.Value.Contains(exact.ValueAtRisk).Should().BeTrue("{0} is near {1}", simulated, exact);
            simulated.ExpectedShortfall.Should().BeApproximately(
                exact.ExpectedShortfall, 4 * simulated.ShortfallStandardError!.Value);
        }
    }

    [Fact]
    public void Ranges_and_thread_counts_give_the_same_years()
    {
        var all = new MonteCarloAggregator { Seed = 5 };
        MonteCarloAggregator one = all with { Execution = new() { MaxDegreeOfParallelism = 1 } };
        double[] whole = all.Simulate(Frequency, Severity, 0, 5000);

        whole.Should().Equal(
        [
            .. one.Simulate(Frequency, Severity, 0, 1), .. one.Simulate(Frequency, Severity, 1, 2999),
            .. one.Simulate(Frequency, Severity, 3000, 2000),
        ]);
        whole.Should().NotEqual((all with { Seed = 6 }).Simulate(Frequency, Severity, 0, 5000));
    }

    [Fact]
    public void Work_beyond_the_limit_is_refused_at_once() =>
        FluentActions.Invoking(() => new MonteCarloAggregator().Aggregate(new PoissonFrequency(1e6), Severity))
            .Should().Throw<ArgumentException>().WithMessage("*the limit is 1e11*");

    [Fact]
    public void Cancellation_stops_a_long_run()
    {
        using var source = new CancellationTokenSource();
        var aggregator = new MonteCarloAggregator
        {
            Years = 10_000_000,
            Execution = new() { CancellationToken = source.Token, Progress = new OnReport(_ => source.Cancel()) },
        };
        FluentActions.Invoking(() => aggregator.Aggregate(new PoissonFrequency(9000), Severity))
            .Should().Throw<OperationCanceledException>();
    }

    // The excesses over VaR are 1 to 100 in 100 years of the 1,000: their mean is 5.05, and their mean square 338.35.
    [Fact]
    public void The_error_of_the_shortfall_is_that_of_the_mean_excess()
    {
        double[] years = [.. Enumerable.Range(1, 1000).Select(rank => (double)rank)];
        new MonteCarloAggregator().Combine(Frequency, Severity, years).Measure(0.9).ShortfallStandardError!.Value
            .Should().BeRelativelyClose(Math.Sqrt((338.35 - (5.05 * 5.05)) / 1000) / 0.1, 1e-12);
    }

    // A geometric number of unit exponentials, 9 on average, exceeds z with probability 0.9·exp(−z/10).
    [Fact]
    public void The_interval_covers_the_true_VaR_as_often_as_it_says()
    {
        var model = new CompoundModel(new NegativeBinomialFrequency(9, 1), new GpdDistribution(0, 1, 0));
        Enumerable.Range(1, 400).Select(seed => new MonteCarloAggregator { Years = 2000, Seed = seed }.Measure(model, 0.9))
            .Count(risk => risk.SimulationInterval!.Value.Contains(10 * Math.Log(9))).Should().BeInRange(367, 393);
    }

    [Fact]
    public void Memory_grows_with_the_years_and_not_with_the_events()
    {
        var aggregator = new MonteCarloAggregator { Execution = new() { MaxDegreeOfParallelism = 1 } };
        long before = GC.GetAllocatedBytesForCurrentThread();
        aggregator.Simulate(new PoissonFrequency(20_000), Severity, 0, 256);
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(8 * 20_000, "not even one year's losses are held");
    }
}
