using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class NamedScenarioTests
{
    private static readonly JsonArray Entries = TestData.Reference("named-scenarios.json")["entries"]!.AsArray();
    private static readonly CellSettings Data = Given(new PoissonFrequency(8), new GpdDistribution(5, 2.5, 0.6));
    private static readonly LossEvent[] Losses = Events("A", Quantiles(new GpdDistribution(5, 2.5, 0.6), 200));

    private static readonly IDistribution[] Severities =
    [
        new GpdDistribution(5, 2.5, 0.6), new LogNormalDistribution(1, 1.5), new GpdDistribution(1, 20, -0.2),
        new GammaDistribution(2, 3), new EmpiricalDistribution([1, 2, 2, 7, 30, 30, 200]),
        new PiecewiseParetoDistribution([1, 10, 50], [0, 3, 6]),
    ];

    private static readonly Gen<IDistribution> AnySeverity = Gen.Int[0, Severities.Length - 1].Select(i => Severities[i]);

    private static readonly Gen<Scenario[]> Workshops = Gen.Select(
        Gen.Select(Property.LogUniform(2, 2000), Property.LogUniform(0.5, 500), (x, d) => new ScenarioStatement(x, d))
            .Array[1, 3],
        Gen.Bool,
        (said, isCapped) => new Scenario(said) { MaximumLoss = isCapped ? 4000 : null }).Array[1, 4];

    public static TheoryData<string> Names => [.. Entries.Select(entry => (string)entry!["name"]!)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_reference_is_met(string name)
    {
        JsonNode entry = Entries.Single(each => (string)each!["name"]! == name)!;
        CellSettings cell = entry["severity"] is { } severity
            ? Given(new PoissonFrequency(entry.Number("rate")), SeverityOf(severity))
            : new();
        IEnumerable<Scenario> scenarios =
            from scenario in entry["scenarios"]!.AsArray()
            let statements = scenario["statements"]!.AsArray()
            select new Scenario([.. statements.Select(said => new ScenarioStatement((double)said![0]!, (double)said[1]!))])
            {
                Family = ScenarioFamily.LogNormal,
                Rate = (double?)scenario["rate"],
                MaximumLoss = (double?)scenario["maximumLoss"],
            };

        CapitalOf(cell, [.. scenarios]).Should().BeRelativelyClose(entry.Number("valueAtRisk"), 1e-3);
    }

    [Fact]
    public void The_curve_is_the_larger_of_the_data_and_the_sum_of_the_scenarios() =>
        Gen.Select(AnySeverity, Property.LogUniform(0.1, 50), Workshops, Property.LogUniform(0.5, 8000)).ForAll(test =>
        {
            (IDistribution data, double rate, Scenario[] scenarios, double x) = test;
            double Stated(ScenarioStatement said) => x < said.Amount ? 1 / said.OnceInYears
                : data.Survival(Math.BitDecrement(said.Amount)) is > 1e-250 and var share
                    ? data.Survival(x) / share / said.OnceInYears
                : 0;
            double sum = scenarios.Sum(scenario => x >= scenario.MaximumLoss ? 0 : scenario.Statements.Max(Stated));
            var raised = new RaisedDistribution(rate, data, scenarios);

            (raised.Rate * raised.Survival(x)).Should().BeRelativelyClose(Math.Max(rate * data.Survival(x), sum), 1e-9);
            double tail = 1 / (1 + x);
            raised.Survival(raised.InverseSurvival(tail) * (1 + 1e-9)).Should().BeLessThanOrEqualTo(tail);
            raised.Survival(raised.InverseSurvival(tail) * (1 - 1e-9)).Should().BeGreaterThanOrEqualTo(tail);
        });

    [Fact]
    public void A_further_scenario_a_larger_amount_or_a_shorter_period_never_lowers_capital() =>
        Gen.Select(AnySeverity, Property.LogUniform(0.1, 50), Workshops, Gen.Double[1, 2]).ForAll(
            test =>
            {
                (IDistribution severity, double rate, Scenario[] scenarios, double factor) = test;
                double? maximum = scenarios[0].MaximumLoss;
                double ValueAtRisk(Scenario[] named) =>
                    new CellModel(new() { Scenarios = named }, new NegativeBinomialFrequency(rate, 4), SeverityFit.Of(severity))
                        .Gross.ValueAtRisk(Bare, LatticePrecision.Sensitivity);
                double Restated(ScenarioStatement said) => ValueAtRisk(
                    [new([said, .. scenarios[0].Statements.Skip(1)]) { MaximumLoss = maximum }, .. scenarios[1..]]);
                ScenarioStatement first = scenarios[0].Statements[0];
                double capital = ValueAtRisk(scenarios);

                const double LatticeError = 1 - 3e-4;
                capital.Should().BeGreaterThanOrEqualTo(LatticeError * ValueAtRisk(scenarios[1..]));
                Restated(first with { Amount = factor * first.Amount }).Should().BeGreaterThan(LatticeError * capital);
                Restated(first with { OnceInYears = first.OnceInYears / factor }).Should().BeGreaterThan(LatticeError * capital);
            },
            cases: 60);

    [Fact]
    public void Without_data_the_cell_is_the_independent_sum_of_its_scenarios()
    {
        Scenario[] risks =
        [
            Scenario.FromRange(0.5, 1, 200), new([new(10, 5), new(100, 80)]) { MaximumLoss = 700 },
            new([new(300, 100)]) { MaximumLoss = 300 },
        ];
        CompoundModel[] apart =
            [risks[0].Fit().Model, risks[1].Fit().Model, new(new PoissonFrequency(0.01), new EmpiricalDistribution([300]))];
        RiskMeasures expected = new FftAggregator().AggregateIndependent(apart).Measure(0.999);

        CapitalResult result = Known(new CellSettings { Scenarios = risks }).Run([]);

        result.Capital.Should().BeRelativelyClose(expected.ValueAtRisk, 1e-4);
        result.Cells[0].ExpectedLoss.Should().BeRelativelyClose(expected.ExpectedLoss, 1e-8);
        result.Warnings.Should().NotContain(warning => warning.Code == WarningCodes.EmptyCell);
        LawChecks.SamplersFollowTheCdf(ScenarioMixture.Sum([risks[0], Scenario.FromRange(2, 30, 40)]).Severity);
    }

    [Fact]
    public void Without_data_a_further_scenario_still_adds_but_a_larger_typical_loss_flattens_the_tail()
    {
        static Scenario Typically(double amount) =>
            new([new(amount, 4), new(50, 40)]) { Family = ScenarioFamily.LogNormal, Rate = 0.5 };

        Gen.Select(Property.LogUniform(0.001, 5), Property.LogUniform(1, 1000)).ForAll(
            test => CapitalOf(new(), [Typically(2), Scenario.FromRange(test.Item1, 0.5, test.Item2)])
                .Should().BeGreaterThan((1 - 2e-5) * Typically(2).Fit().ValueAtRisk),
            cases: 10);
        CapitalOf(new(), [Typically(4)]).Should().BeLessThan(0.7 * CapitalOf(new(), [Typically(2)]));
    }

    [Fact]
    public void A_range_is_the_5_and_95_per_cent_points_of_one_loss()
    {
        CompoundModel model = Scenario.FromRange(rate: 0.5, low: 10_000, high: 2e6).Fit().Model;

        model.Frequency.Mean.Should().Be(0.5);
        model.Severity.InverseCumulativeDistribution(0.05).Should().BeRelativelyClose(10_000, 1e-9);
        model.Severity.InverseSurvival(0.05).Should().BeRelativelyClose(2e6, 1e-9);
    }

    [Theory]
    [InlineData(TotalBasis.Comonotonic, 1e-3)]
    [InlineData(TotalBasis.Independent, 1e-3)]
    [InlineData(TotalBasis.Copula, 5e-3)]
    public void A_contribution_is_the_fall_in_capital_without_the_scenario(TotalBasis basis, double tolerance)
    {
        Scenario[] risks = [new([new(400, 50)]) { Name = "Large" }, new([new(410, 200)]), new([new(6, 1000)]) { Name = "Met" }];
        CapitalResult Run(params Scenario[] named) =>
            (Known(Data with { Scenarios = named }, Data) with { Basis = basis, Copula = new MultivariateGumbelCopula(2, 1.4) })
                .Run([]);

        CapitalResult result = Run(risks);

        result.Scenarios.Select(named => named.Name).Should().Equal("Large", "Scenario 2", "Met");
        (result.Capital - result.Scenarios[0].Contribution).Should().BeRelativelyClose(Run(risks[1..]).Capital, tolerance);
        result.CapitalWithoutScenarios!.Value.Should().BeRelativelyClose(Run().Capital, tolerance);
        result.Scenarios[2].Contribution.Should().Be(0);
    }

    [Fact]
    public void Intervals_what_ifs_and_comparisons_see_the_scenarios()
    {
        CapitalModel plain = Bare with { Replicates = 20, IncludeSensitivity = true };
        CapitalModel model = plain with
        {
            Cells = new Dictionary<string, CellSettings>
            {
                ["A"] = new() { Scenarios = [new([new(4000, 50)])] },
                ["B"] = new() { Scenarios = [Scenario.FromRange(0.1, 10, 900)] },
                ["C"] = new() { Scenarios = [new([new(90, 20)])] },
            },
        };
        LossEvent[] events = [.. Losses, .. Events("C", 8)];

        CapitalResult result = model.Run(events);
        var change = CapitalChange.Between(plain.Run(events), result);

        result.CapitalInterval!.Value.Lower.Should().BeGreaterThan(4000);
        result.WhatIf(Shock.Severity(2)).Capital.Should().BeRelativelyClose(2 * result.Capital, 1e-4);
        (change.Frequency, change.Severity).Should().Be((0, 0));
        change.NewCells.Should().BeRelativelyClose(result.Cell("B").ValueAtRisk, 1e-4);
        result.Cell("C").WithoutLargestLosses.Single().ValueAtRisk.Should().BeRelativelyClose(180, 1e-3);
        result.Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.ScenariosAlone)
            .Which.Cell.Should().Be("B");
    }

    [Fact]
    public void The_headline_checks_see_the_scenarios()
    {
        CapitalResult Run(CellSettings cell) => Known(cell).Run([]);
        Scenario steep = new([new(1, 5), new(1000, 20)]);

        Run(new() { Scenarios = [steep] }).CapitalWarning!.Code.Should().Be(WarningCodes.ImplausibleCapital);
        Run(new() { Scenarios = [steep with { MaximumLoss = 1e6 }] }).CapitalWarning.Should().BeNull();
        Run(Data with { Scenarios = [steep], LossCap = 500 }).CapitalWarning!.Code.Should().Be(WarningCodes.StatementAboveCap);
    }

    [Fact]
    public void A_refusal_names_its_cause()
    {
        Scenario flood = new([new(400, 50)]) { Name = "Flood" };

        FluentActions.Invoking(() => flood with { MaximumLoss = 300 }).Should().Throw<ArgumentException>()
            .WithMessage("The maximum loss, 300, is below the statement \"400 once in 50 years\".*");
        FluentActions.Invoking(() => CapitalOf(new(), [flood])).Should().Throw<ArgumentException>()
            .WithMessage("The cell 'A' has no usable event, so its scenario 'Flood' must*at least 2 statements*");
        FluentActions.Invoking(() => CapitalOf(Data, [.. Enumerable.Repeat(flood, 501)])).Should().Throw<ArgumentException>()
            .WithMessage("*over 500 named scenarios*");
    }

    private static double CapitalOf(CellSettings cell, Scenario[] scenarios) =>
        Known(cell with { Scenarios = scenarios }).Run([]).Capital;
}
