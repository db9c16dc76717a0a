using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>The statements of a file of scenarios, by the name of their cell. Immutable.</summary>
public sealed class ScenarioTable
{
    private const string HasEvents = "has events, so it is no cell of its own. Make its use \"floor\", or rename it, or name "
        + "its risks in a column \"scenario\" beside a column \"cell\"";

    private readonly Dictionary<string, int> rowOfCell;

    internal ScenarioTable(
        Dictionary<string, Scenario> scenarios,
        Dictionary<string, IReadOnlyList<ScenarioStatement>> floors,
        Dictionary<string, IReadOnlyList<Scenario>> named,
        string? unit,
        Dictionary<string, int> rowOfCell)
    {
        (Scenarios, Floors, NamedScenarios) = (scenarios.AsReadOnly(), floors.AsReadOnly(), named.AsReadOnly());
        (Unit, this.rowOfCell) = (unit, rowOfCell);
    }

    /// <summary>The risks that are cells of their own.</summary>
    public IReadOnlyDictionary<string, Scenario> Scenarios { get; }

    /// <summary>
    /// The separate risks within a cell. If their single statements make one curve, the cell is in <see cref="Scenarios"/> too,
    /// and is that curve when it has no events.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Scenario>> NamedScenarios { get; }

    /// <summary>The statements that are a floor under a cell with data.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ScenarioStatement>> Floors { get; }

    /// <summary>
    /// The unit that a header or title states, such as "million DKK"; or null. Amounts are not scaled by it.
    /// </summary>
    public string? Unit { get; }

    /// <summary>
    /// The model with these scenarios and floors. A cell keeps its other settings, or takes the model's defaults, so
    /// set those first. Names match as in a loss file, whatever their case and spacing.
    /// </summary>
    /// <param name="model">The model to add them to.</param>
    /// <param name="events">The events that it will be run on; none for a bank of scenarios alone.</param>
    /// <param name="unit">The unit of the run's amounts; by default, the one that the events' file states.</param>
    /// <exception cref="ArgumentException">
    /// A floor names a cell that has no event, a scenario of its own names one that has, or the two files' units
    /// differ.
    /// </exception>
    public CapitalModel ApplyTo(CapitalModel model, IEnumerable<LossEvent> events, string? unit = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(events);
        unit ??= (events as ILossLedger)?.Unit;
        if (MoneyUnit.Differ(Unit, unit))
            throw new ArgumentException($"The scenarios are in {Unit}, but the losses in {unit}. Restate the scenarios.");
        string[] recorded =
            [.. events.Select(loss => loss.Cell).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        ILookup<string, string> byKey = recorded.ToLookup(CellNames.KeyOf);
        string? Recorded(string name) => recorded.Contains(name) ? name : byKey[CellNames.KeyOf(name)].FirstOrDefault();

        var cells = new Dictionary<string, CellSettings>(model.Cells);
        foreach ((string name, IReadOnlyList<ScenarioStatement> floor) in Floors)
        {
            string cell = Recorded(name) ?? throw Refusal(name, recorded.Length == 0
                ? "is a floor, which needs a cell with events, but there are no events"
                : $"is a floor under a cell that no event names. The cells are {Printable.List(recorded)}");
            cells[cell] = cells.GetValueOrDefault(cell, model.Defaults) with { Floor = floor };
        }

        // The losses' spelling of an entity comes first, then the file's first.
        IEnumerable<Scenario> all = Scenarios.Values.Concat(NamedScenarios.Values.SelectMany(list => list));
        ILookup<string, string> entities = events.Select(loss => loss.Entity).Concat(all.Select(scenario => scenario.Entity))
            .OfType<string>().Distinct().ToLookup(CellNames.KeyOf);
        Scenario Respelt(Scenario scenario) =>
            scenario.Entity is { } entity ? scenario with { Entity = entities[CellNames.KeyOf(entity)].First() } : scenario;

        foreach (string name in Scenarios.Keys.Union(NamedScenarios.Keys))
        {
            string cell = Recorded(name) ?? name;
            CellSettings settings = cells.GetValueOrDefault(cell, model.Defaults);
            if (Recorded(name) is null && Scenarios.TryGetValue(name, out Scenario? own))
                cells[cell] = settings with { Scenario = Respelt(own) };
            else if (NamedScenarios.TryGetValue(name, out IReadOnlyList<Scenario>? named))
                cells[cell] = settings with { Scenario = null, Scenarios = [.. named.Select(Respelt)] };
            else
                throw Refusal(name, HasEvents);
        }

        return model with { Cells = cells };
    }

    private ArgumentException Refusal(string name, string cause) =>
        new(Invariant($"{Printable.Quote(name, 100)}, in row {rowOfCell[name]} of the scenarios, {cause}."));
}
