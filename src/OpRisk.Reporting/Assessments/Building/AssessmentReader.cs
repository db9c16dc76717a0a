using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>From options to an <see cref="Assessment"/>: reads every file that they name, and builds the model.</summary>
internal sealed class AssessmentReader
{
    private readonly OptionValues given;
    private readonly Execution execution;

    public AssessmentReader(OptionValues given, Execution? execution = null)
    {
        this.given = given;
        this.execution = execution ?? Execution.Default;
        if (execution is null && given.Get(OptionTable.Threads) is { } threads)
            this.execution = new() { MaxDegreeOfParallelism = threads };
        Files = new(given, this.execution with { Progress = null });
    }

    public InputFiles Files { get; }

    /// <summary>Losses to use when none are named, and scenarios cannot do without; null if that is a fault.</summary>
    public ExampleLosses? Example { get; init; }

    /// <summary>Whether scenarios alone are not enough.</summary>
    public bool NeedsLosses { get; init; }

    /// <param name="start">The model that the options change, unless they name stored settings.</param>
    public Assessment Read(CapitalModel start)
    {
        CapitalRecord? stored = Files.Stored();
        ScenarioTable? scenarios = Files.Small(given, OptionTable.Scenarios, ScenarioFile.Read);
        bool namesLosses = given.In(OptionTable.Losses).Has(OptionTable.File) || given.In(OptionTable.Losses).Line is not null;
        (IReadOnlyList<LossEvent> events, InputSource source) =
            !namesLosses && !NeedsLosses && WithoutLosses(scenarios, stored) is { } alone
                ? ([], alone with { Unit = given.Get(OptionTable.Unit) ?? alone.Unit })
                : ReadLosses(namesLosses ? null : Example ?? throw NoLosses());

        CapitalModel model = Model(stored?.Settings ?? start, events, source.Unit, scenarios, start.Aggregator);
        source = source with { Files = Files.Listed(), Warnings = [.. source.Warnings, .. Files.Warnings] };
        if (stored?.Input is { Files: not null } earlier)
        {
            source = IsRepeat(source, model, stored)
                ? source with { Files = earlier.Files }
                : source with { Warnings = [.. Forgotten(source, events as LossTable, earlier), .. source.Warnings] };
        }

        return new(events, model, source, given);
    }

    public CapitalModel Model(
        CapitalModel start, IReadOnlyList<LossEvent> events, string? unit, ScenarioTable? scenarios, IAggregator fft) =>
        new ModelChoices(given, Files, events, unit).Apply(start, scenarios, fft) with { Execution = execution };

    public (IReadOnlyList<LossEvent> Events, InputSource Source) ReadLosses(ExampleLosses? example = null)
    {
        if (example is not null) given.Override([OptionTable.Losses], example.Path);
        OptionValues section = given.In(OptionTable.Losses);
        LossTable events = Files.Losses(section, OptionTable.Losses);
        string? unit = given.Get(OptionTable.Unit);
        InputSource source = InputSource.Of(example?.Name ?? Path.GetFileName(section.FilePath()!), events) with
        {
            Unit = unit ?? example?.Unit ?? events.Unit,
            Warnings = [.. Contradiction(unit, events.Unit), .. events.Warnings.Select(Advice.WithFlags)],
        };
        return (events, source);
    }

    private static IEnumerable<ModelWarning> Contradiction(string? given, string? stated)
    {
        if (!MoneyUnit.Differ(given, stated)) yield break;
        yield return new(
            WarningCodes.DoubtfulAmounts,
            $"The file says that its amounts are in {stated}, but --unit says {given}. That converts nothing.");
    }

    /// <summary>A run that only repeats a stored one has that run's inputs, and so gives the same record.</summary>
    private static bool IsRepeat(InputSource source, CapitalModel model, CapitalRecord stored)
    {
        IReadOnlyList<InputFile> earlier = stored.Input!.Files!;
        IEnumerable<InputFile> others = source.Files!.Where(file => file.Key != OptionTable.Settings.Key);
        bool hasSameFiles = others.All(earlier.Contains) && earlier.Where(file => file.IsOfLosses).All(others.Contains);
        return hasSameFiles && model.Equals(stored.Settings);
    }

    /// <summary>Stored settings do not say how to read the losses, which is easily overlooked.</summary>
    private static IEnumerable<ModelWarning> Forgotten(InputSource now, LossTable? events, InputSource stored)
    {
        if (events is null) yield break;
        Dictionary<string, string> decided =
            ReadingOptions.Decided(events).ToDictionary(key => $"{OptionTable.Losses.Key}.{key.Key}", key => key.Value);
        IEnumerable<string> needed =
            from input in InputText.Of(stored, null)
            where input.IsReading && decided.GetValueOrDefault(input.Key) != input.Content
            select input.Key;
        string[] forgotten = [.. needed.Except(InputText.Of(now, null).Select(input => input.Key))];
        IEnumerable<string?> flags =
            from route in OptionTable.Root.FlagRoutes()
            where forgotten.Contains(ModelOption.KeyOf(route))
            select route[^1].Flag;
        string lacking = string.Join(", ", flags);
        if (lacking.Length == 0) yield break;
        yield return new(
            WarningCodes.UnlikeRuns,
            $"The stored run read its losses with {lacking}, and this run does not. Settings hold no such option.")
        {
            Weight = now.Sha256 == stored.Sha256 ? WarningWeight.Grave : WarningWeight.Caution,
        };
    }

    /// <summary>The source of a run that needs no losses: scenarios without a floor, in a file or else in a record.</summary>
    private InputSource? WithoutLosses(ScenarioTable? scenarios, CapitalRecord? stored)
    {
        if (scenarios is not null)
        {
            string name = Path.GetFileName(given.In(OptionTable.Scenarios).FilePath()!);
            return scenarios.Floors.Count == 0 ? new() { Name = name, Unit = scenarios.Unit } : null;
        }

        return stored?.Cells.All(IsScenario) == true ? stored.Input ?? new() { Name = "Stored scenarios" } : null;

        bool IsScenario(CellRecord cell) =>
            cell.Scenario is not null || (cell.Events == 0 && stored.Scenarios?.Any(named => named.Cell == cell.Name) == true);
    }

    private Exception NoLosses() => given.Refusal(
        given.ModelPath is null ? "Name a loss file, with the columns date, cell and amount; or try `oprisk init`."
        : NeedsLosses ? "This command needs \"losses\"."
        : given.Has(OptionTable.Scenarios) ? "The scenarios include a floor, which needs \"losses\"."
        : "It needs \"losses\" or \"scenarios\".");
}

/// <summary>A file of losses, with the name and unit that it does not state itself.</summary>
internal sealed record ExampleLosses(string Path, string Name, string Unit);
