using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class CapitalChangeTests
{
    [Fact]
    public void The_split_matches_the_reference()
    {
        JsonNode entry = TestData.Reference("scenarios-and-trends.json")["entries"]!.AsArray()
            .Single(item => (string?)item!["section"] == "5")!;
        CapitalResult Run(string side)
        {
            JsonNode run = entry["inputs"]![side]!;
            CellSettings Capped(double rate, JsonNode? severity) =>
                Cell(rate, severity!.Number("mu"), severity!.Number("sigma")) with { LossCap = run.Number("cap") };
            IEnumerable<CellSettings> cells = run.Numbers("rates").Zip(run["severities"]!.AsArray(), Capped);
            return (Known([.. cells]) with { Basis = Enum.Parse<TotalBasis>((string)run["basis"]!, ignoreCase: true) }).Run([]);
        }

        var change = CapitalChange.Between(Run("before"), Run("after"));
        (string Name, double Value)[] parts =
        [
            ("before", change.Before), ("after", change.After), ("frequency", change.Frequency), ("severity", change.Severity),
            ("dependence", change.Dependence), ("settings", change.Settings),
        ];
        foreach ((string name, double value) in parts)
            value.Should().BeRelativelyClose(entry["values"]!.Number(name), 1e-3, name);
        (change.Cells.Count, change.Warnings.Count, change.SimulationError).Should().Be((2, 0, null));
        change.Cells.Sum(cell => cell.Dependence).Should().BeRelativelyClose(change.Dependence, 1e-6);
        change.Cells.Sum(cell => cell.Frequency).Should().BeRelativelyClose(change.Frequency, 1e-6);
    }

    [Fact]
    public void The_parts_add_up_and_a_factor_that_did_not_change_gets_exactly_zero() =>
        Gen.Select(Gen.Bool.Array[6], Gen.Enum<TotalBasis>()).ForAll(
            choice =>
            {
                (bool[] changes, TotalBasis basis) = choice;
                CapitalModel Bank(bool[] changed, string? extra)
                {
                    Insurance? cover = changed[3] ? new(30, 20) : null;
                    var cells = new Dictionary<string, CellSettings>
                    {
                        ["B"] = Cell(changed[0] ? 7 : 5, changed[1] ? 0.3 : 0, 1.5) with { Insurance = cover },
                        ["C"] = Cell(2, 1, 1.2),
                    };
                    if (extra is not null) cells[extra] = Cell(1, 2, 1);
                    return Known() with
                    {
                        Cells = cells,
                        Basis = changed[2] ? (TotalBasis)(((int)basis + 1) % 3) : basis,
                        Copula = new MultivariateGumbelCopula(2, 1.4),
                        CopulaCells = ["B", "C"],
                        CopulaYears = 20_000,
                    };
                }

                CapitalResult before = Bank(new bool[4], changes[4] ? "A" : null).Run([]);
                var change = CapitalChange.Between(before, Bank(changes, changes[5] ? "D" : null).Run([]));
                double[] parts =
                    [change.Frequency, change.Severity, change.Dependence, change.Settings, change.RemovedCells, change.NewCells];
                parts.Select(part => part != 0).Should().Equal(changes);
                parts.Sum().Should().BeApproximately(change.Change, 1e-15 * change.Before);
                change.Warnings.Should().BeEmpty();
                bool isSimulated = basis == TotalBasis.Copula || (changes[2] && basis == TotalBasis.Independent);
                (change.SimulationError is not null).Should().Be(isSimulated);
            },
            cases: 40);

    [Fact]
    public void A_sum_of_cells_splits_by_cell_too()
    {
        CapitalResult before = Known(Cell(5, 0, 1.5), Cell(2, 1, 1)).Run([]);
        CapitalResult after = Known(Cell(5, Math.Log(2), 1.5), Cell(3, 1, 1), Cell(1, 0, 1)).Run([]);
        var change = CapitalChange.Between(before, after);

        change.Cells.Select(cell => cell.Name).Should().Equal("A", "C", "B");
        change.Cells[0].Severity.Should().BeRelativelyClose(before.Cell("A").ValueAtRisk, 1e-5)
            .And.BeRelativelyClose(change.Severity, 1e-12);
        (change.Cells[0].Frequency, change.Cells[2].Severity, change.Cells[1].Before).Should().Be((0, 0, null));
        change.Cells[2].Frequency.Should().BeRelativelyClose(change.Frequency, 1e-12);
        change.NewCells.Should().BeRelativelyClose(after.Cell("C").ValueAtRisk, 1e-12);
    }

    [Fact]
    public void A_new_level_or_collection_threshold_shows_under_settings_alone()
    {
        LossEvent[] events = Events("A", Quantiles(new GpdDistribution(10, 10, 0.5), 400));
        CapitalResult before = BareRecommended.Run(events);
        CapitalModel[] changed =
        [
            BareRecommended with { Level = 0.995 },
            BareRecommended with { Defaults = BareRecommended.Defaults with { CollectionThreshold = 15 } },
        ];
        foreach (CapitalChange change in changed.Select(model => CapitalChange.Between(before, model.Run(events))))
            (change.Frequency, change.Severity, change.Settings).Should().Be((0, 0, change.Change));
    }

    [Fact]
    public void A_new_floor_shows_under_settings_as_the_mean_of_its_effects_in_both_orders()
    {
        CapitalResult Run(double rate, params ScenarioStatement[] floor) => Known(Cell(rate, 0, 1.5) with { Floor = floor }).Run([]);
        ScenarioStatement said = new(500, 100);
        double first = Run(5, said).Capital - Run(5).Capital;
        double last = Run(8, said).Capital - Run(8).Capital;
        var change = CapitalChange.Between(Run(5), Run(8, said));

        change.Settings.Should().BeRelativelyClose((first + last) / 2, 1e-4);
        change.Severity.Should().Be(0);
    }

    [Fact]
    public void A_shock_shows_under_what_it_shocked()
    {
        CapitalResult before = Known(Cell(5, 0, 1.5)).Run([]);
        var doubled = CapitalChange.Between(before, before.WhatIf(Shock.Severity(2)));
        (doubled.Frequency, doubled.Settings).Should().Be((0, 0));
        doubled.Severity.Should().BeRelativelyClose(before.Capital, 1e-9);
        var busier = CapitalChange.Between(before, before.WhatIf(Shock.Frequency(2)));
        (busier.Frequency, busier.Severity, busier.Settings).Should().Be((busier.Change, 0, 0));
    }

    [Fact]
    public void Runs_that_seem_to_be_in_different_units_are_questioned() =>
        CapitalChange.Between(Known(Cell(5, 0, 1)).Run([]), Known(Cell(5, Math.Log(1000), 1)).Run([]))
            .Warnings.Single().Message.Should().Contain("one unit");

    [Fact]
    public void A_change_of_model_that_would_pass_for_one_in_the_losses_is_named()
    {
        LossEvent[] events = Events("A", Quantiles(new GpdDistribution(10, 10, 0.5), 400));
        PriceLevel[] prices = [.. Enumerable.Range(2015, 10).Select(year => new PriceLevel(new(year, 1, 1), year))];
        (CapitalModel Model, string Message)[] changes =
        [
            (Bare with { Defaults = new() { Frequency = new TrendFrequency() } }, "The frequency model changed in 1 *"),
            (Bare with { Defaults = new() { Severity = new AveragedSeverity() } }, "The severity model changed in 1 *"),
            (Bare with { Defaults = new() { CollectionThreshold = 15 } }, "The collection threshold * under settings*"),
            (Bare with { PriceIndex = new(prices) }, "Only one run has a price index*"),
        ];
        CapitalResult before = Bare.Run(events);
        foreach ((CapitalModel model, string message) in changes)
            CapitalChange.Between(before, model.Run(events)).Warnings.Single().Message.Should().Match(message);
    }

    private static CellSettings Cell(double rate, double mu, double sigma) =>
        Given(new PoissonFrequency(rate), new LogNormalDistribution(mu, sigma));
}
