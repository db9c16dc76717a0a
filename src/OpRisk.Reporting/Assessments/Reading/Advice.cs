using System.Globalization;
using System.Text.RegularExpressions;
using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>
/// The library names an option by its property and an event by its index. Someone with files needs a flag and a row.
/// </summary>
internal static partial class Advice
{
    /// <summary>The option of a section that sets a property of its reader's options.</summary>
    public static ModelOption? OptionOf(Section section, string property) => property == nameof(LossFileOptions.Rates)
        ? Array.Find(section.Options, option => option.Key == OptionTable.Rates.Key)
        : section.Options.OfType<ValueOption>().FirstOrDefault(option => option.Property == property);

    /// <summary>The flag for a property of <see cref="LossFileOptions"/>, with its values if it is a choice.</summary>
    public static string? FlagOf(string property) => OptionOf(OptionTable.Losses, property) switch
    {
        ValueOption { Kind.Words: [_, ..] words } choice => $"{choice.Flag} {string.Join('|', words)}",
        var other => other?.Flag,
    };

    /// <summary>A reader's warning, with flags in place of the properties at its end.</summary>
    public static ModelWarning WithFlags(ModelWarning warning) => Renamed(warning, FlagOf);

    /// <summary>The key of a section for a property of its reader's options, such as "external.drop" in quotes.</summary>
    public static string? KeyOf(OptionValues values, Section section, string property) =>
        OptionOf(section, property) is { } option ? $"\"{values.KeyOf(option.Key)}\"" : null;

    public static ModelWarning Renamed(ModelWarning warning, Func<string, string?> nameOf) =>
        warning with { Message = PropertyInAdvice().Replace(warning.Message, name => nameOf(name.Value) ?? name.Value) };

    /// <summary>The properties that a reader's warning advises to set, the likeliest first.</summary>
    public static IEnumerable<string> PropertiesIn(ModelWarning warning) =>
        PropertyInAdvice().Matches(warning.Message).Select(match => match.Value);

    /// <summary>A reader's warning without that advice.</summary>
    public static string WithoutRemedy(ModelWarning warning) =>
        warning.Message.LastIndexOf(" (set ", StringComparison.Ordinal) is >= 0 and int at
            ? $"{warning.Message[..at]}."
            : warning.Message;

    /// <summary>Runs a calculation on some events, with rows and options in any refusal.</summary>
    public static T InRefusals<T>(IReadOnlyList<LossEvent> events, OptionValues given, Func<T> run)
    {
        try
        {
            return run();
        }
        catch (ArgumentException refusal) when (EventIndex().IsMatch(refusal.Message))
        {
            throw new ArgumentException(WithRows(events, WithoutParameter(refusal)), refusal.ParamName, refusal);
        }
        catch (ArgumentException refusal) when (OptionOf(OptionTable.Correlations, refusal.ParamName ?? "")?.Flag is { } flag)
        {
            throw new ArgumentException($"{WithoutParameter(refusal)} See {given.Spell(flag)}.", refusal.ParamName, refusal);
        }
    }

    public static string WithoutParameter(ArgumentException refusal) =>
        refusal.Message.Split($" (Parameter '{refusal.ParamName}')")[0];

    public static ModelWarning[] WithRows(IReadOnlyList<LossEvent> events, IEnumerable<ModelWarning> warnings) =>
        [.. warnings.Select(warning => warning with { Message = WithRows(events, warning.Message) })];

    private static string WithRows(IReadOnlyList<LossEvent> events, string message) => EventIndex().Replace(
        message,
        match => events is LossTable table && int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) is var index
            && index < table.Count
            ? Invariant($"row {table.RowOf(index)}")
            : match.Value);

    [GeneratedRegex(@"events\[([0-9]{1,9})\](?= \([0-9]{4}-)")]
    private static partial Regex EventIndex();

    [GeneratedRegex(@"(?<=\(set (?:\w+ or )*)[A-Z]\w+(?=(?: or \w+)*\)\.$)")]
    private static partial Regex PropertyInAdvice();
}
