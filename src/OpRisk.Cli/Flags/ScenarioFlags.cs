using System.CommandLine;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>The flags that add a file of scenarios and a price index to a model.</summary>
internal sealed class ScenarioFlags
{
    private readonly Option<string?> scenarios =
        Flag.Text("--scenarios", "PATH", "Experts' statements, as named scenarios, cells of their own or floors.");
    private readonly Option<string?> priceIndex =
        Flag.Text("--price-index", "PATH", "A table of dates and index levels, to restate losses as of the window's end.");

    public Option[] All => [scenarios, priceIndex];

    /// <summary>Call once the model's defaults are final, since the cells of the file start from them.</summary>
    public CapitalModel Apply(ParseResult parsed, CapitalModel model, IEnumerable<LossEvent> events, string? unit)
    {
        if (parsed.GetValue(priceIndex) is { } path)
            model = model with { PriceIndex = FileFlags.ReadSmall(parsed, path, PriceIndexFile.Read) };
        return Read(parsed) is { } table ? Replace(model, table, events, unit) : model;
    }

    /// <summary>The source of a run that needs no losses: scenarios without a floor, in a file or else in a record.</summary>
    public InputSource? Alone(ParseResult parsed, CapitalRecord? stored)
    {
        if (Read(parsed) is { } table)
        {
            string name = Path.GetFileName(parsed.GetValue(scenarios)!);
            return table.Floors.Count == 0 ? new() { Name = name, Unit = table.Unit } : null;
        }

        bool isAllScenarios = stored?.Cells.All(IsScenario) == true;
        return isAllScenarios ? stored!.Input ?? new() { Name = "Stored scenarios" } : null;

        bool IsScenario(CellRecord cell) =>
            cell.Scenario is not null || (cell.Events == 0 && stored.Scenarios?.Any(named => named.Cell == cell.Name) == true);
    }

    /// <summary>The file holds all of the experts' views, so a stored statement that it no longer makes is dropped.</summary>
    private static CapitalModel Replace(CapitalModel model, ScenarioTable table, IEnumerable<LossEvent> events, string? unit)
    {
        bool IsInFile(string cell) => table.Scenarios.ContainsKey(cell) || table.NamedScenarios.ContainsKey(cell);
        var cells = model.Cells
            .Where(cell => cell.Value.Scenario is null || IsInFile(cell.Key))
            .Where(cell => cell.Value.Scenarios.Count == 0 || events.Any(loss => loss.Cell == cell.Key) || IsInFile(cell.Key))
            .ToDictionary(cell => cell.Key, cell => cell.Value with { Floor = [], Scenarios = [] });
        return table.ApplyTo(model with { Cells = cells }, events, unit);
    }

    private ScenarioTable? Read(ParseResult parsed) =>
        parsed.GetValue(scenarios) is { } path ? FileFlags.ReadSmall(parsed, path, ScenarioFile.Read) : null;
}
