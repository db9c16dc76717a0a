using System.CommandLine;
using OpRisk.Capital;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>The main job: files in, capital out. Options change the given model.</summary>
internal sealed class CapitalCommand(CapitalModel startingModel, CapitalCommand.Layout layout, Terminal terminal)
{
    public const string Description = "One-year operational-risk capital from a file of loss events.";

    private readonly Option<bool> json = Flag.Json();
    private readonly Option<string?> html = Flag.Path("--html", "Also write a self-contained report.");
    private readonly Option<string?> xlsx = Flag.Path("--xlsx", "Also write the figures as an Excel workbook.");
    private readonly ModelFlags modelFlags = new(startingModel, OptionTable.OfModel);

    public delegate ConsoleReport Layout(CapitalResult result, InputSource input, ConsolePage page);

    public Command Define(Command command)
    {
        foreach (Option option in (Option[])[json, html, xlsx]) command.Add(option);
        modelFlags.AddTo(command);
        command.SetAction(Execute);
        return command;
    }

    private void Execute(ParseResult parsed)
    {
        OptionValues given = modelFlags.Given(parsed);
        OutputPaths.Check(parsed, given, html, xlsx);
        Assessment assessment = ModelFlags.Reader(given, needsLosses: false).Read(startingModel);
        (CapitalResult result, InputSource source) = (terminal.Run(assessment), assessment.Input);

        (string? report, string? workbook) = (parsed.GetValue(html), parsed.GetValue(xlsx));
        if (report is not null) HtmlReport.Save(result, report, source);
        if (workbook is not null) XlsxReport.Save(result, workbook, source);
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(CapitalRecord.Of(result, source));
            return;
        }

        var page = new ConsolePage(terminal.Output);
        layout(result, source.Spelt(given), page).Print();
        if (report is not null) page.Paragraph($"The report is in {report}.");
        if (workbook is not null) page.Paragraph($"The workbook is in {workbook}.");
    }
}
