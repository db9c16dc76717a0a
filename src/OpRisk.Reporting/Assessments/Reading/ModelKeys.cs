using System.Text.Json;

namespace OpRisk.Reporting.Assessments;

/// <summary>Checks a model file's keys and values against <see cref="OptionTable"/>, and stops at the first fault.</summary>
internal sealed class ModelKeys
{
    private const int CurrentFormat = 1;

    private readonly ModelText text;

    private ModelKeys(ModelText text) => this.text = text;

    /// <exception cref="FormatException">The file is no model file.</exception>
    /// <exception cref="IOException">It is missing or cannot be opened.</exception>
    public static OptionValues Load(string path)
    {
        InputFiles.Require(path);
        var values = new OptionValues(path);
        using var text = new ModelText(ReadUpToLimit(path), (line, cause) => new FormatException(values.At(line, "", cause)));
        try
        {
            CheckFormat(text.Root, values);
            new ModelKeys(text).ReadObject(text.Root, OptionTable.Root, values);
        }
        catch (InvalidOperationException broken)
        {
            // This is how System.Text.Json refuses half of a surrogate pair.
            throw values.Refusal($"A \\u escape is no character. {broken.Message}");
        }

        return values;
    }

    // One byte more shows that the file is too long, even when it is a pipe.
    private static byte[] ReadUpToLimit(string path)
    {
        using FileStream file = InputFiles.Open(path);
        byte[] bytes = new byte[ModelText.MostBytes + 1];
        return bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }

    private static void CheckFormat(JsonElement root, OptionValues values)
    {
        if (root.ValueKind != JsonValueKind.Object) throw values.Refusal("A model file is one object, in { }.");
        if (root.TryGetProperty("libraryVersion", out _))
            throw values.Refusal("This is the record of a run, not a model file. A model file can name it under --settings.");
        if (root.TryGetProperty(OptionTable.FormatVersion.Key, out JsonElement version)
            && OptionTable.FormatVersion.Kind.Read(version) is int format and > CurrentFormat)
        {
            throw values.Refusal(Invariant($"It has formatVersion {format}; this release reads up to {CurrentFormat}."));
        }
    }

    private static FormatException Fault(OptionValues section, int line, string key, string cause) =>
        new(section.At(line, section.KeyOf(PlainText.Visible(key, 100)), cause));

    private static string Shown(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => $"the text {PlainText.Visible(value.GetRawText(), 60)}",
        _ => PlainText.Visible(value.GetRawText(), 60),
    };

    /// <summary>A key that is right in another section is more likely misplaced than mistyped.</summary>
    private static string Unknown(string key, Section section)
    {
        string nearest = NearestName.Among(key, section.Options.Select(option => option.Key))!;
        ModelOption[]? elsewhere = OptionTable.Root.Routes()
            .OrderBy(route => route.Length).ThenBy(route => route[0] != OptionTable.Losses)
            .FirstOrDefault(route => NearestName.Distance(key, route[^1].Key) == 0);
        if (elsewhere is null || NearestName.Distance(key, nearest) == 0)
            return $"There is no such key. The nearest is \"{nearest}\".";
        string place = elsewhere.Length == 1 ? "at the top level" : $"in \"{elsewhere[^2].Key}\"";
        return $"There is no such key here. \"{elsewhere[^1].Key}\" belongs {place}; the nearest here is \"{nearest}\".";
    }

    private void ReadObject(JsonElement json, Section section, OptionValues values)
    {
        foreach (JsonProperty property in Distinct(json, values))
        {
            int line = text.LineOf(property);
            bool isList = property.Value.ValueKind == JsonValueKind.Array;
            ModelOption option = section.Keys.Where(option => property.NameEquals(option.Key))
                .OrderBy(option => option is Section { Shape: SectionShape.List } != isList).FirstOrDefault()
                ?? throw Fault(values, line, property.Name, Unknown(property.Name, section));
            object? value = option is Section inner
                ? ReadSection(property.Value, inner, values, line)
                : ReadValue(property.Value, (ValueOption)option, values, line);
            values.Set(option, value, line);
        }

        if (Array.Find(section.Options, option => option.IsRequired && !values.Has(option)) is { } missing)
            throw values.Lacks(missing);
    }

    private IEnumerable<JsonProperty> Distinct(JsonElement json, OptionValues values)
    {
        Dictionary<string, int> lines = [];
        foreach (JsonProperty property in json.EnumerateObject())
        {
            int line = text.LineOf(property);
            if (!lines.TryAdd(property.Name, line))
                throw Fault(values, line, property.Name, Invariant($"It is stated twice, first on line {lines[property.Name]}."));
            yield return property;
        }
    }

    private object ReadSection(JsonElement json, Section section, OptionValues parent, int line)
    {
        switch (section.Shape, json.ValueKind)
        {
            case (SectionShape.One, _):
                return ReadOne(json, section, parent.NewSection(section.Key, line));
            case (SectionShape.List, JsonValueKind.Array):
                OptionValues ItemAt(int index, JsonElement item) =>
                    parent.NewSection(Invariant($"{section.Key}[{index}]"), text.LineOf(item));
                return json.EnumerateArray().Select((item, index) => ("", ReadOne(item, section, ItemAt(index, item)))).ToList();
            case (SectionShape.Map, JsonValueKind.Object):
                OptionValues map = parent.NewSection(section.Key, line);
                return Distinct(json, map)
                    .Select(item => (item.Name, ReadOne(item.Value, section, map.NewSection(item.Name, text.LineOf(item)))))
                    .ToList();
            default:
                string expected =
                    section.Shape == SectionShape.List ? "a list, like [{ ... }]" : """names, like { "A": { ... } }""";
                throw Fault(parent, line, section.Key, $"It needs {expected}, not {Shown(json)}.");
        }
    }

    private OptionValues ReadOne(JsonElement json, Section section, OptionValues values)
    {
        if (json.ValueKind == JsonValueKind.Object)
            ReadObject(json, section, values);
        else if (section.IsFile && json.ValueKind == JsonValueKind.String)
            values.Set(OptionTable.File, ReadValue(json, OptionTable.File, values, values.Line!.Value), values.Line);
        else
            throw values.Refusal($"It needs {(section.IsFile ? "a path in quotes, or " : "")}keys in {{ }}, not {Shown(json)}.");
        return values;
    }

    private static object? ReadValue(JsonElement json, ValueOption option, OptionValues values, int line)
    {
        if (json.ValueKind == JsonValueKind.Null && option.AllowsNull) return null;
        object? value = option.Kind.Read(json);

        // JSON reads "data\rates.csv" as a carriage return and "ates.csv".
        if (option.Kind == Kinds.Path && value is string path && path.Any(char.IsControl))
            throw Fault(values, line, option.Key, $"{json.GetRawText()} is no path. {ModelText.BackslashAdvice}");
        if (value is not null) return value;

        string? nearest = json.ValueKind == JsonValueKind.String ? NearestName.Among(json.GetString()!, option.Kind.Words) : null;
        string advice = nearest is null ? "" : $" The nearest is \"{nearest}\".";
        throw Fault(values, line, option.Key, $"It needs {option.Kind.ExpectedInJson}, not {Shown(json)}.{advice}");
    }
}
