using System.Globalization;
using System.Text.RegularExpressions;
using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Cli;

/// <summary>The library names an event by its index; someone holding a file needs its row.</summary>
internal static partial class FileRows
{
    public static CapitalResult Named(LossTable events, Func<CapitalResult> run)
    {
        try
        {
            CapitalResult result = run();
            return result with
            {
                Warnings = [.. result.Warnings.Select(warning => warning with { Message = WithRows(events, warning.Message) })],
            };
        }
        catch (ArgumentException refusal) when (EventIndex().IsMatch(refusal.Message))
        {
            throw new ArgumentException(WithRows(events, refusal.Message), refusal.ParamName, refusal);
        }
    }

    public static string WithRows(LossTable events, string message) => EventIndex().Replace(
        message,
        match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) is var index && index < events.Count
            ? $"row {events.RowOf(index)}"
            : match.Value);

    [GeneratedRegex(@"events\[([0-9]{1,9})\](?= \([0-9]{4}-)")]
    private static partial Regex EventIndex();
}
