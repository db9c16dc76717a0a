using System.CommandLine;
using System.Reflection;
using OpRisk.Capital;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>Writes a model file to start from. It never writes over a file.</summary>
internal sealed class InitCommand(Terminal terminal)
{
    private const string ModelName = "oprisk.json";
    private const string ExamplePrefix = "example/";
    private const string Description =
        $"Write {ModelName}, a model file to start from, with a question for each thing that the loss file leaves open.";

    private readonly Option<string?> folder = Flag.Path("--folder", "Where to write [here].");
    private readonly ModelFlags flags = new(CapitalModel.Recommended, OptionTable.Losses);

    public Command Define()
    {
        var command = new Command("init", Description) { folder };
        flags.AddTo(command, "Loss events, as CSV, TSV or xlsx [write an invented bank's files].", takesModel: false);
        command.SetAction(Execute);
        return command;
    }

    private static Dictionary<string, string> Example()
    {
        Assembly tool = typeof(InitCommand).Assembly;
        return tool.GetManifestResourceNames().Where(name => name.StartsWith(ExamplePrefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).ToDictionary(name => name[ExamplePrefix.Length..], name =>
            {
                using var reader = new StreamReader(tool.GetManifestResourceStream(name)!);
                return reader.ReadToEnd();
            });
    }

    private static string Questions(StartingFile start) => start.Questions == 0 ? "" :
        $" It has {ConsoleText.Count(start.Questions, "question")} for you"
        + (start.NeedsAnswers ? ", and the losses cannot be read without an answer." : ", which may change the figure.");

    private void Execute(ParseResult parsed)
    {
        OptionValues given = flags.Given(parsed);
        string target = parsed.GetValue(folder) ?? "";
        StartingFile? start = given.Has(OptionTable.Losses) ? Start(given, target) : null;
        Dictionary<string, string> files = start is null ? Example() : new() { [ModelName] = start.Text };
        IEnumerable<string> paths = files.Keys.OrderBy(name => name != ModelName).Select(name => Path.Combine(target, name));
        if (paths.FirstOrDefault(Path.Exists) is { } taken)
            throw new IOException($"'{taken}' is there already. Move it, or choose another --folder.");
        if (!Path.Exists(Path.Combine(target, ModelSchema.FileName))) files[ModelSchema.FileName] = ModelSchema.Text();

        if (target.Length > 0) Directory.CreateDirectory(target);
        foreach ((string name, string text) in files) WholeFile.Write(Path.Combine(target, name), text);

        var page = new ConsolePage(terminal.Output);
        string others = string.Join(", ", files.Keys.Except([ModelName]));
        page.Line($"Wrote {ModelName}{(others.Length > 0 ? $", with {others}" : "")}."
            + (start is null ? " The bank is invented." : Questions(start)));
        page.Line($"Next: oprisk capital --model {Path.Combine(target, ModelName)}");
    }

    private static StartingFile Start(OptionValues given, string target) => given.In(OptionTable.Losses).Has(OptionTable.File)
        ? new(given, target.Length > 0 ? target : ".")
        : throw new UsageException("Name the loss file that the flags describe.");
}
