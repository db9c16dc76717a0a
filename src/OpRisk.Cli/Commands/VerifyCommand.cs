using System.CommandLine;
using OpRisk.Capital;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>"Does this record follow from these files?" It exits with 1 if anything differs.</summary>
internal sealed class VerifyCommand(Terminal terminal)
{
    private const string Description =
        "Check a record: find its inputs, check their hashes, rerun, and compare every figure. The exit code is 1 if anything "
        + "differs. The flags for reading losses are for a record of release 1.0 or 1.1, which does not hold them.";

    private readonly Argument<string> record = new("RECORD") { Description = "The --json of a run." };
    private readonly Option<bool> json = Flag.Json();
    private readonly Option<string?> inputs = Flag.Path("--inputs", "The folder of the inputs [that of the record].");
    private readonly ModelFlags flags = new(CapitalModel.Recommended, OptionTable.Threads, OptionTable.Losses);

    public Command Define()
    {
        var command = new Command("verify", Description) { record, inputs, json };
        flags.AddTo(command, "The loss file [the one that the record names].", takesModel: false);
        command.SetAction(Execute);
        return command;
    }

    private int Execute(ParseResult parsed)
    {
        OptionValues given = flags.Given(parsed);
        var verifier = new Verifier(parsed.GetRequiredValue(record), parsed.GetValue(inputs), given, execution: null)
        {
            Example = ModelFlags.Danish,
        };
        Verification verification = verifier.Verify(events: null);
        if (parsed.GetValue(json)) terminal.WriteJson(verification);
        else terminal.Output.WriteLine(verification.ToString().ReplaceLineEndings(terminal.Output.NewLine));
        return verification.IsVerified ? 0 : 1;
    }
}
