using System.Text.Json.Nodes;

namespace OpRisk.Cli.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void A_change_of_level_is_all_settings_in_the_table_the_JSON_and_the_picture()
    {
        string earlier = Record("earlier.json", "--level", "0.99");
        string later = Record("later.json");
        JsonNode change = Sandbox.Json("compare", earlier, later);
        string output = Sandbox.Output("compare", earlier, later, "--svg", sandbox.PathOf("change.svg"));

        change.Number("settings").Should().BeRelativelyClose(Capital(later) - Capital(earlier), 1e-9);
        (change.Number("frequency"), change.Number("severity")).Should().Be((0, 0));
        output.Should().MatchRegex(@"Settings +\+[0-9]").And.MatchRegex(@"Frequency +0 ").And.Contain("Contents");
        output.Split('\n').Should().OnlyContain(line => line.TrimEnd().Length <= 80);
        File.ReadAllText(sandbox.PathOf("change.svg")).Should().Contain("Why capital moved");
    }

    [Fact]
    public void A_file_that_cannot_be_used_is_named_and_none_is_overwritten()
    {
        string run = Record("run.json", "--unit", "EUR");

        Sandbox.Run("compare", run, sandbox.Write("other.json", "{}")).Errors.Should().Contain("other.json");
        Sandbox.Run("compare", run, "absent.json").Errors.Should().Contain("There is no file 'absent.json'");
        Sandbox.Run("compare", run, Record("usd.json", "--unit", "USD")).Errors.Should().ContainAll("EUR", "USD");
        Sandbox.Run("compare", run, run, "--svg", run).ExitCode.Should().Be(2);
        Sandbox.Run("compare", run).ExitCode.Should().Be(2);
    }

    private static double Capital(string path) => JsonNode.Parse(File.ReadAllText(path))!.Number("capital");

    private string Record(string name, params string[] flags) =>
        sandbox.Write(name, Sandbox.Output(["capital", "--replicates", "0", "--years", "2000", "--json", .. flags]));
}
