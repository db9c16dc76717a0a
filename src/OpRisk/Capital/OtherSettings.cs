using System.Collections;
using System.Reflection;

namespace OpRisk.Capital;

/// <summary>
/// Finds the settings that differ from their defaults and that nothing explains, at any depth, so that the report and a
/// comparison pass none over. Each is keyed by its path, such as "Aggregator.Corrected".
/// </summary>
internal static class OtherSettings
{
    public static Dictionary<string, object?> OfBank(CapitalModel model) =>
        Within(model with { Defaults = new(), Cells = new Dictionary<string, CellSettings>() }, "").ToDictionary();

    public static Dictionary<string, object?> OfCell(CellSettings cell) => Within(cell, "").ToDictionary();

    /// <summary>A setting's value in full.</summary>
    public static string Text(object? value) => value switch
    {
        null => "none",
        string text => text,
        DateOnly date => Invariant($"{date:yyyy-MM-dd}"),
        ReadOnlyMemory<double> sample => Invariant($"{sample.Length} values"),
        IDictionary entries =>
            $"[{string.Join(", ", entries.Keys.Cast<object>().Select(key => $"{Text(key)}: {Text(entries[key])}"))}]",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Text))}]",
        _ when Structure.IsKnown(value.GetType()) => $"{value.GetType().Name}({string.Join(", ", InputTexts(value))})",
        _ => Invariant($"{value}"),
    };

    private static IEnumerable<string> InputTexts(object owner) =>
        Structure.InputsOf(owner.GetType()).Select(input => $"{input.Name} {Text(input.GetValue(owner))}");

    private static IEnumerable<(string Path, object? Value)> Within(object? part, string path) => part switch
    {
        null => [],
        IEnumerable<object> items => items.SelectMany((item, i) => Within(item, Invariant($"{path}[{i}]"))),
        _ => Structure.InputsOf(part.GetType()).SelectMany(input => At(part, input, $"{path}.{input.Name}".TrimStart('.'))),
    };

    private static IEnumerable<(string Path, object? Value)> At(object owner, PropertyInfo input, string path)
    {
        if (!Structure.IsOptional(input) || KnownSettings.IsExplained(input)) return Within(input.GetValue(owner), path);
        return Structure.HasDefault(owner, input) ? [] : [(path, input.GetValue(owner))];
    }
}
