using OpRisk.Capital;
using Spectre.Console;

namespace OpRisk.Cli;

/// <summary>Runs a model under a progress bar on standard error, which is wiped when the run ends.</summary>
internal static class ProgressBar
{
    public static CapitalResult Run(CapitalModel model, IReadOnlyList<LossEvent> events) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) }).Progress().AutoClear(true).Start(context =>
            (model with { Execution = model.Execution with { Progress = context.AddTask("Computing capital", maxValue: 1) } })
                .Run(events));
}
