using System.Globalization;
using System.Text.RegularExpressions;
using OpRisk.IO;

namespace OpRisk.Cli;

/// <summary>The library names an event by its index; someone holding a file needs its row.</summary>
internal static partial class FileRows
{
    /// <summary>Runs a calculation on the events, with rows in any refusal.</summary>
    public static T InRefusals<T>(LossTable events, Func<T> run)
    {
        try
        {
            return run();
        }
        catch (ArgumentException refusal) when (EventIndex().IsMatch(refusal.Message))
        {
            throw new ArgumentException(WithRows(events, refusal.Message), refusal.ParamName, refusal);
        }
    }

    public static ModelWarning[] InWarnings(LossTable events, IEnumerable<ModelWarning> warnings) =>
        [.. warnings.Select(warning => warning with { Message = WithRows(events, warning.Message) })];

    private static string WithRows(LossTable events, string message) => EventIndex().Replace(
        message,
        match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) is var index && index < events.Count
            ? $"row {events.RowOf(index)}"
            : match.Value);

    [GeneratedRegex(@"events\[([0-9]{1,9})\](?= \([0-9]{4}-)")]
    private static partial Regex EventIndex();
}
