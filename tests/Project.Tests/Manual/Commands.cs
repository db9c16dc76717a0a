using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using OpRisk.Cli;

namespace Project.Tests.Manual;

/// <summary>Runs the lines of a shell block that call the tool, whether installed or from the checkout.</summary>
internal static partial class Commands
{
    public static bool AreIn(Example block) => Call().IsMatch(block.Code);

    /// <summary>A command may fail only where the page shows its error.</summary>
    public static Quotation Run(Example block)
    {
        using var screen = new StringWriter();
        bool failed = false;
        foreach (Match call in Call().Matches(block.Code.Replace("\\\n", "", StringComparison.Ordinal)))
        {
            using TextWriter? file = call.Groups["file"].Success ? File.CreateText(call.Groups["file"].Value) : null;
            string[] arguments = [.. CommandLineParser.SplitCommandLine(call.Groups["arguments"].Value)];
            failed |= Tool.Run(arguments, new(file ?? screen, screen)) != 0;
        }

        var quotation = Quotation.OfBlock(block.Code, block.ShownOutput, screen.ToString());
        bool showsError = block.ShownOutput.Contains("error:", StringComparison.Ordinal);
        return quotation with { IsFaithful = quotation.IsFaithful && failed == showsError };
    }

    [GeneratedRegex(
        @"^(oprisk|dotnet run -c Release --project src/OpRisk\.Cli --) (?<arguments>[^>#\n]*)(> (?<file>\S+))?",
        RegexOptions.Multiline)]
    private static partial Regex Call();
}
