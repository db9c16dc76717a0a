using System.CommandLine;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>The flags that add a file of scenarios and a price index to a model.</summary>
internal sealed class ScenarioFlags
{
    private readonly Option<string?> scenarios =
        Flag.Text(
            "--scenarios", "PATH", "Experts' statements, as cells of their own or as floors under cells with data.");
    private readonly Option<string?> priceIndex =
        Flag.Text(
            "--price-index", "PATH", "A table of dates and index levels, to restate losses as of the window's end.");

    public Option[] All => [scenarios, priceIndex];

    /// <summary>Call once the model's defaults are final, since the cells of the file start from them.</summary>
    public CapitalModel Apply(ParseResult parsed, CapitalModel model, IEnumerable<LossEvent> events)
    {
        if (parsed.GetValue(priceIndex) is { } path)
            model = model with { PriceIndex = FileFlags.ReadSmall(parsed, path, PriceIndexFile.Read) };
        return Read(parsed)?.ApplyTo(model, events) ?? model;
    }

    /// <summary>
    /// The source of a bank of scenarios alone; null without scenarios, or if a floor among them needs losses.
    /// </summary>
    public InputSource? Alone(ParseResult parsed) => Read(parsed) is { Floors.Count: 0 } table
        ? new() { Name = Path.GetFileName(parsed.GetValue(scenarios)!), Unit = table.Unit }
        : null;

    private ScenarioTable? Read(ParseResult parsed) =>
        parsed.GetValue(scenarios) is { } path ? FileFlags.ReadSmall(parsed, path, ScenarioFile.Read) : null;
}
