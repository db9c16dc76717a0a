using System.Text.Json;
using System.Text.Json.Nodes;

namespace OpRisk.Reporting.Assessments;

/// <summary>
/// How one kind of value is written after a flag and in JSON. Each reader gives null for a value that it refuses.
/// </summary>
/// <param name="placeholder">What stands for the value in the help.</param>
/// <param name="expected">What a refusal asks for.</param>
/// <param name="schema">The JSON Schema of the value.</param>
internal abstract class ValueKind(string placeholder, string expected, string schema)
{
    public string Placeholder => placeholder;

    public string Expected => expected;

    /// <summary>What a refusal asks for in JSON, where that differs.</summary>
    public string ExpectedInJson { get => field ?? expected; init; }

    public JsonObject Schema => JsonNode.Parse(schema)!.AsObject();

    /// <summary>The words to choose from; none unless it is a choice.</summary>
    public string[] Words { get; init; } = [];

    /// <summary>Joins the values of a flag that may be repeated; null if it may not.</summary>
    public Func<IEnumerable<object>, object>? Join { get; init; }

    public abstract object? Parse(string text);

    public abstract object? Read(JsonElement json);

    public abstract JsonNode Write(object value);
}

/// <inheritdoc/>
internal sealed class ValueKind<T>(
    string placeholder, string expected, string schema, Func<string, T> parse, Func<JsonElement, T> read, Func<T, JsonNode> write)
    : ValueKind(placeholder, expected, schema)
{
    public override object? Parse(string text) => parse(text);

    public override object? Read(JsonElement json) => read(json);

    public override JsonNode Write(object value) => write((T)value);
}
