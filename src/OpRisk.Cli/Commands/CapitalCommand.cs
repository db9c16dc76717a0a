using System.CommandLine;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>The main job: a loss file in, capital out. Flags change the given model.</summary>
internal sealed class CapitalCommand(CapitalModel startingModel, Terminal terminal)
{
    public const string Description = "One-year operational-risk capital from a file of loss events.";

    private readonly Option<bool> json = Flag.Switch("--json", "Print the result as JSON, and nothing else.");
    private readonly Option<string?> html = Flag.Text("--html", "PATH", "Also write a self-contained report.");
    private readonly ModelFlags modelFlags = new(startingModel);
    private readonly LossInput input = new();

    public Command Define(Command command)
    {
        foreach (Option option in (Option[])[json, html, .. modelFlags.All]) command.Add(option);
        input.AddTo(command);
        command.SetAction(Execute);
        return command;
    }

    private void Execute(ParseResult parsed)
    {
        string? page = parsed.GetValue(html);
        OutputPaths.Check(parsed, html);
        (LossTable events, InputSource source) = input.Read(parsed);
        CapitalModel model = modelFlags.Model(parsed, events);
        CapitalResult result = FileRows.Named(events, () => terminal.IsInteractive ? ProgressBar.Run(model, events) : model.Run(events));

        if (page is not null) HtmlReport.Save(result, page, source);
        if (parsed.GetValue(json)) terminal.Output.WriteLine(CapitalRecord.Of(result, source).ToJson());
        else new ConsoleReport(result, source, terminal.Output).Print(page);
    }
}
