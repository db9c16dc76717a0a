using System.Collections;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using OpRisk.Capital;

namespace OpRisk.Reporting.Json;

/// <summary>
/// The JSON of a <see cref="CapitalRecord"/>. Field names are the properties' names, which never change once released.
/// </summary>
internal static class RecordJson
{
    // Fields that release 1.0 did not have. They are written only when they hold something, so that it can still read the
    // settings of a run that it could have made.
    private static readonly HashSet<(Type Type, string? Property)> Additions =
    [
        (typeof(CapitalRecord), nameof(CapitalRecord.CapitalWarning)),
        (typeof(CapitalWithoutLoss), nameof(CapitalWithoutLoss.Note)),
    ];

    private static readonly JsonSerializerOptions Options = CreateOptions();

    public static string Write(CapitalRecord record) => JsonSerializer.Serialize(record, Options);

    public static CapitalRecord Read(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        try
        {
            using var document = JsonDocument.Parse(json.TrimStart('\uFEFF'));
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("formatVersion", out JsonElement version))
                throw new FormatException("The JSON has no formatVersion, so it is not an OpRisk capital record.");
            if (version.ValueKind != JsonValueKind.Number || version.GetDouble() != CapitalRecord.CurrentFormat)
                throw new FormatException(
                    Invariant($"The record has formatVersion {version.GetRawText()}; ")
                    + Invariant($"this release of OpRisk reads up to {CapitalRecord.CurrentFormat}."));
            CapitalRecord record = root.Deserialize<CapitalRecord>(Options)!;
            return record.Cells.Contains(null) || record.Warnings.Contains(null)
                ? throw new JsonException("A cell or a warning is null.")
                : record;
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
        {
            throw new FormatException($"The JSON is not a valid capital record: {fault.Message}", fault);
        }
    }

    private static JsonSerializerOptions CreateOptions()
    {
        var options = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            WriteIndented = true,
            NewLine = "\n",
            // The text is never placed in a page, so only control characters need escapes.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepOnlyInputs, LeaveOutUnusedAdditions } },
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        };
        foreach (JsonConverter converter in StoredTypes.Converters) options.Converters.Add(converter);
        return options;
    }

    /// <summary>
    /// Settings and laws are stored as what builds them: no derived property, and no <see cref="Execution"/>, which changes no
    /// result. People edit settings by hand, so an unknown field there is an error, not something to pass over.
    /// </summary>
    private static void KeepOnlyInputs(JsonTypeInfo type)
    {
        if (!StoredTypes.IsStored(type.Type) && type.Type != typeof(CapitalModel) && type.Type != typeof(CellSettings)
            && type.Type != typeof(Insurance))
            return;
        type.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        foreach (JsonPropertyInfo property in type.Properties.ToArray())
        {
            if (property.PropertyType == typeof(Execution) || (property.Set is null && property.AssociatedParameter is null))
                type.Properties.Remove(property);
        }
    }

    private static void LeaveOutUnusedAdditions(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties.ToArray())
        {
            string? name = (property.AttributeProvider as MemberInfo)?.Name;
            if (property.PropertyType == typeof(AnnualLoss)) type.Properties.Remove(property);
            else if (Additions.Contains((type.Type, name))) property.ShouldSerialize = (_, value) => !IsUnused(value);
        }

        static bool IsUnused(object? value) => value is null or ICollection { Count: 0 };
    }
}
