using System.Text.Json.Nodes;
using OpRisk.Capital;

namespace OpRisk.Reporting.Assessments;

/// <summary>The JSON Schema of a model file, from <see cref="OptionTable"/>.</summary>
internal static class ModelSchema
{
    public const string FileName = "oprisk.schema.json";

    public static string Text()
    {
        JsonObject schema = Of(OptionTable.Root);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");

        // Visual Studio Code takes these two from the schema of a .json file.
        schema.Insert(1, "allowComments", true);
        schema.Insert(2, "allowTrailingCommas", true);
        return ModelText.Indented(schema) + "\n";
    }

    /// <summary>An option's help, with the default of a model.</summary>
    public static string Help(ModelOption option, CapitalModel model) =>
        option.Default is null ? option.Help : $"{option.Help[..^1]} [{option.Default(model)}].";

    private static JsonObject Of(ModelOption option)
    {
        JsonObject schema = option is Section section ? OfSection(section) : OfValue((ValueOption)option);
        schema.Insert(0, "description", Help(option, CapitalModel.Recommended));
        return schema;
    }

    private static JsonObject OneOf(JsonObject[] forms) =>
        forms is [var only] ? only : new() { ["anyOf"] = new JsonArray(forms) };

    private static JsonObject OfValue(ValueOption option)
    {
        JsonObject schema = option.Kind.Schema;
        if (option.AllowsNull) schema["type"] = new JsonArray(schema["type"]!.DeepClone(), "null");
        return schema;
    }

    private static JsonObject OfSection(Section section)
    {
        var one = new JsonObject
        {
            ["type"] = section.IsFile ? new JsonArray("string", "object") : "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(
                from option in section.Keys
                group Of(option) by option.Key into forms
                select KeyValuePair.Create(forms.Key, (JsonNode?)OneOf([.. forms]))),
        };
        JsonNode[] required = [.. section.Options.Where(option => option.IsRequired).Select(option => (JsonNode)option.Key)];
        if (required.Length > 0) one["required"] = new JsonArray(required);
        return section.Shape switch
        {
            SectionShape.List => new() { ["type"] = "array", ["items"] = one },
            SectionShape.Map => new() { ["type"] = "object", ["additionalProperties"] = one },
            _ => one,
        };
    }
}
