using System.CommandLine;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>The main job: a loss file in, capital out. Flags change the given model.</summary>
internal sealed class CapitalCommand(CapitalModel startingModel, CapitalCommand.Layout layout, Terminal terminal)
{
    public const string Description = "One-year operational-risk capital from a file of loss events.";

    private readonly Option<bool> json = Flag.Json();
    private readonly Option<string?> html = Flag.Text("--html", "PATH", "Also write a self-contained report.");
    private readonly Option<string?> xlsx = Flag.Text("--xlsx", "PATH", "Also write the figures as an Excel workbook.");
    private readonly ModelFlags modelFlags = new(startingModel);
    private readonly LossInput input = new();

    public delegate ConsoleReport Layout(CapitalResult result, InputSource input, ConsolePage page);

    public Command Define(Command command)
    {
        foreach (Option option in (Option[])[json, html, xlsx, .. modelFlags.All]) command.Add(option);
        input.AddTo(command);
        command.SetAction(Execute);
        return command;
    }

    private void Execute(ParseResult parsed)
    {
        OutputPaths.Check(parsed, html, xlsx);
        if (input.PathOf(parsed) is null && modelFlags.ScenariosAlone(parsed) is { } scenarios)
        {
            scenarios = scenarios with { Unit = input.UnitOf(parsed) ?? scenarios.Unit };
            Write(parsed, modelFlags.Model(parsed, [], scenarios.Unit).Run([]), scenarios);
            return;
        }

        (LossTable events, InputSource source) = input.Read(parsed);
        CapitalResult result = terminal.Run(modelFlags.Model(parsed, events, source.Unit), events);

        // Later events are no surprise to someone who has just typed the last day. Another warning still counts them.
        static bool IsAboutLaterEvents(ModelWarning warning) =>
            warning is { Code: WarningCodes.OutsideWindow, Weight: WarningWeight.Grave };
        if (parsed.GetResult("--to") is not null)
            result = result with { Warnings = [.. result.Warnings.Where(warning => !IsAboutLaterEvents(warning))] };
        Write(parsed, result, source);
    }

    private void Write(ParseResult parsed, CapitalResult result, InputSource source)
    {
        (string? report, string? workbook) = (parsed.GetValue(html), parsed.GetValue(xlsx));
        if (report is not null) HtmlReport.Save(result, report, source);
        if (workbook is not null) XlsxReport.Save(result, workbook, source);
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(CapitalRecord.Of(result, source));
            return;
        }

        var page = new ConsolePage(terminal.Output);
        layout(result, source, page).Print();
        if (report is not null) page.Paragraph($"The report is in {report}.");
        if (workbook is not null) page.Paragraph($"The workbook is in {workbook}.");
    }
}
