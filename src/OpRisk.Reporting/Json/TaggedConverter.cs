using System.Diagnostics.CodeAnalysis;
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
/// Stores an implementation of an interface as an object whose "type" names it. Only OpRisk's own types are ever created.
/// </summary>
/// <param name="formOf">Gives the object to store for a value.</param>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "ILLink.Descriptors.xml keeps the stored types whole.")]
internal sealed class TaggedConverter<TInterface>(Func<object, object> formOf) : JsonConverter<TInterface>
    where TInterface : class
{
    private const string Tag = "type";

    public override TInterface Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (JsonNode.Parse(ref reader) is not JsonObject fields || fields[Tag] is not JsonValue tag
            || !tag.TryGetValue(out string? name))
            throw new JsonException($"An object with a \"{Tag}\" was expected.");
        IEnumerable<Type> types = StoredTypes.Implementing(typeof(TInterface));
        Type type = types.Prepend(typeof(CustomPart)).FirstOrDefault(type => StoredTypes.NameOf(type) == name)
            ?? throw new JsonException(
                $"The type \"{name}\" is not one of: {string.Join(", ", types.Select(StoredTypes.NameOf))}.");
        fields.Remove(Tag);
        object value = fields.Deserialize(type, options)!;
        return (TInterface)(value is IStoredForm form ? form.Restore() : value);
    }

    public override void Write(Utf8JsonWriter writer, TInterface value, JsonSerializerOptions options)
    {
        object stored = StoredTypes.Holds(value) ? formOf(value) : CustomPart.For(value);
        JsonObject fields = JsonSerializer.SerializeToNode(stored, stored.GetType(), options)!.AsObject();
        fields.Insert(0, Tag, StoredTypes.NameOf(stored.GetType()));
        fields.WriteTo(writer, options);
    }
}
