using System.Text.Json;
using System.Text.Json.Serialization;

namespace OpRisk.Cli;

/// <summary>The JSON of a result that is not a capital record, in the same style as one.</summary>
internal static class JsonOutput
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        WriteIndented = true,
        NewLine = "\n",
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static string Of<T>(T result) => JsonSerializer.Serialize(result, Options);
}
