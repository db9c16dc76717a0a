using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Tests.Capital;

public class ScenarioFloorTests
{
    private const double Rate = 10;

    // Twice the FFT's tolerance, as two results are compared.
    private const double Noise = 2e-5;

    private static readonly double[] Periods = [0.5, 4, 10, 50, 400];
    private static readonly double[] Losses = Banks.Quantiles(new LogNormalDistribution(0, 1.2), 100);

    private static readonly IDistribution[] Severities =
    [
        new LogNormalDistribution(0, 1.5),
        new GpdDistribution(5, 2.5, 0.6),
        new GpdDistribution(1, 4, -0.4),
        new TruncatedDistribution(new WeibullDistribution(0.5, 2), 1),
        new SplicedDistribution(
            new EmpiricalDistribution(Losses.AsSpan(2)), new GpdDistribution(Losses[2], 5, 0.4), 0.02),
        new ClampedDistribution(new NormalDistribution(1, 3), lower: 0),
        new AveragedSeverity().Fit(Losses).Model,
        new EmpiricalDistribution(Losses),
    ];

    public static TheoryData<string> Cases => ScenarioReference.Names("2.2");

    public static TheoryData<int> EachSeverity => [.. Enumerable.Range(0, Severities.Length)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_floor_meets_the_reference(string name)
    {
        JsonNode entry = ScenarioReference.Entry(name);
        JsonNode inputs = entry["inputs"]!;
        JsonNode given = inputs["severity"]!;
        double rate = inputs.Number("rate");
        IDistribution data = given["mu"] is null
            ? new GpdDistribution(given.Number("threshold"), given.Number("scale"), given.Number("shape"))
            : new LogNormalDistribution(given.Number("mu"), given.Number("sigma"));

        var floor = ScenarioFloor.Apply(rate, data, inputs.Statements());

        entry.Expect("dataAmounts", floor.Statements.Select(statement => statement.DataAmount));
        floor.Statements.Select(statement => statement.Binds)
            .Should().Equal(entry["values"]!["binding"]!.AsArray().Select(binds => (bool)binds!));
        entry.Expect("ratesAtProbes", inputs.Numbers("probes").Select(x => rate * floor.Severity.Survival(x)));
        entry.Expect(
            "amountsAtReturnPeriods",
            inputs.Numbers("returnPeriods").Select(years => floor.Severity.InverseSurvival(1 / (rate * years))));
        entry.Expect("meanLoss", floor.Severity.Mean);
        entry.Expect("valueAtRisk", ValueAtRisk(floor.Severity, rate));
    }

    [Fact]
    public void A_floor_is_met_never_lowers_VaR_and_rises_with_each_amount() =>
        Gen.Select(Gen.Int[0, Severities.Length - 2], Property.LogUniform(
            0.5, 3).Array[Periods.Length], Gen.Int[0, Periods.Length - 1])
            .ForAll(
                input =>
                {
                    (int kind, double[] factors, int raised) = input;
                    IDistribution data = Severities[kind];
                    double[] amounts = [.. Periods.Select((years, i) => factors[i] * DataAmount(data, years)).Order()];
                    IDistribution floored = Floored(data, amounts);
                    foreach ((double amount, double years) in amounts.Zip(Periods))
                        (Rate * years * floored.Survival(amount * (1 - 1e-8))).Should().BeGreaterThan(1 - 1e-9);

                    double before = ValueAtRisk(floored);
                    before.Should().BeGreaterThan(ValueAtRisk(data) * (1 - Noise));
                    amounts[raised] =
                        double.Lerp(amounts[raised], amounts.Append(2 * amounts[^1]).ElementAt(raised + 1), 0.9);
                    ValueAtRisk(Floored(data, amounts)).Should().BeGreaterThan(before * (1 - Noise));
                },
                cases: 40);

    [Theory]
    [MemberData(nameof(EachSeverity))]
    public void Statements_that_repeat_the_data_change_nothing(int kind) =>
        Floored(Severities[kind], [.. Periods.Select(years => DataAmount(Severities[kind], years))])
            .Should().BeSameAs(Severities[kind]);

    [Theory]
    [MemberData(nameof(EachSeverity))]
    public void The_FFT_agrees_with_simulation_under_a_cap_and_insurance(int kind)
    {
        IDistribution data = Severities[kind];
        double top = DataAmount(data, 400);
        IDistribution floored = Floored(data, [1.3 * DataAmount(data, 0.5), top / 1.5, top, 2 * top, 3 * top]);
        IDistribution net =
            new Insurance(top / 2, top) { Haircut = 0.3 }.Retained(new ClampedDistribution(floored, upper: 2.5 * top));
        foreach (IDistribution severity in new[] { floored, net })
        {
            RiskMeasures exact = new FftAggregator().Aggregate(new PoissonFrequency(Rate), severity).Measure(0.99);
            RiskMeasures simulated =
                new MonteCarloAggregator { Years = 100_000 }.Aggregate(new PoissonFrequency(Rate), severity)
                    .Measure(0.99);
            ConfidenceInterval range = simulated.SimulationInterval!.Value;
            exact.Warnings.Should().BeEmpty();
            exact.ValueAtRisk.Should().BeApproximately(simulated.ValueAtRisk, range.Upper - range.Lower);
        }
    }

    [Fact]
    public void An_empirical_severity_becomes_the_sample_with_its_largest_losses_raised()
    {
        // Ten years of losses 1 to 100: once in two years is 96, and once in ten years is 100.
        double[] losses = [.. Enumerable.Range(1, 100).Select(x => (double)x)];
        var floor =
            ScenarioFloor.Apply(Rate, new EmpiricalDistribution(losses), [new(150, 2), new(300, 10), new(400, 50)]);
        var expected = new EmpiricalDistribution(
            [.. losses.Select(x => x < 96 ? x : 150 * Math.Pow(x / 96, Math.Log(400.0 / 150) / Math.Log(100.0 / 96)))]);

        floor.Statements.Select(statement => statement.DataAmount).Should().Equal(96, 100, 100);
        floor.Severity.Mean.Should().BeRelativelyClose(expected.Mean, 1e-10);
        floor.Severity.Survival(400).Should().Be(0);
        floor.Severity.Survival(149).Should().Be(0.05);
        ValueAtRisk(floor.Severity).Should().BeRelativelyClose(ValueAtRisk(expected), Noise);
    }

    [Fact]
    public void The_density_is_the_slope_of_the_distribution()
    {
        IDistribution floored =
            ScenarioFloor.Apply(20, Severities[0], [new(40, 5), new(200, 25), new(250, 500)]).Severity;
        foreach (double x in new[] { 1, 35, 50, 220, 249, 1000 })
            floored.Density(x)
                .Should().BeRelativelyClose((floored.Survival(x - 1e-4) - floored.Survival(x + 1e-4)) / 2e-4, 1e-6);
        LawChecks.SamplersFollowTheCdf(ScenarioFloor.Apply(2, Severities[0], [new(4, 1), new(5, 3)]).Severity);
    }

    [Fact]
    public void A_dominated_statement_is_marked_and_left_out()
    {
        var pooled = ScenarioFloor.Apply(8, Severities[1], [new(400, 50), new(90, 20), new(100, 10), new(100, 10)]);
        pooled.Statements.Select(statement => statement.IsDominated).Should().Equal(false, true, true, false);
        ValueAtRisk(pooled.Severity, rate: 8).Should().BeRelativelyClose(2514.618126854, 1e-4);
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(101, false)]
    public void The_rarest_statement_that_is_kept_sets_the_far_tail(double onceInFifty, bool isLeftOut)
    {
        ScenarioStatement[] statements = [new(100, 10), new(onceInFifty, 50)];
        static double DataOnceIn(double years) => 5 + (2.5 / 0.6 * (Math.Pow(8 * years, 0.6) - 1));
        double lift = isLeftOut ? 100 / DataOnceIn(10) : 1;
        ScenarioFloor.Apply(8, Severities[1], statements).Severity.InverseSurvival(1.0 / 8000)
            .Should().BeRelativelyClose(lift * DataOnceIn(1000), 1e-9);

        CapitalResult result = (Banks.Bare with { Defaults = new() { Floor = statements } }).Run(Banks.Events("A", Losses));
        result.Warnings.Where(warning => warning.Code == WarningCodes.StatementLeftOut).Select(warning => warning.Message)
            .Should().HaveCount(isLeftOut ? 1 : 0).And.NotContain(message => !message.Contains("100 once in 50 years"));
    }

    [Fact]
    public void A_statement_more_frequent_than_the_data_is_refused() =>
        FluentActions.Invoking(() => ScenarioFloor.Apply(0.1, Severities[0], [new(100, 10)]))
            .Should().Throw<ArgumentException>().WithMessage("*100 once in 10 years*data have 0.1 *");

    [Fact]
    public void A_redrawn_rate_that_is_too_low_gives_a_continuous_and_bounded_floor()
    {
        IDistribution data = Severities[0];
        var floor = ScenarioFloor.Apply(0.3, data, [new(100, 10)]);
        floor.Reapply(0.25, data).Statements.Should().Equal(ScenarioFloor.Apply(0.25, data, [new(100, 10)]).Statements);
        // From a rate of 0.2 down, the statement stays at the median, which is 1.
        foreach (double rate in new[] { 0.2 + 1e-9, 0.1 + 1e-9, 0.1, 0.01, 0 })
            floor.Reapply(rate, data).Severity.Mean
                .Should().BeRelativelyClose(floor.Reapply(0.2, data).Severity.Mean, 1e-7);
        floor.Reapply(0, data).Statements[0].DataAmount.Should().BeApproximately(1, 1e-9);
    }

    private static double DataAmount(IDistribution data, double years) => data.InverseSurvival(1 / (Rate * years));

    private static IDistribution Floored(IDistribution data, double[] amounts) =>
        ScenarioFloor.Apply(Rate, data, amounts.Zip(Periods, (amount, years) => new ScenarioStatement(amount, years)))
            .Severity;

    private static double ValueAtRisk(IDistribution severity, double rate = Rate) =>
        new FftAggregator().Aggregate(new PoissonFrequency(rate), severity).ValueAtRisk(0.999);
}
