using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Reporting;

/// <summary>One file that a run read, and how it was read.</summary>
public sealed record InputFile
{
    /// <summary>Its key in a model file, such as "losses", "losses.rates" or "scenarios"; "model" for that file itself.</summary>
    public required string Key { get; init; }

    /// <summary>Its relative path, with / between folders; null for a table that was given from memory.</summary>
    public string? Path { get; init; }

    /// <summary>The SHA-256 hash of its bytes, or of a table's values, in hexadecimal; null for a pipe.</summary>
    public string? Sha256 { get; init; }

    /// <summary>The reading options that were set, by their keys in a model file. Each value is JSON.</summary>
    [JsonConverter(typeof(InlineValues))]
    public IReadOnlyDictionary<string, string> Options { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Whether it is the bank's losses or their rates.</summary>
    internal bool IsOfLosses => Key.Split('.')[0] == OptionTable.Losses.Key;

    /// <summary>Compares by value, options included.</summary>
    public bool Equals(InputFile? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    /// <summary>Stores each option as a model file would have it, and not as a string.</summary>
    private sealed class InlineValues : JsonConverter<IReadOnlyDictionary<string, string>>
    {
        public override IReadOnlyDictionary<string, string> Read(
            ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            JsonNode.Parse(ref reader)!.AsObject().ToDictionary(key => key.Key, key => ModelText.OnOneLine(key.Value));

        public override void Write(
            Utf8JsonWriter writer, IReadOnlyDictionary<string, string> value, JsonSerializerOptions options) =>
            new JsonObject(value.Select(key => KeyValuePair.Create(key.Key, JsonNode.Parse(key.Value)))).WriteTo(writer);
    }
}
