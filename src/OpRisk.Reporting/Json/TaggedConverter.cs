using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace OpRisk.Reporting.Json;

/// <summary>A type's stored form, for one whose constructor does not match its properties.</summary>
internal interface IStoredForm
{
    object Restore();
}

/// <summary>
/// Stores an implementation of an interface as an object whose "type" names it. Only listed types are ever created.
/// </summary>
internal sealed class TaggedConverter<TInterface>(IReadOnlyDictionary<string, Type> types) : JsonConverter<TInterface>
    where TInterface : class
{
    private const string Tag = "type";

    public override TInterface Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (JsonNode.Parse(ref reader) is not JsonObject fields || fields[Tag] is not JsonValue tag
            || !tag.TryGetValue(out string? name))
            throw new JsonException($"An object with a \"{Tag}\" was expected.");
        Type type = name == CustomPart.Tag && typeof(CustomPart).IsAssignableTo(typeof(TInterface))
            ? typeof(CustomPart)
            : types.GetValueOrDefault(name)
                ?? throw new JsonException($"The type \"{name}\" is not one of: {string.Join(", ", types.Keys)}.");
        fields.Remove(Tag);
        object value = fields.Deserialize(type, options)!;
        return (TInterface)(value is IStoredForm form ? form.Restore() : value);
    }

    public override void Write(Utf8JsonWriter writer, TInterface value, JsonSerializerOptions options)
    {
        object stored = StoredTypes.FormOf(value);
        string? name = types.FirstOrDefault(entry => entry.Value == stored.GetType()).Key;
        if (name is null) (name, stored) = (CustomPart.Tag, stored as CustomPart ?? new CustomPart($"{value}"));
        JsonObject fields = JsonSerializer.SerializeToNode(stored, stored.GetType(), options)!.AsObject();
        fields.Insert(0, Tag, name);
        fields.WriteTo(writer, options);
    }
}
