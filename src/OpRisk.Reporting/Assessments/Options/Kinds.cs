using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>The kinds of value that options have. They read the same in every locale.</summary>
internal static partial class Kinds
{
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
    private const string TextSchema = """{ "type": "string", "minLength": 1 }""";
    private const string TextsSchema = """{ "type": ["array", "string"], "items": { "type": "string" } }""";
    private const string ListsSchema = $$"""{ "type": "object", "additionalProperties": {{TextsSchema}} }""";
    private const string TextsInJson = """a list of names, like ["A", "B"]""";

    public static ValueKind<bool?> Switch { get; } = new(
        "",
        "true or false",
        """{ "type": "boolean" }""",
        text => bool.TryParse(text, out bool isOn) ? isOn : null,
        json => json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : null,
        isOn => isOn!.Value);

    public static ValueKind<string?> Path { get; } = Text("PATH");

    public static ValueKind<string?> Header { get; } = Text("HEADER");

    public static ValueKind<double?> Share { get; } = Number(
        "P",
        "a number between 0 and 1, written like 0.95",
        """ "exclusiveMinimum": 0, "exclusiveMaximum": 1""",
        p => p is > 0 and < 1);

    public static ValueKind<double?> Fraction { get; } =
        Number("P", "a number from 0 to 1", """ "minimum": 0, "maximum": 1""", p => p is >= 0 and <= 1);

    public static ValueKind<double?> Amount { get; } = Positive("AMOUNT");

    public static ValueKind<double?> AmountOrZero { get; } =
        Number("AMOUNT", "0 or a positive number, written like 2500.5", """ "minimum": 0""", amount => amount >= 0);

    public static ValueKind<DateOnly?> Date { get; } = Worded<DateOnly?>(
        "DATE",
        "a date, written like 2024-12-31",
        text => DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out DateOnly day) ? day : null,
        day => Invariant($"{day:yyyy-MM-dd}"),
        """{ "type": "string", "format": "date" }""");

    public static ValueKind<char?> Separator { get; } = Worded<char?>(
        "CHAR",
        "one character or 'tab'",
        text => text == "tab" ? '\t' : text is [var c] ? c : null,
        c => c == '\t' ? "tab" : $"{c}");

    public static ValueKind<Encoding?> TextEncoding { get; } =
        Worded("NAME", "an encoding, such as windows-1250", ToEncoding, encoding => encoding!.WebName);

    public static ValueKind<IReadOnlyList<string>?> Names { get; } =
        new("A,B", "names separated by commas", TextsSchema, text => text.Split(',', Tidy), ReadTexts, WriteTexts)
        {
            ExpectedInJson = TextsInJson,
        };

    /// <summary>One to a flag, since a header may hold a comma.</summary>
    public static ValueKind<IReadOnlyList<string>?> Headers { get; } =
        new("HEADER", "a header", TextsSchema, text => IsBlank(text) ? null : [text], ReadTexts, WriteTexts)
        {
            ExpectedInJson = TextsInJson,
            Join = Concatenated<string>,
        };

    public static ValueKind<IReadOnlyList<string>[]?> Groups { get; } = new(
        "A+B;C+D",
        "groups of names, written like A+B;C+D",
        """{ "type": "array", "items": { "type": "array", "items": { "type": "string" } } }""",
        text => IsBlank(text) ? null : [.. text.Split(';', Tidy).Select(group => group.Split('+', Tidy))],
        json => ReadItems(json, group => group.ValueKind == JsonValueKind.Array ? ReadTexts(group) : null),
        groups => new JsonArray([.. groups!.Select(WriteTexts)]))
    {
        ExpectedInJson = """lists of names, like [["A", "B"], ["C", "D"]]""",
    };

    public static ValueKind<IReadOnlyList<int>?> Rows { get; } = new(
        "N,M",
        "row numbers separated by commas",
        """{ "type": "array", "items": { "type": "integer", "minimum": 1 } }""",
        text => ToRows(text.Split(',')),
        json => ReadItems(json, row => row.GetRawText()) is { } rows ? ToRows(rows) : null,
        rows => new JsonArray([.. rows!.Select(row => (JsonNode)row)]))
    {
        ExpectedInJson = "a list of row numbers, like [3, 17]",
    };

    public static ValueKind<IReadOnlyList<RowFilter>?> Filters { get; } = NamedLists(
        "HEADER=A,B",
        "a header and values, written like Status=Open,Closed",
        """headers and their values, like { "Status": ["Open", "Closed"] }""");

    /// <summary>Names that each have some values. The flag gives one of them, and may be repeated.</summary>
    public static ValueKind<IReadOnlyList<RowFilter>?> NamedLists(
        string placeholder, string expected, string expectedInJson, bool allowsNone = false) =>
        new(placeholder, expected, ListsSchema, ToFilter, json => ReadFilters(json, allowsNone), WriteFilters)
        {
            ExpectedInJson = expectedInJson,
            Join = Concatenated<RowFilter>,
        };

    public static ValueKind<string?> Text(string placeholder) =>
        Worded(placeholder, "some text", text => IsBlank(text) ? null : text, text => text!);

    public static ValueKind<double?> Positive(string placeholder) =>
        Number(placeholder, "a positive number, written like 2500.5", """ "exclusiveMinimum": 0""", number => number > 0);

    public static ValueKind<double?> Number(string placeholder, string expected, string bounds, Func<double, bool> isInBounds)
    {
        double? Parse(string text) => ToNumber(text) is { } number && isInBounds(number) ? number : null;
        string schema = $$"""{ "type": "number", {{bounds}} }""";
        return new(placeholder, expected, schema, Parse, json => Parse(json.GetRawText()), number => number!.Value);
    }

    public static ValueKind<T?> Whole<T>(T least, T most, bool allowZero = false)
        where T : struct, System.Numerics.IBinaryInteger<T>
    {
        bool IsAllowed(T n) => (n >= least && n <= most) || (allowZero && T.IsZero(n));
        T? Parse(string text, NumberStyles style) =>
            T.TryParse(text, style, CultureInfo.InvariantCulture, out T n) && IsAllowed(n) ? n : null;
        string range = Invariant($$"""{ "type": "integer", "minimum": {{least}}, "maximum": {{most}} }""");
        return new(
            "N",
            Invariant($"{(allowZero ? "0 or " : "")}a whole number from {least} to {most}"),
            allowZero ? $$"""{ "anyOf": [{ "const": 0 }, {{range}}] }""" : range,
            text => Parse(text, NumberStyles.Integer),
            json => Parse(json.GetRawText(), NumberStyles.Float),
            n => long.CreateChecked(n!.Value));
    }

    public static ValueKind<string?> Choice(params string[] words) => Choice([.. words.Select(word => (word, (string?)word))]);

    /// <summary>A member of an enum: "set-to-zero" for <c>SetToZero</c>.</summary>
    public static ValueKind<T?> Choice<T>()
        where T : struct, Enum =>
        Choice([.. Enum.GetValues<T>().Select(member => (JsonNamingPolicy.KebabCaseLower.ConvertName($"{member}"), (T?)member))]);

    /// <summary>One of some words, in any letter case, each standing for a value.</summary>
    public static ValueKind<T> Choice<T>(params (string Word, T Value)[] choices)
    {
        string[] words = [.. choices.Select(choice => choice.Word)];
        T Parse(string text) => Array.Find(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase)).Value;
        return new(
            "NAME",
            $"one of {string.Join(", ", words)}",
            $$"""{ "enum": {{WriteTexts(words).ToJsonString()}} }""",
            Parse,
            json => json.ValueKind == JsonValueKind.String ? Parse(json.GetString()!) : default!,
            value => choices.First(choice => Equals(choice.Value, value)).Word)
        {
            Words = words,
        };
    }

    /// <summary>A value that is the same text after a flag and in JSON.</summary>
    public static ValueKind<T> Worded<T>(
        string placeholder, string expected, Func<string, T> parse, Func<T, string> write, string schema = TextSchema) => new(
        placeholder,
        expected,
        schema,
        parse,
        json => json.ValueKind == JsonValueKind.String ? parse(json.GetString()!) : default!,
        value => write(value));

    public static double? ToNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    private static bool IsBlank(string text) => string.IsNullOrWhiteSpace(text);

    private static T[] Concatenated<T>(IEnumerable<object> lists) => [.. lists.Cast<IEnumerable<T>>().SelectMany(list => list)];

    private static T[]? ReadItems<T>(JsonElement json, Func<JsonElement, T?> read)
        where T : class
    {
        if (json.ValueKind != JsonValueKind.Array) return null;
        T[] items = [.. json.EnumerateArray().Select(read).OfType<T>()];
        return items.Length == json.GetArrayLength() ? items : null;
    }

    // One name needs no brackets.
    private static string[]? ReadTexts(JsonElement json) => json.ValueKind == JsonValueKind.String
        ? [json.GetString()!]
        : ReadItems(json, item => item.ValueKind == JsonValueKind.String ? item.GetString() : null);

    private static JsonNode WriteTexts(IEnumerable<string>? texts) => new JsonArray([.. texts!.Select(text => (JsonNode)text)]);

    private static int[]? ToRows(IEnumerable<string> texts)
    {
        int[] rows = [.. texts.Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out int row) ? row : 0)];
        return rows.All(row => row > 0) ? rows : null;
    }

    private static RowFilter[]? ToFilter(string text)
    {
        static string Unquoted(string value) => value.Trim() is ['"', .. var quoted, '"'] ? quoted : value.Trim();
        return text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] header, var values]
            ? [new(header, CommaOutsideQuotes().Split(values).Select(Unquoted))]
            : null;
    }

    private static List<RowFilter>? ReadFilters(JsonElement json, bool allowsNone)
    {
        if (json.ValueKind != JsonValueKind.Object) return null;
        List<RowFilter> filters = [];
        foreach (JsonProperty column in json.EnumerateObject())
        {
            if (IsBlank(column.Name) || ReadTexts(column.Value) is not { } values) return null;
            if (values.Length == 0 && !allowsNone) return null;

            // After a flag, no value is an empty one.
            filters.Add(new(column.Name, values.DefaultIfEmpty("")));
        }

        return filters;
    }

    private static JsonObject WriteFilters(IReadOnlyList<RowFilter>? filters) => new(
        from filter in filters!
        group filter by filter.Column into column
        select KeyValuePair.Create(column.Key, (JsonNode?)WriteTexts(column.SelectMany(filter => filter.Values))));

    private static Encoding? ToEncoding(string name)
    {
        bool IsNamed(EncodingInfo known) => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
        return CodePagesEncodingProvider.Instance.GetEncoding(name)
            ?? Array.Find(Encoding.GetEncodings(), IsNamed)?.GetEncoding();
    }

    [GeneratedRegex(""",(?=(?:[^"]*"[^"]*")*[^"]*$)""")]
    private static partial Regex CommaOutsideQuotes();
}
