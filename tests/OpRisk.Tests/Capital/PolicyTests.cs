using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class PolicyTests
{
    private static readonly JsonArray Entries = TestData.Reference("policies.json")["entries"]!.AsArray();
    private static readonly CellSettings Cell = Given(new PoissonFrequency(10), new LogNormalDistribution(1, 1.5));
    private static readonly InsurancePolicy Bond = new("Bond", ["A", "B"]) { Deductible = 20, Limit = 200, AnnualLimit = 300 };
    private static readonly CapitalModel Three = Known(Cell, Cell, Cell) with { CopulaYears = 20_000, ReliefCap = 1 };

    [Theory]
    [InlineData("annual-limit-binds", 1)]
    [InlineData("annual-limit-binds", 3)]
    [InlineData("all-terms", 1)]
    [InlineData("all-terms", 3)]
    [InlineData("annual-terms-only", 1)]
    [InlineData("annual-terms-only", 3)]
    [InlineData("negative-binomial-gpd", 1)]
    public void The_reference_is_met_within_1_per_cent_and_within_the_stated_error(string name, int parts)
    {
        JsonNode entry = Entries.Single(each => (string)each!["name"]! == name)!;
        (JsonNode inputs, JsonNode values) = (entry["inputs"]!, entry["values"]!);
        IFrequency frequency = inputs["size"] is null
            ? new PoissonFrequency(inputs.Number("rate") / parts)
            : new NegativeBinomialFrequency(inputs.Number("rate"), inputs.Number("size"));
        CapitalModel model = Known([.. Enumerable.Repeat(Given(frequency, SeverityOf(inputs["severity"]!)), parts)]);
        var policy = new InsurancePolicy(name, [.. model.Cells.Keys])
        {
            Deductible = inputs.Number("deductible"),
            Limit = $"{inputs["limit"]}" == "Infinity" ? double.PositiveInfinity : inputs.Number("limit"),
            AnnualDeductible = inputs.Number("annualDeductible"),
            AnnualLimit = inputs.Number("annualLimit"),
            Haircut = inputs.Number("haircut"),
        };
        model = model with { Policies = [policy], Basis = TotalBasis.Independent, CopulaYears = 1_000_000 };

        InsuranceRelief relief = model.Run([]).InsuranceRelief!;
        InsuranceRelief at99 = (model with { Level = 0.99 }).Run([]).InsuranceRelief!;

        Check(relief.NetValueAtRisk, relief.SimulationInterval!.Value, values.Number("netValueAtRisk"));
        Check(at99.NetValueAtRisk, at99.SimulationInterval!.Value, values.Number("netQuantile99"));
        Check(relief.Policies[0].ExpectedRecovery, relief.Policies[0].RecoveryInterval, values.Number("expectedRecovery"));
        relief.Capital.Should().Be(Math.Max(relief.NetValueAtRisk, 0.8 * relief.GrossValueAtRisk));

        static void Check(double found, ConfidenceInterval error, double expected)
        {
            found.Should().BeRelativelyClose(expected, 0.01);
            expected.Should().BeInRange(error.Lower, error.Upper);
        }
    }

    [Theory]
    [InlineData(0.02, 0.7, 0)]
    [InlineData(3, 0.9, 50)]
    [InlineData(400, 0.2, 3)]
    [InlineData(20_000, 0.5, 1)]
    public void Terms_for_each_loss_alone_give_what_the_fft_gives(double rate, double shape, double deductible)
    {
        CellSettings cell = Given(new NegativeBinomialFrequency(rate, 30), new GpdDistribution(0, 4, shape));
        InsurancePolicy policy = new("Layer", ["A"]) { Deductible = deductible, Limit = 60, Haircut = 0.2 };
        CapitalResult exact = Known(cell with { Insurance = new(deductible, 60) { Haircut = 0.2 } }).Run([]);

        InsuranceRelief relief = (Known(cell) with { Policies = [policy] }).Run([]).InsuranceRelief!;

        relief.NetValueAtRisk.Should().BeRelativelyClose(exact.InsuranceRelief!.NetValueAtRisk, 0.01);
        relief.Policies[0].ExpectedRecovery.Should()
            .BeRelativelyClose(exact.Cells[0].ExpectedLoss - exact.Cells[0].NetRisk!.ExpectedLoss, 1e-5);
    }

    // From 16 million years of single losses for each cell, ordered by the basis. The reliefs have a standard error of 0.9.
    [Theory]
    [InlineData(TotalBasis.Comonotonic, 362.5, 16.48)]
    [InlineData(TotalBasis.Copula, 244.4, 14.55)]
    public void Dependent_cells_agree_with_a_plain_simulation(TotalBasis basis, double expectedRelief, double expectedRecovery)
    {
        CapitalModel model = Known(Cell, Given(new PoissonFrequency(2), new GpdDistribution(0, 10, 0.3))) with
        {
            Basis = basis,
            Correlations = new(["A", "B"], [[1, 0.5], [0.5, 1]]),
            Policies = [Bond with { AnnualDeductible = 50, AnnualLimit = 500, Haircut = 0.1 }],
            CopulaYears = 1_000_000,
            Replicates = 20,
        };

        CapitalResult result = model.Run([]);

        PolicyRelief policy = result.InsuranceRelief!.Policies[0];
        policy.Relief.Should().BeRelativelyClose(expectedRelief, 0.02);
        policy.ExpectedRecovery.Should().BeRelativelyClose(expectedRecovery, 0.015);
        result.CapitalInterval!.Value.Upper.Should().BeRelativelyClose(result.Capital, 1e-6, "nothing was estimated");
    }

    [Fact]
    public void A_rare_loss_of_exactly_the_limit_uses_it_up()
    {
        CellSettings fire = new() { Scenarios = [new([new(5000, 200)]) { MaximumLoss = 5000 }] };

        CapitalResult result = (Known(fire, Cell) with { Policies = [new("Fire", ["A"]) { AnnualLimit = 5000 }] }).Run([]);

        result.InsuranceRelief!.NetValueAtRisk.Should().BeRelativelyClose(result.Cell("B").ValueAtRisk, 5e-3);
        result.InsuranceRelief.Policies[0].ExhaustionProbability!.Value.Should().BeRelativelyClose(1 - Math.Exp(-0.005), 0.05);
    }

    [Fact]
    public void The_annual_limit_is_used_up_as_often_as_the_claims_reach_it()
    {
        InsurancePolicy policy = new("Stop loss", ["A", "B", "C"]) { AnnualDeductible = 400, AnnualLimit = 300 };

        foreach (TotalBasis basis in Enum.GetValues<TotalBasis>())
        {
            CapitalResult result = (Joined(basis) with { Policies = [policy], CopulaYears = 400_000 }).Run([]);

            result.InsuranceRelief!.Policies[0].ExhaustionProbability!.Value
                .Should().BeRelativelyClose(result.AnnualLoss.Survival(700), 0.03);
        }
    }

    [Fact]
    public void A_relief_lies_between_0_and_the_annual_limit_and_the_shares_add_up() =>
        Gen.Select(Gen.Int[0, 2], Property.LogUniform(0.1, 2000).Array[5], Gen.Double[0, 1]).ForAll(
            test =>
            {
                (int basis, double[] terms, double haircut) = test;
                InsurancePolicy first = Bond with
                {
                    Deductible = terms[0],
                    Limit = terms[1],
                    AnnualDeductible = terms[2] / 10,
                    AnnualLimit = terms[3],
                    Haircut = haircut,
                };
                InsurancePolicy excess = new("Excess", ["B"]) { Deductible = terms[0] + terms[1], AnnualLimit = terms[4] };

                CapitalResult result = (Joined((TotalBasis)basis) with { Policies = [first, excess] }).Run([]);

                InsuranceRelief relief = result.InsuranceRelief!;
                double[] most = [((1 - haircut) * terms[3]) + 1e-9, terms[4] + 1e-9];
                relief.Policies[0].Relief.Should().BeInRange(0, most[0]);
                relief.Policies[1].Relief.Should().BeInRange(0, most[1]);
                (relief.GrossValueAtRisk - result.Capital).Should().BeInRange(0, most.Sum());
                result.Cells.Sum(cell => cell.AllocatedCapital).Should().BeRelativelyClose(result.Capital, 1e-9);
                result.Cells.Should().OnlyContain(cell => cell.AllocatedCapital <= cell.AllocatedBeforeInsurance);
            },
            cases: 15);

    [Fact]
    public void A_tower_of_layers_equals_one_policy()
    {
        InsurancePolicy whole = Bond with { AnnualLimit = 900 };
        double CapitalWith(params InsurancePolicy[] policies) => (Three with { Policies = policies }).Run([]).Capital;

        CapitalWith(Bond, Bond with { Name = "Excess", AnnualDeductible = 300, AnnualLimit = 600 })
            .Should().BeRelativelyClose(CapitalWith(whole), 5e-3);
        CapitalWith(whole with { Limit = 80 }, whole with { Name = "Excess", Deductible = 100, Limit = 120 })
            .Should().BeRelativelyClose(CapitalWith(whole), 5e-3);
    }

    [Fact]
    public void An_uninsured_cell_keeps_its_part_and_a_note_explains_its_share()
    {
        CapitalResult result = (Three with { Policies = [Bond] }).Run([]);

        result.Cell("C").AllocatedCapital.Should().Be(result.Cell("C").ValueAtRisk);
        result.Warnings.Should()
            .Contain(warning => warning.Code == WarningCodes.UninsuredShare && warning.Message.Contains("33.3%"));
    }

    [Fact]
    public void The_cap_is_a_setting_for_either_kind_of_insurance()
    {
        CapitalModel model =
            Known(Cell, Cell, Cell with { Insurance = new(20, 500) }) with { Policies = [Bond], ReliefCap = 0.05 };

        CapitalResult result = model.Run([]);

        result.Capital.Should().BeRelativelyClose(0.95 * result.Totals.Comonotonic.ValueAtRisk, 1e-12);
        result.InsuranceRelief!.NetValueAtRisk.Should()
            .BeRelativelyClose((2 * result.Cell("A").ValueAtRisk) - 300 + result.Cell("C").NetRisk!.ValueAtRisk, 1e-3);
        result.Warnings.Should().Contain(warning => warning.Message.Contains("only 5% may be recognised"));
    }

    [Theory]
    [InlineData(TotalBasis.Comonotonic)]
    [InlineData(TotalBasis.Independent)]
    [InlineData(TotalBasis.Copula)]
    public void Intervals_what_ifs_and_comparisons_see_the_policies(TotalBasis basis)
    {
        double[] amounts = Quantiles(new GpdDistribution(1, 4, 0.5), 300);
        LossEvent[] events = [.. Events("A", amounts), .. Events("B", amounts[1..])];
        CapitalModel plain = BareRecommended with { Basis = basis, Replicates = 40, CopulaYears = 20_000, ReliefCap = 1 };
        CapitalModel model = plain with { Policies = [new("First loss", ["A", "B"]) { AnnualLimit = 150 }] };

        (CapitalResult gross, CapitalResult net) = (plain.Run(events), model.Run(events));

        net.CapitalInterval!.Value.Lower.Should().BeRelativelyClose(gross.CapitalInterval!.Value.Lower - 150, 0.03);
        net.CapitalInterval.Value.Upper.Should().BeRelativelyClose(gross.CapitalInterval.Value.Upper - 150, 0.03);
        CapitalChange.Between(gross, net).Settings.Should().BeRelativelyClose(-150, 1e-9);
        net.WhatIf(Shock.Insurance(null)).Capital.Should().Be(gross.Capital);
        gross.WhatIf(Shock.Policies(model.Policies)).Capital.Should().Be(net.Capital);
        (model with { Execution = new() { MaxDegreeOfParallelism = 1 } }).Run(events).InsuranceRelief
            .Should().Be(net.InsuranceRelief);
    }

    [Fact]
    public void A_refusal_names_its_cause()
    {
        static void Refused(CapitalModel model, string message, params InsurancePolicy[] policies) =>
            FluentActions.Invoking(() => (model with { Policies = policies }).Run([]))
                .Should().Throw<ArgumentException>().WithMessage(message);

        Refused(Three, "The policy 'Bond' names 'Frod', which no event or scenario has.*", Bond with { Cells = ["A", "Frod"] });
        Refused(
            Three, "*'Bond' and 'Top' overlap in the cell 'B'*from 20 to 220*from 200 up*",
            Bond, new("Top", ["b"]) { Deductible = 200 });
        Refused(Three, "Two policies are named 'Bond'.", Bond, Bond with { Cells = ["C"] });
        Refused(Known(Cell, Cell with { Insurance = new(1, 2) }), "*'B', which has insurance of its own*", Bond);
    }

    private static CapitalModel Joined(TotalBasis basis) =>
        Three with { Basis = basis, Copula = new MultivariateGumbelCopula(3, 1.5) };
}
