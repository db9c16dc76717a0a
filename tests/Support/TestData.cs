using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;

namespace OpRisk.TestSupport;

/// <summary>Finds the public data, the expected values and the files that may not be copied into the repository.</summary>
internal static class TestData
{
    private static readonly ConcurrentDictionary<string, string[][]> Tables = new();

    public static string RepositoryRoot { get; } = FindRoot();

    public static string PublicPath(string file) => Path.Combine(RepositoryRoot, "samples", "data", file);

    public static string ReferencePath(string file) => Path.Combine(RepositoryRoot, "tests", "Reference", file);

    public static string CasePath(string file) => Path.Combine(RepositoryRoot, "tests", "Cases", file);

    /// <summary>A path under the folder "shared" beside the checkout; the test is skipped when it is absent.</summary>
    public static string SharedPath(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relative));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relative} is absent.");
        return path;
    }

    public static JsonNode Reference(string file) => JsonNode.Parse(File.ReadAllText(ReferencePath(file)))!;

    public static double[] Column(string file, string name) =>
        [.. Text(file, name).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    public static DateOnly[] Dates(string file) =>
        [.. Text(file, "date").Select(text => DateOnly.Parse(text, CultureInfo.InvariantCulture))];

    public static string[] Text(string file, string name)
    {
        string[][] rows = Tables.GetOrAdd(file, static f => [.. File.ReadLines(PublicPath(f)).Select(line => line.Split(','))]);
        int column = Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Select(row => row[column])];
    }

    public static double Number(this JsonNode node, string name) => node[name]!.GetValue<double>();

    public static double[] Numbers(this JsonNode node, string name) =>
        [.. node[name]!.AsArray().Select(item => item!.GetValue<double>())];

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "OpRisk.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
