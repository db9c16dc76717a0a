using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>The statements of a file of scenarios, by the name of their cell. Immutable.</summary>
public sealed class ScenarioTable
{
    private readonly Dictionary<string, int> rowOfCell;

    internal ScenarioTable(
        Dictionary<string, Scenario> scenarios,
        Dictionary<string, IReadOnlyList<ScenarioStatement>> floors,
        string? unit,
        Dictionary<string, int> rowOfCell) =>
        (Scenarios, Floors, Unit, this.rowOfCell) = (scenarios.AsReadOnly(), floors.AsReadOnly(), unit, rowOfCell);

    /// <summary>The risks that are cells of their own.</summary>
    public IReadOnlyDictionary<string, Scenario> Scenarios { get; }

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

        foreach ((string name, Scenario scenario) in Scenarios)
        {
            if (Recorded(name) is not null)
                throw Refusal(name, "has events, so it is no cell of its own. Make its use \"floor\", or rename it");
            cells[name] = cells.GetValueOrDefault(name, model.Defaults) with { Scenario = scenario };
        }

        return model with { Cells = cells };
    }

    private ArgumentException Refusal(string name, string cause) =>
        new(Invariant($"{Printable.Quote(name, 100)}, in row {rowOfCell[name]} of the scenarios, {cause}."));
}
