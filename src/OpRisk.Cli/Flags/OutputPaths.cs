using System.CommandLine;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>Keeps a command from writing over a file that it reads, or over another of its outputs.</summary>
internal static class OutputPaths
{
    /// <summary>The inputs are the model file and every file that an option names.</summary>
    public static void Check(ParseResult parsed, OptionValues given, params Option<string?>[] outputs)
    {
        IEnumerable<(string, string?)> named =
            from route in OptionTable.Root.Routes()
            where route[^1] is Section { IsFile: true }
            select (given.Spell(route[^1].Flag ?? "input"), given.In(route).FilePath());
        Check(parsed, [("--model", given.ModelPath), .. named], outputs);
    }

    public static void Check(ParseResult parsed, (string Name, string? Path)[] inputs, params Option<string?>[] outputs)
    {
        StringComparer sameFile = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        (string Name, string? Path)[] written = [.. outputs.Select(flag => (flag.Name, parsed.GetValue(flag)))];
        IEnumerable<string> clashes =
            from output in written
            from other in inputs.Concat(written)
            where output.Path is not null && other.Path is not null && other.Name != output.Name
                && sameFile.Equals(RealPath.Of(other.Path), RealPath.Of(output.Path))
            select $"{output.Name} would overwrite the {other.Name} file, '{other.Path}'.";
        if (clashes.FirstOrDefault() is { } clash) throw new UsageException(clash);
    }
}
