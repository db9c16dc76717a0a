using System.CommandLine;
using OpRisk.IO;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>The loss file of a command, with the flags that say how to read it.</summary>
internal sealed class LossInput
{
    private readonly Argument<string?> file = new("FILE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Loss events, as CSV, TSV or xlsx [in a checkout, the Danish fire losses].",
    };
    private readonly Option<string?> unit = Flag.Text("--unit", "TEXT", "The unit of the amounts, for the reports.");
    private readonly FileFlags fileFlags = new();

    public static void RequireFile(string path)
    {
        if (Directory.Exists(path)) throw new IOException($"'{path}' is a folder, not a file.");
        if (!File.Exists(path)) throw new IOException($"There is no file '{path}'.");
    }

    public void AddTo(Command command)
    {
        command.Add(file);
        command.Add(unit);
        foreach (Option option in fileFlags.ByOption.Values) command.Add(option);
    }

    public string? PathOf(ParseResult parsed) => parsed.GetValue(file);

    public string? UnitOf(ParseResult parsed) => parsed.GetValue(unit);

    public (LossTable Events, InputSource Source) Read(ParseResult parsed)
    {
        if (PathOf(parsed) is { } path) return Read(parsed, path, Path.GetFileName(path), null);
        const string Danish = "Danish fire losses (Copenhagen Reinsurance, collected by Mette Rytgaard)";
        string example = Path.Combine(AppContext.BaseDirectory, "danish-fire-events.csv");
        return File.Exists(example)
            ? Read(parsed, example, Danish, "million DKK")
            : throw new UsageException("Name a loss file, with the columns date, cell and amount.");
    }

    private static IEnumerable<ModelWarning> Contradiction(string? given, string? stated)
    {
        if (!MoneyUnit.Differ(given, stated)) yield break;
        yield return new(
            WarningCodes.DoubtfulAmounts,
            $"The file says that its amounts are in {stated}, but --unit says {given}. That flag converts nothing.");
    }

    private (LossTable, InputSource) Read(ParseResult parsed, string path, string name, string? knownUnit)
    {
        RequireFile(path);
        LossTable events = LossFile.Read(path, fileFlags.Options(parsed));
        InputSource source = InputSource.Of(name, events) with
        {
            Unit = UnitOf(parsed) ?? knownUnit ?? events.Unit,
            Warnings = [.. Contradiction(UnitOf(parsed), events.Unit), .. events.Warnings.Select(fileFlags.WithFlags)],
        };
        return (events, source);
    }
}
