using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Reporting.Json;

/// <summary>
/// The JSON of a <see cref="CapitalRecord"/>. Field names are the properties' names, which never change once released.
/// </summary>
internal static class RecordJson
{
    private static readonly HashSet<Type> SettingsTypes =
    [
        typeof(CapitalModel), typeof(CellSettings), typeof(Insurance), typeof(TailPrior), typeof(Scenario),
        typeof(ScenarioStatement), typeof(Covariate), typeof(PriceIndex), typeof(PriceLevel),
    ];

    // Fields that release 1.0 did not have, each with the value at which it is not written. So a run that uses none of them has
    // the settings, and nearly the record, that it had then.
    private static readonly Dictionary<(Type Type, string? Property), object?> Additions = new()
    {
        [(typeof(CapitalModel), nameof(CapitalModel.DefaultWindow))] = DefaultWindow.CalendarYears,
        [(typeof(CapitalModel), nameof(CapitalModel.PriceIndex))] = null,
        [(typeof(PriceIndex), nameof(PriceIndex.FiscalYearEnd))] = null,
        [(typeof(FftAggregator), nameof(FftAggregator.MatchVariance))] = false,
        [(typeof(CellSettings), nameof(CellSettings.Floor))] = new CellSettings().Floor,
        [(typeof(CellSettings), nameof(CellSettings.Scenario))] = null,
        [(typeof(CellSettings), nameof(CellSettings.FrequencyFactor))] = 1.0,
        [(typeof(CellSettings), nameof(CellSettings.SeverityFactor))] = 1.0,
        [(typeof(CapitalRecord), nameof(CapitalRecord.CapitalWarning))] = null,
        [(typeof(CapitalRecord), nameof(CapitalRecord.CapitalWithoutFloors))] = null,
        [(typeof(CapitalRecord), nameof(CapitalRecord.ByPrior))] = null,
        [(typeof(CellRecord), nameof(CellRecord.RestatedThreshold))] = null,
        [(typeof(CellRecord), nameof(CellRecord.Trend))] = null,
        [(typeof(CellRecord), nameof(CellRecord.Scenario))] = null,
        [(typeof(CellRecord), nameof(CellRecord.Floor))] = null,
        [(typeof(CellRecord), nameof(CellRecord.Averaging))] = null,
        [(typeof(CellRecord), nameof(CellRecord.FittedSeverity))] = null,
        [(typeof(CapitalWithoutLoss), nameof(CapitalWithoutLoss.Note))] = null,
    };

    private static readonly JsonSerializerOptions Options = CreateOptions();

    public static string Write(CapitalRecord record) => JsonSerializer.Serialize(record, Options);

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
            CapitalRecord record = root.Deserialize<CapitalRecord>(Options)!;
            return record.Cells.Contains(null) || record.Warnings.Contains(null)
                ? throw new JsonException("A cell or a warning is null.")
                : record;
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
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
        if (!StoredTypes.IsStored(type.Type) && !SettingsTypes.Contains(type.Type)) return;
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
            if (property.PropertyType == typeof(AnnualLoss) || property.PropertyType == typeof(WarningWeight))
                type.Properties.Remove(property);
            else if (Additions.TryGetValue((type.Type, name), out object? unused))
                property.ShouldSerialize = (_, value) => !Equals(value, unused);
        }
    }
}
