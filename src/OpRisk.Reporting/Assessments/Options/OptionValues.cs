using System.Text.RegularExpressions;

namespace OpRisk.Reporting.Assessments;

/// <summary>What a model file and the flags state in one section, and where each value was stated.</summary>
internal sealed partial class OptionValues
{
    private readonly Dictionary<string, Entry> entries = [];
    private readonly OptionValues root;

    /// <param name="modelPath">The model file; null if there are only flags.</param>
    public OptionValues(string? modelPath = null) => (root, ModelPath, Key) = (this, modelPath, "");

    private OptionValues(OptionValues parent, string key, int? line) =>
        (root, ModelPath, Key, Line) = (parent.root, parent.ModelPath, parent.KeyOf(key), line);

    public string? ModelPath { get; }

    /// <summary>The keys that lead to this section, such as "losses.rates".</summary>
    public string Key { get; }

    /// <summary>The line on which the model file opens this section; null if it does not.</summary>
    public int? Line { get; }

    public bool Has(ModelOption option) => entries.ContainsKey(option.Key);

    /// <summary>Whether a flag gave the option, or anything within it.</summary>
    public bool IsTyped(ModelOption option) => entries.TryGetValue(option.Key, out Entry? entry) && entry.IsTyped;

    public object? ValueOf(ModelOption option) => entries.GetValueOrDefault(option.Key)?.Value;

    public T? Get<T>(ValueOption<T> option) => (T?)ValueOf(option);

    public string JsonOf(ValueOption option) => ModelText.OnOneLine(option.Kind.Write(ValueOf(option)!));

    /// <summary>The values within a section; none if it is not stated.</summary>
    public OptionValues In(Section section) => ValueOf(section) as OptionValues ?? new(this, section.Key, null);

    public OptionValues In(IEnumerable<ModelOption> route) => route.Aggregate(this, (values, step) => values.In((Section)step));

    /// <summary>The objects of a list, or of a map with their names.</summary>
    public IReadOnlyList<(string Name, OptionValues Values)> ItemsOf(Section section) =>
        ValueOf(section) as List<(string, OptionValues)> ?? [];

    public string KeyOf(string key) => Key.Length == 0 ? key : $"{Key}.{key}";

    public OptionValues NewSection(string key, int? line) => new(this, key, line);

    /// <summary>States a value, by a key on a line of the model file, or else by a flag.</summary>
    public void Set(ModelOption option, object? value, int? line = null) => entries[option.Key] = new(value, line);

    /// <summary>States a flag's value in place of its key. The route leads from this section to the option.</summary>
    public void Override(ReadOnlySpan<ModelOption> route, object value)
    {
        if (route[0] is not Section section)
        {
            Set(route[0], value);
            return;
        }

        OptionValues inner = In(section);
        inner.Override(route.Length > 1 ? route[1..] : [OptionTable.File], value);
        Set(section, inner);
    }

    /// <summary>The path of the file that this section describes, from the current folder; null if it names none.</summary>
    public string? FilePath()
    {
        string? path = Get(OptionTable.File);
        if (path is null || IsTyped(OptionTable.File)) return path;

        // A model file that was written on Windows must also run elsewhere.
        return Path.Combine(Path.GetDirectoryName(ModelPath) ?? "", path.Replace('\\', '/'));
    }

    /// <summary>The fault of an option's value: in the model file, at its place, unless a flag gave it.</summary>
    public Exception Refusal(ModelOption option, string cause) => entries.GetValueOrDefault(option.Key)?.Line is { } line
        ? new FormatException(At(line, KeyOf(option.Key), Spell(cause)))
        : Refusal(cause, isTyped: Has(option));

    /// <summary>The fault of this section as a whole.</summary>
    public Exception Refusal(string cause, bool isTyped = false) =>
        ModelPath is null || isTyped ? new UsageException(Spell(cause)) : new FormatException(At(Line, Key, Spell(cause)));

    public Exception Lacks(ModelOption option) => Refusal($"It needs the key \"{option.Key}\".");

    /// <summary>A message that names the model file, a line and a key.</summary>
    public string At(int? line, string key, string cause)
    {
        string?[] place = [Path.GetFileName(ModelPath), line is null ? null : Invariant($"line {line}"), key is "" ? null : key];
        return PlainText.Visible($"{string.Join(", ", place.OfType<string>())}: {cause}", 2000);
    }

    /// <summary>A message that names a key of this section at its line.</summary>
    public string At(ModelOption option, string cause) => At(entries[option.Key].Line, KeyOf(option.Key), cause);

    /// <summary>
    /// Messages are written with flags. For someone who has a model file, each that was not typed becomes its key.
    /// </summary>
    public string Spell(string message) => ModelPath is null ? message : Flag().Replace(message, flag =>
    {
        ModelOption[]? route = OptionTable.Root.FlagRoutes().FirstOrDefault(route => route[^1].Flag == flag.Value);
        if (route is null) return flag.Value;
        OptionValues section = root.In(route[..^1]);
        return section.IsTyped(route[^1]) ? flag.Value : $"\"{section.KeyOf(route[^1].Key)}\"";
    });

    [GeneratedRegex("--[a-z][a-z0-9-]*")]
    private static partial Regex Flag();

    private sealed record Entry(object? Value, int? Line)
    {
        public bool IsTyped => Line is null;
    }
}

/// <summary>A flag that cannot be used as it was given.</summary>
internal sealed class UsageException(string message) : ArgumentException(message);
