using System.Text.Json.Nodes;
using OpRisk.Capital;

namespace OpRisk.Tests.Capital;

/// <summary>The entries of scenarios-and-trends.json.</summary>
internal static class ScenarioReference
{
    private static readonly JsonNode[] Entries =
        [.. TestData.Reference("scenarios-and-trends.json")["entries"]!.AsArray().Select(node => node!)];

    public static TheoryData<string> Names(string section) =>
        [.. Entries.Where(entry => entry.Text("section") == section).Select(entry => entry.Text("name"))];

    public static JsonNode Entry(string name) => Entries.Single(entry => entry.Text("name") == name);

    public static string Text(this JsonNode node, string name) => node[name]!.GetValue<string>();

    public static ScenarioStatement[] Statements(this JsonNode inputs) =>
        [.. inputs["statements"]!.AsArray().Select(pair => new ScenarioStatement((double)pair![0]!, (double)pair[1]!))];

    /// <summary>Checks a value, or a list of them, by the file's rule and the entry's tolerance.</summary>
    public static void Expect(this JsonNode entry, string path, params IEnumerable<double> actual)
    {
        string[] keys = path.Split('.');
        JsonNode node = keys.Aggregate(entry["values"]!, (parent, key) => parent[key]!);
        double[] expected = node is JsonArray list ? [.. list.Select(item => (double)item!)] : [(double)node];
        double tolerance = (double)(entry["tolerance"]![keys[^1]] ?? entry["tolerance"]!["default"])!;
        double least = keys[^1] == "pValue" ? 0 : 0.001;
        actual.Should().HaveSameCount(expected, path);
        foreach ((double got, double value) in actual.Zip(expected))
            got.Should().BeApproximately(value, tolerance * Math.Max(Math.Abs(value), least), path);
    }
}
