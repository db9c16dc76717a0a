using System.Text.Json;
using System.Text.Json.Nodes;
using OpRisk.Capital;

namespace OpRisk.Reporting.Assessments;

internal static partial class Kinds
{
    private const string RulesSchema = """
        {
          "type": "array",
          "items": {
            "type": "object",
            "additionalProperties": false,
            "required": ["amount"],
            "properties": {
              "amount": { "type": "number", "minimum": 0 },
              "from": { "type": "string", "format": "date" },
              "entity": { "type": "string", "minLength": 1 }
            }
          }
        }
        """;

    public static ValueKind<IReadOnlyList<CollectionRule>?> CollectionRules { get; } = new(
        "AMOUNT[:FROM[:ENTITY]]",
        "an amount, and perhaps a first day and an entity, written like 10000:2019-01-01:UK or 60000::UK",
        RulesSchema,
        text => ToRule(text) is { } rule ? [rule] : null,
        json => ReadItems(json, ReadRule),
        rules => new JsonArray([.. rules!.Select(WriteRule)]))
    {
        ExpectedInJson = """a list, like [{ "amount": 10000, "from": "2019-01-01", "entity": "UK" }]""",
        Join = Concatenated<CollectionRule>,
    };

    private static CollectionRule? ToRule(string text)
    {
        string[] parts = [.. text.Split(':', 3, StringSplitOptions.TrimEntries), "", ""];
        var from = (DateOnly?)Date.Parse(parts[1]);
        return AmountOrZero.Parse(parts[0]) is double amount && (from is not null || parts[1] == "")
            ? new(amount) { From = from, Entity = parts[2] == "" ? null : parts[2] }
            : null;
    }

    private static CollectionRule? ReadRule(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object) return null;
        object? At(string key, ValueKind kind) => json.TryGetProperty(key, out JsonElement value) ? kind.Read(value) : null;
        object?[] values = [At("amount", AmountOrZero), At("from", Date), At("entity", Header)];

        // A key that is unknown, repeated or unreadable leaves fewer values than keys.
        return values[0] is double amount && values.Count(value => value is not null) == json.GetPropertyCount()
            ? new(amount) { From = (DateOnly?)values[1], Entity = (string?)values[2] }
            : null;
    }

    private static JsonNode WriteRule(CollectionRule rule)
    {
        var json = new JsonObject { ["amount"] = rule.Amount };
        if (rule.From is { } from) json["from"] = Date.Write(from);
        if (rule.Entity is { } entity) json["entity"] = entity;
        return json;
    }
}
