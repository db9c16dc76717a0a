using System.CommandLine;
using System.CommandLine.Parsing;

namespace OpRisk.Cli;

/// <summary>Keeps a command from writing over a file that it reads, or over another of its outputs.</summary>
internal static class OutputPaths
{
    private const int MostLinks = 40;

    /// <summary>The inputs are the command's arguments and every flag that takes a PATH.</summary>
    public static void Check(ParseResult parsed, params Option<string?>[] outputs)
    {
        var paths = (
            from result in parsed.CommandResult.Children
            where result is ArgumentResult or OptionResult { Option.HelpName: "PATH" }
            from token in result.Tokens
            select (Flag: (result as OptionResult)?.Option, Given: token.Value, Real: Resolved(token.Value))).ToArray();
        StringComparer sameFile = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        IEnumerable<string> clashes =
            from output in paths
            where outputs.Contains(output.Flag)
            from other in paths
            where other.Flag != output.Flag && sameFile.Equals(other.Real, output.Real)
            select $"{output.Flag!.Name} would overwrite the {other.Flag?.Name ?? "input"} file, '{other.Given}'.";
        if (clashes.FirstOrDefault() is { } clash) throw new UsageException(clash);
    }

    /// <summary>The full path with every link in it followed, a linked folder's too.</summary>
    private static string Resolved(string path, int links = 0)
    {
        if (path.Length == 0) return path;
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent) return full;
        string folder = Resolved(parent, links);
        string entry = Path.Combine(folder, Path.GetFileName(full));
        string? target = links < MostLinks ? new FileInfo(entry).LinkTarget : null;
        return target is null ? entry : Resolved(Path.Combine(folder, target), links + 1);
    }
}
