using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>
/// Every command's --json. It is pure ASCII, because Windows PowerShell's &gt; decodes a program's output in the
/// console's code page, and would garble anything else.
/// </summary>
internal static partial class JsonOutput
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        WriteIndented = true,
        NewLine = "\n",
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static void WriteJson(this Terminal terminal, object result)
    {
        string json = result is CapitalRecord record ? record.ToJson() : JsonSerializer.Serialize(result, Options);
        terminal.Output.WriteLine(NotAscii().Replace(json, match => $"\\u{(int)match.Value[0]:X4}"));
    }

    [GeneratedRegex(@"[^\u0000-\u007F]")]
    private static partial Regex NotAscii();
}
