using OpRisk.Capital;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;
using Spectre.Console;

namespace OpRisk.Cli;

/// <summary>Runs an assessment for someone at a terminal.</summary>
internal static class ModelRun
{
    // The bar is on standard error, and is wiped when the run ends.
    public static CapitalResult Run(this Terminal terminal, Assessment assessment)
    {
        if (!terminal.IsInteractive) return assessment.Run();
        IAnsiConsole errors = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        return errors.Progress().AutoClear(true).Start(context =>
            assessment.Run(assessment.Model.Execution with { Progress = context.AddTask("Computing capital", maxValue: 1) }));
    }

    /// <summary>
    /// The input as the console shows it. A record's warnings name flags, whether or not there was a model file.
    /// </summary>
    public static InputSource Spelt(this InputSource input, OptionValues given) =>
        input with { Warnings = [.. input.Warnings.Select(warning => warning with { Message = given.Spell(warning.Message) })] };
}
