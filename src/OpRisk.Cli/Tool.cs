using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using OpRisk.Capital;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>Parses and runs a command. It exits with 0, with 1 for input that cannot be used, or with 2 for a bad flag.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        CapitalCommand.Layout summary = (result, input, page) => new CapitalSummary(result, input, page);
        RootCommand root = new("Operational-risk capital, with the evidence to defend it.")
        {
            new InitCommand(terminal).Define(),
            new CapitalCommand(CapitalModel.Recommended, summary, terminal)
                .Define(new("capital", CapitalCommand.Description)),
            new VerifyCommand(terminal).Define(),
            new CompareCommand(terminal).Define(),
            new BaselCommand(CapitalModel.Recommended, terminal).Define(),
            new BacktestCommand(CapitalModel.Recommended, terminal).Define(),
        };
        return Invoke(root, arguments.Length == 0 ? ["--help"] : arguments, terminal);
    }

    /// <summary>The capital command alone, as samples/CapitalReport offers it.</summary>
    public static int RunCapitalReport(string[] arguments, Terminal terminal)
    {
        CapitalCommand.Layout released = (result, input, page) => new ReleasedLayout(result, input, page);
        var command = new CapitalCommand(new CapitalModel(), released, terminal);
        return Invoke(command.Define(new RootCommand(CapitalCommand.Description)), arguments, terminal);
    }

    private static int Invoke(Command root, string[] arguments, Terminal terminal)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        ParseResult parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        try
        {
            CheckUsage(parsed, arguments);
            return parsed.Invoke(
                new() { Output = terminal.Output, Error = terminal.Errors, EnableDefaultExceptionHandler = false });
        }
        catch (Exception fault) when (Explain(fault) is { } message)
        {
            terminal.Errors.WriteLine($"error: {ConsoleText.Safe(message)}");
            return fault is UsageException ? 2 : 1;
        }
    }

    private static void CheckUsage(ParseResult parsed, string[] arguments)
    {
        // The parser would take an unknown flag for a file's name. After "--" it is one.
        IEnumerable<string> loose = parsed.CommandResult.Tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        IEnumerable<string> names = arguments.SkipWhile(argument => argument != "--");
        if (loose.Except(names).FirstOrDefault(text => text.StartsWith('-')) is { } unknown)
            throw new UsageException($"{unknown} is not a flag; --help lists them.");
        if (parsed is { CommandResult.Command: RootCommand { Subcommands.Count: > 0 }, UnmatchedTokens: [string word, ..] })
            throw new UsageException($"'{word}' is not a command; --help lists them.");
        if (parsed.Errors is [ParseError first, ..]) throw new UsageException(first.Message);
    }

    /// <summary>The one line for a fault in the input; null for a fault in this program, which should show its stack.</summary>
    private static string? Explain(Exception fault) => fault switch
    {
        ArgumentException refusal => Advice.WithoutParameter(refusal),
        IOException or UnauthorizedAccessException or FormatException or InvalidOperationException => fault.Message,
        OutOfMemoryException => "There is not enough memory for this run. Ask for fewer --years or --replicates.",
        _ => null,
    };
}
