using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>Changes a model by the options of <see cref="OptionTable.OfModel"/>, and by the files that they name.</summary>
/// <param name="given">The options.</param>
/// <param name="files">Reads the files.</param>
/// <param name="events">The events that the model is for.</param>
/// <param name="unit">The unit of their amounts, if it is known.</param>
internal sealed class ModelChoices(OptionValues given, InputFiles files, IReadOnlyList<LossEvent> events, string? unit)
{
    private readonly Lazy<HashSet<string>> recordedCells = new(() => [.. events.Select(loss => loss.Cell)]);

    /// <param name="model">The model to start from.</param>
    /// <param name="scenarios">The file of scenarios, if there is one.</param>
    /// <param name="fft">What the method "fft" stands for.</param>
    public CapitalModel Apply(CapitalModel model, ScenarioTable? scenarios, IAggregator fft)
    {
        // The cells of a file of scenarios start from the defaults, and a cell's own keys have the last word.
        AveragedSeverity averaged = model.Defaults.Severity as AveragedSeverity ?? new();
        model = WithDefaults(model, new(given, averaged));
        model = model with { PriceIndex = files.Small(given, OptionTable.PriceIndex, PriceIndexFile.Read) ?? model.PriceIndex };
        if (scenarios is not null) model = WithScenarios(model, scenarios);
        model = WithPeers(WithCells(model, averaged));
        model = new DependenceChoices(given, files).Apply(model, () => CellsOf(model).Length);
        return model with
        {
            Level = given.Get(OptionTable.Level) ?? model.Level,
            Window = Window(model),
            DatedByOccurrence = given.Get(OptionTable.DatedBy) ?? model.DatedByOccurrence,
            Aggregator = Aggregator(model.Aggregator, fft),
            Basis = given.Get(OptionTable.Basis) ?? model.Basis,
            Policies = Policies(model),
            ReliefCap = given.Get(OptionTable.ReliefCap) ?? model.ReliefCap,
            CopulaYears = given.Get(OptionTable.Years) ?? model.CopulaYears,
            Replicates = given.Get(OptionTable.Replicates) ?? model.Replicates,
            Confidence = given.Get(OptionTable.Confidence) ?? model.Confidence,
            Seed = given.Get(OptionTable.Seed) ?? model.Seed,
            RefuseUnusableEvents = given.Get(OptionTable.Strict) ?? model.RefuseUnusableEvents,
        };
    }

    /// <summary>
    /// A stored cell that has settings of its own to hold a floor, a scenario or peers follows the options like any other.
    /// </summary>
    private static CapitalModel WithDefaults(CapitalModel model, CellChoices choices)
    {
        CellSettings Changed(CellSettings cell) =>
            cell is { Floor: [], Scenario: null, Scenarios: [], Peers: null } ? cell : choices.Apply(cell);
        return model with
        {
            Defaults = choices.Apply(model.Defaults),
            Cells = model.Cells.ToDictionary(cell => cell.Key, cell => Changed(cell.Value)),
        };
    }

    /// <summary>A list or a file replaces any stored policies.</summary>
    private IReadOnlyList<InsurancePolicy> Policies(CapitalModel model)
    {
        if (!given.Has(OptionTable.Policies)) return model.Policies;
        return given.ValueOf(OptionTable.Policies) is not OptionValues
            ? [.. given.ItemsOf(OptionTable.Policies).Select(item => Policy(item.Values))]
            : files.Small(given, OptionTable.PolicyFile, PolicyFile.Read)!.ApplyTo(model, unit).Policies;

        InsurancePolicy Policy(OptionValues terms)
        {
            IEnumerable<string> cells = terms.Get(OptionTable.PolicyCells)!
                .Select(name => CellNamed(name, model, cause => terms.Refusal(OptionTable.PolicyCells, cause)));
            try
            {
                return new(terms.Get(OptionTable.PolicyName)!, [.. cells])
                {
                    Deductible = terms.Get(OptionTable.Deductible) ?? 0,
                    Limit = terms.Get(OptionTable.Limit) ?? double.PositiveInfinity,
                    AnnualDeductible = terms.Get(OptionTable.AnnualDeductible) ?? 0,
                    AnnualLimit = terms.Get(OptionTable.AnnualLimit) ?? double.PositiveInfinity,
                    Haircut = terms.Get(OptionTable.Haircut) ?? 0,
                };
            }
            catch (ArgumentException refusal)
            {
                throw terms.Refusal(OptionTable.PolicyCells, Advice.WithoutParameter(refusal));
            }
        }
    }

    /// <summary>The file holds all of the experts' views, so a stored statement that it no longer makes is dropped.</summary>
    private CapitalModel WithScenarios(CapitalModel model, ScenarioTable table)
    {
        bool IsInFile(string cell) => table.Scenarios.ContainsKey(cell) || table.NamedScenarios.ContainsKey(cell);
        var cells = model.Cells
            .Where(cell => cell.Value.Scenario is null || IsInFile(cell.Key))
            .Where(cell => cell.Value.Scenarios.Count == 0 || recordedCells.Value.Contains(cell.Key) || IsInFile(cell.Key))
            .ToDictionary(cell => cell.Key, cell => cell.Value with { Floor = [], Scenarios = [] });
        return table.ApplyTo(model with { Cells = cells }, events, unit);
    }

    private CapitalModel WithCells(CapitalModel model, AveragedSeverity averaged)
    {
        var cells = new Dictionary<string, CellSettings>(model.Cells);
        HashSet<string> stated = [];
        foreach ((string name, OptionValues own) in given.ItemsOf(OptionTable.Cells))
        {
            string cell = CellNamed(name, model, cause => own.Refusal(cause));
            if (!stated.Add(cell)) throw own.Refusal($"The cell \"{cell}\" is stated twice.");
            cells[cell] = new CellChoices(own, averaged).Apply(cells.GetValueOrDefault(cell, model.Defaults));
        }

        return model with { Cells = cells };
    }

    private CapitalModel WithPeers(CapitalModel model)
    {
        if (!given.Has(OptionTable.External)) return model;
        OptionValues section = given.In(OptionTable.External);
        if (section.FilePath() is null && given.IsTyped(OptionTable.External))
            throw given.Refusal(OptionTable.External, "--external-threshold and --external-cells need --external.");
        var external = new ExternalLosses(files.Losses(section, OptionTable.External))
        {
            CollectionThreshold = section.Get(OptionTable.ExternalThreshold) ?? 0,
            Cells = (section.Get(OptionTable.ExternalCells) ?? []).GroupBy(cell => cell.Column).ToDictionary(
                cell => cell.Key,
                cell => (IReadOnlyList<string>)[.. cell.SelectMany(peers => peers.Values).Where(name => name.Length > 0)]),
        };
        PeerMatch match = external.ApplyTo(model, events, unit);
        string? KeyOf(string property) => Advice.KeyOf(section, OptionTable.External, property);
        files.Warnings.AddRange(match.Warnings.Select(warning => Advice.Renamed(warning, KeyOf)));
        return match.Model;
    }

    private string[] CellsOf(CapitalModel model)
    {
        IEnumerable<string> withoutEvents =
            from cell in model.Cells
            where cell.Value is { Scenario: not null } or { Scenarios.Count: > 0 }
                or { Frequency: FixedFrequency, Severity: FixedSeverity }
            select cell.Key;
        return [.. recordedCells.Value.Union(withoutEvents)];
    }

    /// <summary>The run's spelling of a cell's name, whatever its case and spaces.</summary>
    private string CellNamed(string name, CapitalModel model, Func<string, Exception> refusal)
    {
        string[] cells = CellsOf(model);
        string cell = CellSpellings.LaterName([name], cells)(name);
        return cells.Contains(cell)
            ? cell
            : throw refusal($"No loss or scenario has the cell \"{name}\". The nearest is \"{NearestName.Among(name, cells)}\".");
    }

    private IAggregator Aggregator(IAggregator current, IAggregator fft)
    {
        IAggregator chosen = given.Get(OptionTable.Method) switch
        {
            "fft" => fft,
            "panjer" => new PanjerAggregator(),
            "monte-carlo" => new MonteCarloAggregator(),
            "single-loss" => new SingleLossApproximation(),
            _ => current,
        };
        if (chosen is not MonteCarloAggregator simulation) return chosen;
        return simulation with
        {
            Years = given.Get(OptionTable.Years) ?? simulation.Years,
            Seed = given.Get(OptionTable.Seed) ?? simulation.Seed,
        };
    }

    private ObservationWindow? Window(CapitalModel model)
    {
        (DateOnly? start, DateOnly? end) = (given.Get(OptionTable.From), given.Get(OptionTable.To));
        if ((start ?? end) is null || events.Count == 0) return model.Window;
        (DateOnly first, DateOnly last) = (start ?? model.WindowOf(events).Start, end ?? model.WindowOf(events).End);
        ModelOption stated = start is null ? OptionTable.To : OptionTable.From;
        return first <= last || given.IsTyped(stated)
            ? new(first, last)
            : throw given.Refusal(stated, Invariant($"The window ends before it starts: {first:O} to {last:O}."));
    }
}
