using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;

namespace CapitalReport;

/// <summary>Loss file in, capital out. It exits with 0, with 1 for input that cannot be used, or with 2 for a bad flag.</summary>
internal sealed class MainJob
{
    private const string DanishEvents = "danish-fire-events.csv";

    private readonly Argument<string?> file = new("FILE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Loss events, as CSV, TSV or xlsx [the Danish fire losses].",
    };
    private readonly Option<bool> json = Flag.Switch("--json", "Print the result as JSON, and nothing else.");
    private readonly Option<string?> html = Flag.Text("--html", "PATH", "Also write a self-contained report.");
    private readonly Option<string?> unit = Flag.Text("--unit", "TEXT", "The unit of the amounts, for the reports.");
    private readonly ModelFlags modelFlags = new();
    private readonly FileFlags fileFlags = new();

    public static int Run(string[] arguments, TextWriter output, TextWriter errors, bool showProgress)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var job = new MainJob();
        ParseResult parsed = job.Command(result => job.Execute(result, output, showProgress)).Parse(
            arguments, new() { ResponseFileTokenReplacer = null });
        try
        {
            job.CheckUsage(parsed);
            return parsed.Invoke(new() { Output = output, Error = errors, EnableDefaultExceptionHandler = false });
        }
        catch (Exception fault) when (job.Explain(fault) is { } message)
        {
            errors.WriteLine($"error: {ConsoleText.Safe(message)}");
            return fault is UsageException ? 2 : 1;
        }
    }

    private RootCommand Command(Action<ParseResult> action)
    {
        RootCommand command = new("One-year operational-risk capital from a file of loss events.") { file, json, html, unit };
        foreach (Option option in modelFlags.All.Concat(fileFlags.ByOption.Values)) command.Add(option);
        command.SetAction(action);
        return command;
    }

    private void CheckUsage(ParseResult parsed)
    {
        // The parser would take an unknown flag for the file's name.
        IEnumerable<string> loose =
            (parsed.GetResult(file)?.Tokens ?? []).Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        if (loose.FirstOrDefault(text => text.StartsWith('-')) is { } unknown)
            throw new UsageException($"{unknown} is not a flag; --help lists them.");
        if (parsed.Errors is [ParseError first, ..]) throw new UsageException(first.Message);
    }

    private void Execute(ParseResult parsed, TextWriter output, bool showProgress)
    {
        (LossTable events, InputSource input) = Read(parsed);
        CapitalModel model = modelFlags.Model(parsed, events);
        CapitalResult result = FileRows.Named(events, () => showProgress ? ProgressBar.Run(model, events) : model.Run(events));

        string? page = parsed.GetValue(html);
        if (page is not null) HtmlReport.Save(result, page, input);
        if (parsed.GetValue(json)) output.WriteLine(CapitalRecord.Of(result, input).ToJson());
        else new ConsoleReport(result, input, output).Print(page);
    }

    private (LossTable Events, InputSource Input) Read(ParseResult parsed)
    {
        LossFileOptions options = fileFlags.Options(parsed);
        if (parsed.GetValue(file) is { } path)
        {
            if (Directory.Exists(path)) throw new IOException($"'{path}' is a folder, not a loss file.");
            if (!File.Exists(path)) throw new IOException($"There is no file '{path}'.");
            if (parsed.GetValue(html) is { } page && Path.GetFullPath(page) == Path.GetFullPath(path))
                throw new UsageException("--html would overwrite the loss file.");
            return Described(LossFile.Read(path, options), Path.GetFileName(path), null);
        }

        using Stream embedded = typeof(MainJob).Assembly.GetManifestResourceStream(DanishEvents)!;
        return Described(
            LossFile.Read(embedded, options),
            "Danish fire losses (Copenhagen Reinsurance, collected by Mette Rytgaard)",
            "million DKK");

        (LossTable, InputSource) Described(LossTable events, string name, string? knownUnit) =>
            (events,
                new()
                {
                    Name = name,
                    Sha256 = events.Sha256,
                    Unit = parsed.GetValue(unit) ?? knownUnit,
                    Warnings = events.Warnings,
                });
    }

    /// <summary>The one line for a fault in the input; null for a fault in this program, which should show its stack.</summary>
    private string? Explain(Exception fault) => fault switch
    {
        InputFileException unreadable => unreadable.Describe(fileFlags.Hint),
        ArgumentException { ParamName: { } name } => fault.Message.Split($" (Parameter '{name}')")[0],
        UsageException or ArgumentException or IOException or UnauthorizedAccessException
            or FormatException or InvalidOperationException => fault.Message,
        _ => null,
    };
}
