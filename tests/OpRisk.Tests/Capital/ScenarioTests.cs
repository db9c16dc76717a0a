using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Tests.Capital;

public class ScenarioTests
{
    public static TheoryData<string> Cases => ScenarioReference.Names("1");

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_scenario_meets_the_reference(string name)
    {
        JsonNode entry = ScenarioReference.Entry(name);
        Scenario scenario = Read(entry["inputs"]!);
        if (entry["values"]!["refused"] is { } reason)
        {
            string words = (string)reason! switch
            {
                "not-increasing" => "larger and rarer",
                "rate-too-low" => "needs a rate above",
                _ => "No lognormal*Take the GPD",
            };
            scenario.Invoking(each => each.Fit()).Should().Throw<ArgumentException>()
                .WithMessage($"*{words}*").WithMessage($"*{scenario.Statements[0]}*");
            return;
        }

        ScenarioFit fit = scenario.Fit();
        foreach (ParameterEstimate parameter in fit.Parameters)
            entry.Expect(
                parameter.Name == "Location" ? "threshold" : parameter.Name.ToLowerInvariant(), parameter.Value);
        entry.Expect("sumOfSquares", fit.SumOfSquares);
        entry.Expect("lossOnceIn1000Years", fit.Model.Severity.InverseSurvival(0.001 / fit.Model.Frequency.Mean));
        entry.Expect("valueAtRisk", fit.ValueAtRisk);
        if (entry["values"]!["fittedAmounts"] is not null)
            entry.Expect("fittedAmounts", fit.Statements.Select(statement => statement.FittedAmount));
    }

    [Fact]
    public void The_other_family_is_shown_when_it_can_be_fitted()
    {
        Scenario.FromTypicalAndWorstCase(0.5, 2, 50, 20, OneIn.Events).Fit()
            .OtherFamilyValueAtRisk!.Value.Should().BeRelativelyClose(2113.488814206, 1e-4);
        new Scenario([new(10, 7), new(100, 100)]).Fit().OtherFamilyValueAtRisk.Should().BeNull();
    }

    [Fact]
    public void A_yearly_probability_is_that_of_at_least_one_loss()
    {
        ScenarioStatement.FromYearlyProbability(5, 0.5).OnceInYears.Should().BeRelativelyClose(1 / Math.Log(2), 1e-15);
        ScenarioStatement.FromYearlyProbability(5, 1e-20).OnceInYears.Should().BeRelativelyClose(1e20, 1e-15);
    }

    [Fact]
    public void Statements_read_off_a_distribution_give_it_back_in_any_unit_and_order() =>
        Gen.Select(Gen.Double[-0.9, 2], Property.LogUniform(1e-6, 1e9), Property.LogUniform(0.3, 300), Gen.Int[3, 5])
            .ForAll(
                input =>
                {
                    (double shape, double unit, double rate, int count) = input;
                    double[] periods = [.. new[] { 20, 4, 100, 10, 50.0 }.Take(count)];
                    Scenario From(IDistribution severity) =>
                        new([.. periods.Select(
                            years => new ScenarioStatement(severity.InverseSurvival(1 / (rate * years)), years))]);

                    Scenario gpd = From(new GpdDistribution(unit, unit, shape));
                    Solved(gpd)["Shape"].Should().BeApproximately(shape, 1e-7);
                    Solved(gpd with { Rate = rate, Threshold = unit })["Scale"].Should().BeRelativelyClose(unit, 1e-7);
                    Scenario logNormal = From(new LogNormalDistribution(Math.Log(unit), 1 + shape));
                    Solved(logNormal with { Family = ScenarioFamily.LogNormal })["Rate"]
                        .Should().BeRelativelyClose(rate, 1e-6);
                },
                cases: 100);

    [Fact]
    public void An_exponential_tail_has_shape_zero_and_no_end()
    {
        ScenarioFit fit = new Scenario([new(10, 1), new(20, 10), new(30, 100)]).Fit();
        ((GpdDistribution)fit.Model.Severity).Shape.Should().BeApproximately(0, 1e-12);
        fit.Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(WarningCodes.InfiniteMean, ScenarioFamily.Gpd, new double[] { 10, 10, 200, 100 })]
    [InlineData(WarningCodes.BeyondStatements, ScenarioFamily.Gpd, new double[] { 10, 2, 40, 10 })]
    [InlineData(WarningCodes.BoundedTail, ScenarioFamily.Gpd, new double[] { 10, 5, 40, 20, 41, 100 })]
    [InlineData(WarningCodes.ScenarioMisfit, ScenarioFamily.Gpd, new double[] { 1, 2, 2, 5, 50, 6, 55, 50, 300, 100 })]
    [InlineData(WarningCodes.ScenarioRate, ScenarioFamily.LogNormal, new double[] { 10, 1, 100, 10, 800, 100 })]
    [InlineData(WarningCodes.RarerThanLevel, ScenarioFamily.Gpd, new double[] { 10, 2000, 20, 10_000 })]
    public void A_doubtful_scenario_says_so(string code, ScenarioFamily family, double[] pairs) =>
        new Scenario([.. pairs.Chunk(2).Select(pair => new ScenarioStatement(pair[0], pair[1]))]) { Family = family }
            .Fit().Warnings.Codes().Should().Contain(code);

    [Fact]
    public void A_threshold_that_is_not_used_is_flagged()
    {
        var scenario = new Scenario([new(50, 25), new(120, 100)]) { Rate = 0.5, Threshold = 2 };
        scenario.Fit().Warnings.Should().BeEmpty();
        (scenario with { Rate = null }).Fit().Warnings.Codes().Should().Equal(WarningCodes.UnusedSettings);
        (scenario with { Family = ScenarioFamily.LogNormal }).Fit().Warnings.Codes()
            .Should().Equal(WarningCodes.UnusedSettings);
    }

    [Fact]
    public void What_cannot_be_fitted_is_refused_with_the_cause()
    {
        var two = new Scenario([new(10, 7), new(100, 100)]);
        Refused(() => new Scenario([new(10, 7)]).Fit(), "*at least 2*10 once in 7 years*");
        Refused(() => (two with { Family = ScenarioFamily.LogNormal }).Fit(), "*Give the rate*");
        Refused(() => (two with { Rate = 1, Threshold = 10 }).Fit(), "*10 once in 7 years*not above the threshold*");
        Refused(() => new Scenario([new(10, 7), new(10, 8)]).Fit(), "*10 once in 7 years*10 once in 8 years*");
        Refused(() => Scenario.FromTypicalAndWorstCase(0.1, 2, 50, 20, OneIn.Years), "*no rarer than the typical*");
        Refused(() => Scenario.FromTypicalAndWorstCase(1, 60, 50, 20, OneIn.Years), "*no larger than the typical*");
        Refused(() => Scenario.FromTypicalAndWorstCase(1, 2, 50, 20, default), "*Events, Years*");
        Refused(() => new ScenarioStatement(double.NaN, 1), "*Amount*");

        static void Refused(Func<object> call, string message) =>
            call.Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static Dictionary<string, double> Solved(Scenario scenario) =>
        new ScenarioSolver(scenario).Solve(scenario.Family).OrThrow()
            .Parameters.ToDictionary(each => each.Name, each => each.Value);

    private static Scenario Read(JsonNode inputs)
    {
        Scenario scenario = inputs["worst"] is { } worst
            ? Scenario.FromTypicalAndWorstCase(
                inputs.Number("rate"), inputs["typical"]!.Number("amount"), worst.Number("amount"),
                worst.Number("oneIn"),
                Enum.Parse<OneIn>(worst.Text("per"), ignoreCase: true),
                Enum.Parse<TypicalLoss>(inputs["typical"]!.Text("kind"), ignoreCase: true))
            : new(inputs.Statements()) { Rate = (double?)inputs["rate"] };
        return scenario with
        {
            Family = Enum.Parse<ScenarioFamily>(inputs.Text("family"), ignoreCase: true),
            Threshold = (double?)inputs["threshold"],
        };
    }
}
