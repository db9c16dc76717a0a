using System.Text;

namespace OpRisk.Cli;

/// <summary>Where a command writes, and whether someone is watching, who may be shown progress.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Errors, bool IsInteractive = false)
{
    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new(Console.Out, Console.Error, !Console.IsErrorRedirected && !Console.IsOutputRedirected);
    }
}
