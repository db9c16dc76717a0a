using System.CommandLine;
using OpRisk.Capital;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>
/// The flags of some rows of <see cref="OptionTable"/>, with the loss file and the model file that they override.
/// </summary>
/// <param name="startingModel">The model that the options change.</param>
/// <param name="options">The rows.</param>
internal sealed class ModelFlags(CapitalModel startingModel, params IEnumerable<ModelOption> options)
{
    private const string LossesHelp =
        "Loss events, as CSV, TSV or xlsx [the model file's; in a checkout, the Danish fire losses].";

    private readonly Argument<string?> file = new("FILE") { Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> model =
        Flag.Path("--model", "A model file. Each flag below is a key in it, and overrides that key.");

    private readonly (ModelOption[] Route, Option Flag)[] flags =
        [.. new Section("", "", options).FlagRoutes().Select(route => (route, FlagOf(route[^1], startingModel)))];

    /// <summary>The example that a checkout has; null in an installed tool.</summary>
    public static ExampleLosses? Danish { get; } = Path.Combine(AppContext.BaseDirectory, "danish-fire-events.csv") is var path
        && File.Exists(path)
        ? new(path, "Danish fire losses (Copenhagen Reinsurance, collected by Mette Rytgaard)", "million DKK")
        : null;

    public void AddTo(Command command, string fileHelp = LossesHelp, bool takesModel = true)
    {
        file.Description = fileHelp;
        command.Add(file);
        if (takesModel) command.Add(model);
        foreach ((_, Option flag) in flags) command.Add(flag);
    }

    /// <summary>The keys of the model file, if there is one, with the flags in their place.</summary>
    public OptionValues Given(ParseResult parsed)
    {
        OptionValues given = parsed.GetValue(model) is { } path ? ModelKeys.Load(path) : new();
        if (parsed.GetValue(file) is { } losses) given.Override([OptionTable.Losses], losses);
        foreach ((ModelOption[] route, Option flag) in flags)
        {
            if (parsed.GetResult(flag) is { Implicit: false } result) given.Override(route, result.GetValueOrDefault<object>());
        }

        return given;
    }

    /// <summary>With a model file, nothing is ever run on the example.</summary>
    public static AssessmentReader Reader(OptionValues given, bool needsLosses) =>
        new(given) { NeedsLosses = needsLosses, Example = given.ModelPath is null ? Danish : null };

    private static Option FlagOf(ModelOption option, CapitalModel startingModel)
    {
        string help = ModelSchema.Help(option, startingModel);
        ValueKind kind = (option as ValueOption)?.Kind ?? Kinds.Path;
        return kind == Kinds.Switch
            ? new Option<bool>(option.Flag!) { Description = help }
            : Flag.Of<object>(option.Flag!, kind, help);
    }
}
