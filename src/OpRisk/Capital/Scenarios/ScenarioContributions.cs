using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>What a bank's named scenarios add to its capital, each and together.</summary>
internal static class ScenarioContributions
{
    /// <summary>Cell by cell, in the order in which they were given.</summary>
    public static ScenarioCapital[] Of(FittedBank bank)
    {
        (int Cell, int Place)[] all =
            [.. bank.Cells.SelectMany((cell, i) => cell.Data.Settings.Scenarios.Select((_, place) => (i, place)))];
        return ChunkedLoop.Map(
            all.Length, bank.Settings.Execution with { Progress = null }, i => Describe(bank, all[i].Cell, all[i].Place));
    }

    /// <summary>Null for a bank that has none.</summary>
    public static double? CapitalWithout(FittedBank bank) => bank.Cells.Any(cell => cell.Data.Settings.Scenarios.Count > 0)
        ? bank.CapitalUnder([.. bank.Cells.Select(cell => cell.ModelWithScenarios(_ => false))])
        : null;

    private static ScenarioCapital Describe(FittedBank bank, int index, int place)
    {
        CellData data = bank.Cells[index].Data;
        CellModel[] models = [.. bank.Cells.Select(cell => cell.Model)];
        models[index] = bank.Cells[index].ModelWithScenarios(other => other != place);
        double fall = bank.Totals.Capital - bank.CapitalUnder(models);
        double noise = LatticePrecision.Sensitivity.Tolerance * bank.Totals.ValueAtRisk(index);
        Scenario scenario = data.Settings.Scenarios[place];
        return new(scenario.NameAt(place), data.Name, scenario, fall >= noise ? fall : 0)
        {
            Parameters = data.NamedFits.ElementAtOrDefault(place)?.Parameters ?? [],
        };
    }
}
