using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;

namespace OpRisk.Reporting.Json;

/// <summary>
/// The JSON of a <see cref="CapitalRecord"/>. Field names are the properties' names, which never change once released.
/// </summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "ILLink.Descriptors.xml keeps the stored types whole.")]
internal static class RecordJson
{
    private static readonly JsonSerializerOptions Settings =
        CreateOptions(KeepOnlyInputs, StoredTypes.Converters(StoredTypes.FormOf));

    private static readonly JsonSerializerOptions Fits = CreateOptions(KeepOnlyInputs, StoredTypes.Converters(StoredFit.FormOf));

    private static readonly JsonSerializerOptions Figures = CreateOptions(
        KeepOnlyFigures,
        [
            new WithOptions<CapitalModel>(Settings), new WithOptions<IMultivariateCopula>(Settings),
            new WithOptions<IFrequency>(Fits), new WithOptions<IDistribution>(Fits), new WithOptions<Scenario>(Settings),
        ]);

    public static string Write(CapitalRecord record) => JsonSerializer.Serialize(record, Figures);

    public static CapitalRecord Read(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        string? writer = null;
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
            writer = root.TryGetProperty("libraryVersion", out JsonElement library) ? library.ToString() : null;
            GroupedLosses.RefuseTooMany(root);
            CapitalRecord record = root.Deserialize<CapitalRecord>(Figures)!;
            if (record.Cells.Contains(null) || record.Warnings.Contains(null))
                throw new JsonException("A cell or a warning is null.");
            if (record.Input?.Files?.Contains(null) == true) throw new JsonException("An input file is null.");

            // Releases 1.0 and 1.1 stored no weights. Whatever marked their headline was grave.
            return record.CapitalWarning is { } mark && !root.GetProperty("capitalWarning").TryGetProperty("weight", out _)
                ? record with { CapitalWarning = mark with { Weight = WarningWeight.Grave } }
                : record;
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException or InvalidOperationException)
        {
            string verdict = IsLater(writer)
                ? $"The record comes from OpRisk {writer}, and needs that release or a later one"
                : "The JSON is not a valid capital record";
            throw new FormatException($"{verdict}: {fault.Message}", fault);
        }
    }

    // A release may add settings within a format. An earlier one refuses a record that uses them.
    private static bool IsLater(string? release) =>
        Version.TryParse(release?.Split('-')[0], out Version? theirs)
        && theirs > Version.Parse(CapitalRecord.CurrentLibraryVersion.Split('-')[0]);

    private static JsonSerializerOptions CreateOptions(Action<JsonTypeInfo> chooseFields, JsonConverter[] converters)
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
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { chooseFields } },
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        };
        foreach (JsonConverter converter in converters) options.Converters.Add(converter);
        return options;
    }

    /// <summary>
    /// Settings and distributions are stored as what builds them. People edit settings by hand, so an unknown field there is
    /// an error. A setting at its default is left out, so that a run which does not use it still opens in earlier releases.
    /// </summary>
    private static void KeepOnlyInputs(JsonTypeInfo type)
    {
        // A window has always been stored with its length in years.
        if (type.Kind != JsonTypeInfoKind.Object || type.Type == typeof(ObservationWindow)) return;
        type.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        foreach (JsonPropertyInfo property in type.Properties.ToArray())
        {
            PropertyInfo? setting = Array.Find(Structure.InputsOf(type.Type), input => input.Name == NameOf(property));
            if (property.PropertyType == typeof(Execution) || (property.Set is null && property.AssociatedParameter is null))
                type.Properties.Remove(property);
            else if (setting is not null && Structure.IsOptional(setting) && !KnownSettings.IsAlwaysStored(setting))
                property.ShouldSerialize = (owner, _) => !Structure.HasDefault(owner, setting);
        }
    }

    private static void KeepOnlyFigures(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties.ToArray())
        {
            if (property.PropertyType == typeof(AnnualLoss))
                type.Properties.Remove(property);
            else if (type.Type == typeof(CapitalWithoutLoss) && NameOf(property) == nameof(CapitalWithoutLoss.Note))
                property.ShouldSerialize = (_, note) => note is not null;
        }
    }

    private static string? NameOf(JsonPropertyInfo property) => (property.AttributeProvider as MemberInfo)?.Name;

    /// <summary>Reads and writes one type, and all that is within it, under other options.</summary>
    private sealed class WithOptions<T>(JsonSerializerOptions inner) : JsonConverter<T>
    {
        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<T>(ref reader, inner);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value, inner);
    }
}
