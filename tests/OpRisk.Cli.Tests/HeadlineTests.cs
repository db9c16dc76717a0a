using System.IO.Compression;
using System.Text.Json.Nodes;
using static OpRisk.TestSupport.TestData;

namespace OpRisk.Cli.Tests;

/// <summary>Figures that are far from right, each of which must be marked wherever it is shown.</summary>
public sealed class HeadlineTests : IDisposable
{
    private static readonly string[] Quick = ["--replicates", "0"];
    private static readonly string Danish = PublicPath("danish-fire-events.csv");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("steady.csv", "scenario-steep.csv", "implausible-capital")]
    [InlineData(null, "scenarios-rare.csv", "rarer-than-level")]
    [InlineData(null, "scenarios-rare.csv", "superadditive")]
    [InlineData(null, "small-firm.csv", "implausible-capital")]
    [InlineData("three-losses.csv", "floor-once-in-4.csv", "implausible-capital")]
    public void Experts_statements_switch_no_guard_off(string? losses, string scenarios, string code)
    {
        string[] file = losses is null ? [] : [CasePath(losses)];
        JsonNode record = Sandbox.Json(["capital", .. file, "--scenarios", CasePath(scenarios), .. Quick]);

        Grave(record).Keys.Should().Contain(code);
        record["capitalWarning"].Should().NotBeNull();
    }

    [Fact]
    public void One_grave_warning_hides_no_other_and_names_no_direction()
    {
        string file = sandbox.Write("mistyped.csv", File.ReadAllText(Danish) + "1915-06-01,Building,2\n");
        string output = Sandbox.Output(["capital", file, "--to", "1990-09-30", .. Quick]);

        output.Should().Contain("IN DOUBT: There is no event from 1915-06-02").And.NotContain("capital is too low");
    }

    [Fact]
    public void A_cap_that_overrules_statements_names_them_in_every_output()
    {
        (string page, string workbook) = (sandbox.PathOf("report.html"), sandbox.PathOf("report.xlsx"));
        string[] run = ["capital", Danish, "--scenarios", CasePath("floor-above-cap.csv"), "--loss-cap", "200", .. Quick];
        string output = Sandbox.Output([.. run, "--html", page, "--xlsx", workbook]);
        JsonNode record = Sandbox.Json(run);

        string[] messages =
        [
            .. from warning in record["warnings"]!.AsArray()
               where (string?)warning!["code"] == "statement-above-cap"
               select (string)warning["message"]!,
        ];
        messages.Should().SatisfyRespectively(
            building => building.Should().MatchRegex("5,?000 once in 20"),
            cyber => cyber.Should().MatchRegex("3,?000 once in 10 .*20,?000 once in 100"));
        output.Should().Contain("IN DOUBT: Building and 1 more: The cap of 200");
        File.ReadAllText(page).Should().MatchRegex("id=\"capital-warning\">In doubt: [^<]*The cap of 200");
        using ZipArchive zip = ZipFile.OpenRead(workbook);
        new StreamReader(zip.GetEntry("xl/worksheets/sheet1.xml")!.Open()).ReadToEnd().Should().Contain("The cap of 200");
    }

    [Theory]
    [InlineData("floor-one.csv", 116.5e6, false)]
    [InlineData("floor-two.csv", 57.9e6, true)]
    public void A_statement_that_lowers_capital_says_so(string floor, double capital, bool lowers)
    {
        string settings = Path.Combine(RepositoryRoot, "tests", "OpRisk.Reporting.Tests", "Fixtures", "release-1.1");
        JsonNode record = Sandbox.Json(
        [
            "capital", CasePath("threshold-lowered.csv"), "--settings", Path.Combine(settings, "danish-default.json"),
            "--collection-threshold", "50000", "--scenarios", CasePath(floor), .. Quick,
        ]);

        record.Number("capital").Should().BeApproximately(capital, 0.05e6);
        Grave(record).ContainsKey("statement-lowers-capital").Should().Be(lowers);
        if (lowers) Grave(record)["statement-lowers-capital"].Should().Contain("named scenarios");
    }

    [Fact]
    public void Notes_come_last_and_are_not_counted_as_warnings()
    {
        string output = Sandbox.Output(["capital", CasePath("ten-large.csv"), .. Quick]);

        output.IndexOf("[no-evidence]", StringComparison.Ordinal).Should()
            .BeGreaterThan(output.IndexOf("Notes (", StringComparison.Ordinal))
            .And.BeGreaterThan(output.IndexOf("Columns used", StringComparison.Ordinal));
    }

    private static Dictionary<string, string> Grave(JsonNode record) => record["warnings"]!.AsArray()
        .Where(warning => (string?)warning!["weight"] == "grave").DistinctBy(warning => (string?)warning!["code"])
        .ToDictionary(warning => (string)warning!["code"]!, warning => (string)warning!["message"]!);
}
