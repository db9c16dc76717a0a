using System.Text;
using System.Text.Json.Nodes;
using OpRisk.Reporting;

namespace OpRisk.Cli.Tests;

public sealed class CapitalCommandTests : IDisposable
{
    private static readonly string[] Quick = ["capital", "--replicates", "20", "--years", "2000"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_summary_has_the_answer_first_and_the_cells_by_VaR_in_80_columns()
    {
        string scenarios = TestData.PublicPath("scenarios.csv");
        string[] arguments = [.. Quick, "--scenarios", scenarios, "--collection-threshold", "0.5"];
        string output = Sandbox.Output(arguments);
        string[] lines = output.ReplaceLineEndings("\n").Split('\n');
        IEnumerable<string> names = Sandbox.Json(arguments)["cells"]!.AsArray()
            .OrderByDescending(cell => cell!.Number("valueAtRisk")).Select(cell => $" {cell!["name"]} ");

        lines.Should().OnlyContain(line => line.Length <= 80);
        lines[..6].Should().ContainMatch("One-year capital at 99.9%*");
        names.Select(name => output.IndexOf(name, StringComparison.Ordinal))
            .Should().HaveCount(4).And.NotContain(-1).And.BeInAscendingOrder();
        output.Should().ContainAll(
            "once in 10 years", "lighter prior", "the experts' floors", "Heaviness", "Columns used", "Modelled");
    }

    [Fact]
    public void A_large_bank_is_summed_up_and_says_which_amounts_are_not_scaled()
    {
        IEnumerable<string> rows =
            Enumerable.Range(0, 24).Select(i => $"{2015 + (i % 8)}-06-01,C{i % 12},{i + 1}000000,x");
        string path = sandbox.Write("bank.csv", string.Join('\n', ["date,cell,amount,Comment", .. rows]));

        Sandbox.Output([.. Quick, path, "--unit", "EUR"]).Should()
            .ContainAll("2 other cells", "with amounts in EUR, not in ", "Passed over: Comment", "300,000,000.00 EUR");
    }

    [Fact]
    public void A_scale_and_a_unit_in_thousands_are_named_as_one()
    {
        string path = sandbox.Write("said.csv", "cell,amount,once in years\nCyber,1000000,10\nCyber,2000000,100\n");

        Sandbox.Output([.. Quick, "--scenarios", path, "--unit", "thousand EUR"])
            .Should().Contain("Amounts are in millions of EUR.").And.MatchRegex(@"99\.9%: 4,[0-9]{3} million");
    }

    [Fact]
    public void Scenarios_alone_need_no_loss_file()
    {
        string path = sandbox.Write("said.csv", "cell,amount,once in years,rate\nCyber,50,25,0.5\nCyber,200,100,0.5\n");
        string[] outputs = ["--html", sandbox.PathOf("r.html"), "--xlsx", sandbox.PathOf("r.xlsx")];

        Sandbox.Output([.. Quick, "--scenarios", path, .. outputs])
            .Should().Contain("1 cell from scenarios alone").And.NotContainAny("interval", "Danish", "0001-");
        new FileInfo(sandbox.PathOf("r.xlsx")).Length.Should().BePositive();
        Sandbox.Run([.. Quick, "--scenarios", path, "--xlsx", path]).Errors.Should().Contain("--xlsx would overwrite");
    }

    [Fact]
    public void Later_events_are_in_the_headline_only_when_the_window_was_not_just_typed()
    {
        JsonNode typed = Sandbox.Json([.. Quick, "--to", "1988-12-31"]);

        typed["capitalWarning"].Should().BeNull();
        typed["warnings"]!.ToJsonString().Should().Contain("outside-window");
        Sandbox.Output([.. Quick, "--settings", sandbox.Write("old.json", typed.ToJsonString())])
            .Should().Contain("IN DOUBT");
    }

    [Fact]
    public void A_mistyped_command_is_named()
    {
        (int exitCode, _, string errors) = Sandbox.Run("capitol", "losses.csv");
        (exitCode, errors.TrimEnd()).Should().Be((2, "error: 'capitol' is not a command; --help lists them."));
    }

    [Fact]
    public void JSON_is_ASCII_and_opens_as_Windows_PowerShell_stores_it()
    {
        string losses = sandbox.Write("losses.csv", "date,cell,amount\n2020-03-04,Gebäude 🏠,1500\n");
        string json = Sandbox.Output([.. Quick, losses, "--json"]);
        File.WriteAllText(sandbox.PathOf("run.json"), json.ReplaceLineEndings("\r\n"), Encoding.Unicode);

        Ascii.IsValid(json).Should().BeTrue();
        CapitalRecord.Load(sandbox.PathOf("run.json")).Cells.Single().Name.Should().Be("Gebäude 🏠");
    }
}
