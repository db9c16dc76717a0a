using System.Text.Json.Nodes;

namespace OpRisk.Cli.Tests;

public sealed class BacktestCommandTests : IDisposable
{
    private const string Cell = "[red]Building\u001b";

    private static readonly string[] Model =
        ["--severity", "spliced", "--tail-threshold", "3", "--frequency", "poisson"];

    private readonly string path = Path.Combine(Directory.CreateTempSubdirectory().FullName, "losses.csv");

    public BacktestCommandTests()
    {
        string[] rows = File.ReadAllLines(TestData.PublicPath("danish-fire-events.csv"));
        double[] amounts = TestData.Column("danish-fire-events.csv", "amount");
        IEnumerable<string> large = rows[1..].Where((row, i) => amounts[i] > 3 && row.Contains("Building"));
        File.WriteAllLines(path, [rows[0], .. large.Select(row => row.Replace("Building", Cell))]);
    }

    public void Dispose() => Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);

    [Fact]
    public void The_JSON_holds_the_reference_percentiles()
    {
        JsonNode reference = TestData.Reference("scenarios-and-trends.json")["entries"]!.AsArray()
            .Single(entry => (string?)entry!["name"] == "building-quarters")!["values"]!;
        JsonNode bank = JsonNode.Parse(Run(0, "--period", "quarter", "--json"))!["result"]!["bank"]!;

        bank["periods"]!.AsArray().Select(period => period!.Number("totalPercentile"))
            .Should().Equal(
                reference.Numbers("totalPits"), (got, expected) => Math.Abs(got - expected) < 1e-3 * expected);
    }

    [Fact]
    public void The_text_gives_the_verdict_and_the_caveat_in_80_columns()
    {
        string output = Run(0);
        output.Should().ContainAll(
            "do not reject the model (too high: p 0.0", "A test of 6 years", "99.4%", "[red]Building");
        output.Split('\n').Should().OnlyContain(line => line.TrimEnd('\r').Length <= 80 && !line.Contains('\u001b'));
    }

    [Fact]
    public void Too_short_a_history_is_an_error() =>
        Run(1, "--training-years", "11").Should().Match("error: *nothing to test*");

    [Fact]
    public void An_event_is_named_by_its_row()
    {
        Run(0, "--collection-threshold", "3.1").Should().MatchRegex(@"row\s[0-9]+").And.NotContain("events[");
        Run(1, "--collection-threshold", "3.1", "--strict").Should().StartWith("error: row ");
    }

    private string Run(int exitCode, params string[] flags)
    {
        using var output = new StringWriter();
        Tool.Run(["backtest", path, .. Model, .. flags], new(output, output))
            .Should().Be(exitCode, "{0}", output);
        return output.ToString();
    }
}
