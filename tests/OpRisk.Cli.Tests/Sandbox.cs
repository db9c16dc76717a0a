using System.Text.Json.Nodes;

namespace OpRisk.Cli.Tests;

/// <summary>A folder of its own in which a test runs the tool.</summary>
internal sealed class Sandbox : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public static (int ExitCode, string Output, string Errors) Run(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        return (Tool.Run(arguments, new(output, errors)), output.ToString(), errors.ToString());
    }

    public static string Output(params string[] arguments)
    {
        (int exitCode, string output, string errors) = Run(arguments);
        (exitCode, errors).Should().Be((0, ""));
        return output;
    }

    public static JsonNode Json(params string[] arguments) => JsonNode.Parse(Output([.. arguments, "--json"]))!;

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
