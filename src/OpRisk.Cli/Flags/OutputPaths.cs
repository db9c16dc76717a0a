using System.CommandLine;
using System.CommandLine.Parsing;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>Keeps a command from writing over a file that it reads, or over another of its outputs.</summary>
internal static class OutputPaths
{
    /// <summary>The inputs are the command's arguments and every flag that takes a PATH.</summary>
    public static void Check(ParseResult parsed, params Option<string?>[] outputs)
    {
        var paths = (
            from result in parsed.CommandResult.Children
            where result is ArgumentResult or OptionResult { Option.HelpName: "PATH" }
            from token in result.Tokens
            select (Flag: (result as OptionResult)?.Option, Given: token.Value, Real: RealPath.Of(token.Value))).ToArray();
        StringComparer sameFile = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        IEnumerable<string> clashes =
            from output in paths
            where outputs.Contains(output.Flag)
            from other in paths
            where other.Flag != output.Flag && sameFile.Equals(other.Real, output.Real)
            select $"{output.Flag!.Name} would overwrite the {other.Flag?.Name ?? "input"} file, '{other.Given}'.";
        if (clashes.FirstOrDefault() is { } clash) throw new UsageException(clash);
    }
}
