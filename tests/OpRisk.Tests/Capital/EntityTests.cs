using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class EntityTests
{
    private static readonly GpdDistribution Severity = new(1, 3, 0.6);

    private static readonly CapitalModel Model = Bare with
    {
        Defaults = new() { Severity = new FixedSeverity(Severity) },
        CopulaYears = 10_000,
    };

    // Of every four losses in order of size, the second is Irish.
    private static readonly LossEvent[] Losses =
        [.. Events("A", Quantiles(Severity, 400)).Select((loss, i) => loss with { Entity = i % 4 == 1 ? "IE" : "UK" })];

    [Fact]
    public void Entities_add_up_exactly_and_change_no_figure() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 3].Array[90], Gen.Bool).ForAll(
            test =>
            {
                (int basis, int[] labels, bool isInsured) = test;
                LossEvent[] plain =
                    [.. Events("A", Quantiles(Severity, 60)), .. Events("B", Quantiles(Severity, 28)), .. Events("C", 5, 5)];
                LossEvent[] labelled = [.. plain.Zip(labels, (loss, n) => loss with { Entity = n == 0 ? null : $"E{n}" })];
                CapitalModel model = Model with
                {
                    Basis = (TotalBasis)basis,
                    Policies = isInsured ? [new("Bond", ["A", "C"]) { Deductible = 10, AnnualLimit = 90 }] : [],
                };

                CapitalResult result = model.Run(labelled);

                result.Capital.Should().Be(model.Run(plain).Capital);
                result.Entities.Sum(entity => entity.AllocatedCapital).Should().Be(result.Capital);
                result.Entities.Reverse().SelectMany(each => each.Cells).Sum(part => part.AllocatedCapital)
                    .Should().Be(result.Capital);
                result.Entities.Sum(entity => entity.Events).Should().Be(90);
                foreach ((int i, CellCapital cell) in result.Cells.Index())
                    result.Entities.Sum(each => each.Cells[i].AllocatedCapital).Should()
                        .BeApproximately(cell.AllocatedCapital, 1e-9);
                model.Run(labelled.Reverse()).Entities.Should().Equal(result.Entities);
            },
            cases: 6);

    [Fact]
    public void An_entity_alone_has_its_share_of_the_rate()
    {
        EntityCapital irish = Model.Run(Losses).Entities[0];

        (irish.Name, irish.Events).Should().Be(("IE", 100));
        irish.Cells[0].Share.Should().BeApproximately(0.25, 0.005);
        double expected = new FftAggregator().Aggregate(new PoissonFrequency(40 * irish.Cells[0].Share), Severity)
            .ValueAtRisk(0.999);
        irish.StandAloneCapital.Should().BeRelativelyClose(expected, 3e-4);
    }

    [Fact]
    public void Neither_one_huge_loss_nor_a_mass_of_fees_decides_a_share()
    {
        LossEvent huge = Losses[1] with { Amount = 1e6 };
        IEnumerable<LossEvent> fees = Enumerable.Repeat(Losses[1] with { Amount = 0.01 }, 2000);

        Model.Run([.. Losses, huge, .. fees]).Entities[0].Cells[0].Share.Should().BeApproximately(0.25, 0.02);
    }

    [Fact]
    public void What_a_scenario_adds_goes_to_its_entity()
    {
        CapitalResult bare = Model.Run(Losses);
        Scenario risk = new([new(5000, 50)]) { Entity = "IE" };
        Scenario abroad = Scenario.FromRange(0.1, 5, 500) with { Entity = "US" };
        var cells = new Dictionary<string, CellSettings>
        {
            ["A"] = Model.Defaults with { Scenarios = [risk] },
            ["B"] = new() { Scenarios = [abroad] },
        };

        CapitalResult result = (Model with { Cells = cells }).Run(Losses);

        result.Entities.Select(entity => entity.Name).Should().Equal("IE", "UK", "US");
        result.Entities[1].AllocatedCapital.Should().BeRelativelyClose(bare.Entities[1].AllocatedCapital, 3e-4);
        result.Entities[1].StandAloneCapital.Should().BeRelativelyClose(bare.Entities[1].StandAloneCapital, 3e-4);
        result.Entities[0].StandAloneCapital.Should()
            .BeInRange(0.95 * result.Cell("A").ValueAtRisk, result.Cell("A").ValueAtRisk);
        result.Entities[2].StandAloneCapital.Should().BeRelativelyClose(abroad.Fit().ValueAtRisk, 3e-4);
    }

    [Fact]
    public void What_names_no_entity_is_thinned_like_the_data()
    {
        ScenarioStatement said = new(5000, 50);
        CellSettings[] cells = [Model.Defaults with { Floor = [said] }, Model.Defaults with { Scenarios = [new([said])] }];
        foreach (CellSettings cell in cells)
        {
            CapitalResult result = (Model with { Defaults = cell }).Run(Losses);

            double share = result.Entities[0].Cells[0].Share;
            result.Entities[0].StandAloneCapital.Should().BeRelativelyClose(result.WhatIf(Shock.Frequency(share)).Capital, 3e-4);
        }
    }

    [Fact]
    public void A_what_if_keeps_the_entities_and_a_bank_without_any_has_none()
    {
        Model.Run(Losses).WhatIf(Shock.ExtraLoss(900, "A")).Entities.Select(entity => entity.Events).Should().Equal(100, 301);
        Model.Run(Events("A", 1, 2, 3)).Entities.Should().BeEmpty();
    }
}
