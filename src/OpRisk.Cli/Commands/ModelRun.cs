using OpRisk.Capital;
using OpRisk.IO;
using Spectre.Console;

namespace OpRisk.Cli;

/// <summary>Runs a model for someone at a terminal: with progress, and with events named by their rows.</summary>
internal static class ModelRun
{
    public static CapitalResult Run(this Terminal terminal, CapitalModel model, LossTable events)
    {
        CapitalResult result = FileRows.InRefusals(
            events, () => terminal.IsInteractive ? WithProgressBar(model, events) : model.Run(events));
        return result with { Warnings = FileRows.InWarnings(events, result.Warnings) };
    }

    // The bar is on standard error, and is wiped when the run ends.
    private static CapitalResult WithProgressBar(CapitalModel model, LossTable events)
    {
        IAnsiConsole errors = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        return errors.Progress().AutoClear(true).Start(context =>
        {
            Execution shown = model.Execution with { Progress = context.AddTask("Computing capital", maxValue: 1) };
            return (model with { Execution = shown }).Run(events);
        });
    }
}
