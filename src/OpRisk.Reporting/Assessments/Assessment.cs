using OpRisk.Capital;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Reporting;

/// <summary>
/// All that a model file states, read and ready to run: the events, the model, and where they came from. Immutable.
/// </summary>
/// <example>
/// <code>
/// Assessment assessment = Assessment.Load("oprisk.json");
/// CapitalResult result = assessment.Run();
/// CapitalRecord.Of(result, assessment.Input).Save("q4.json");
/// </code>
/// </example>
public sealed class Assessment
{
    private readonly OptionValues given;

    internal Assessment(IReadOnlyList<LossEvent> events, CapitalModel model, InputSource input, OptionValues given) =>
        (Events, Model, Input, this.given) = (events, model, input, given);

    /// <summary>The bank's losses; none for scenarios alone.</summary>
    public IReadOnlyList<LossEvent> Events { get; }

    /// <summary>The model: <see cref="CapitalModel.Recommended"/> or the stored settings, as the keys changed it.</summary>
    public CapitalModel Model { get; }

    /// <summary>The files with their hashes and reading options, for the record and the reports.</summary>
    public InputSource Input { get; }

    /// <summary>Reads a model file, and every file that it names.</summary>
    /// <param name="path">The model file. The paths in it start from its folder.</param>
    /// <param name="execution">Threads, cancellation and progress, for reading and running; by default, as the file says.</param>
    /// <exception cref="FormatException">The model file has a fault. The message gives its line and key.</exception>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="ArgumentException">The files do not fit each other, as when a floor names no cell.</exception>
    public static Assessment Load(string path, Execution? execution = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return new AssessmentReader(ModelKeys.Load(path), execution).Read(CapitalModel.Recommended);
    }

    /// <summary>Runs the model on the events, as <c>oprisk capital</c> does. Messages name an event by its row.</summary>
    /// <exception cref="ArgumentException">The model cannot be run on these events.</exception>
    public CapitalResult Run() => Run(Model.Execution);

    internal CapitalResult Run(Execution execution)
    {
        CapitalResult result = Advice.InRefusals(Events, given, () => (Model with { Execution = execution }).Run(Events));
        return Presented(result, Events, given.Has(OptionTable.To));
    }

    /// <summary>Later events are no surprise to someone who has stated the last day. Another warning still counts them.</summary>
    internal static CapitalResult Presented(CapitalResult result, IReadOnlyList<LossEvent> events, bool statesLastDay)
    {
        bool IsExpected(ModelWarning warning) =>
            statesLastDay && warning is { Code: WarningCodes.OutsideWindow, Weight: WarningWeight.Grave };
        return result with { Warnings = Advice.WithRows(events, result.Warnings.Where(warning => !IsExpected(warning))) };
    }
}
