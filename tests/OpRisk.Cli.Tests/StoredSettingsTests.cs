using System.Text.Json.Nodes;

namespace OpRisk.Cli.Tests;

/// <summary>--settings beside other flags must give what the same flags give without it.</summary>
public sealed class StoredSettingsTests : IDisposable
{
    private const string Header = "cell,use,amount,once in years\n";
    private const string Cyber = "Cyber,own,50,10\nCyber,own,200,100\n";
    private static readonly string[] Quick = ["capital", "--replicates", "0", "--years", "2000", "--severity", "lognormal"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void A_flag_reaches_the_cells_of_stored_floors_and_scenarios()
    {
        string[] first = ["--scenarios", sandbox.Write("said.csv", $"{Header}Building,floor,400,50\n{Cyber}")];

        Capital("--settings", Store(first), "--loss-cap", "150").Should().Be(Capital([.. first, "--loss-cap", "150"]));
    }

    [Fact]
    public void A_new_file_of_scenarios_replaces_the_stored_statements()
    {
        string stored = Store("--scenarios", sandbox.Write("old.csv", $"{Header}Building,floor,400,50\n{Cyber}"));
        string[] now = ["--scenarios", sandbox.Write("new.csv", $"{Header}Contents,floor,300,50\n")];

        Capital(["--settings", stored, .. now]).Should().Be(Capital(now));
    }

    [Fact]
    public void A_bank_of_scenarios_reruns_from_its_record_alone()
    {
        string[] first = ["--scenarios", sandbox.Write("said.csv", Header + Cyber)];
        string stored = Store(first);

        JsonNode.DeepEquals(Sandbox.Json("capital", "--settings", stored), JsonNode.Parse(File.ReadAllText(stored)))
            .Should().BeTrue();
    }

    [Theory]
    [InlineData("galambos", "--copula", "galambos")]
    [InlineData("galambos", "--copula", "galambos:0.8")]
    [InlineData("studentT", "--copula", "t")]
    [InlineData("nestedGumbel", "--copula", "nested")]
    [InlineData("nestedGumbel", "--copula-groups", "Profits + Contents")]
    public void A_named_copula_is_stored_and_reruns_until_a_flag_replaces_it(string type, string flag, string value)
    {
        string stored = Store("--basis", "copula", flag, value);
        JsonNode record = JsonNode.Parse(File.ReadAllText(stored))!;

        ((string?)record["dependence"]!["copula"]!["type"]).Should().Be(type);
        Reporting.CapitalRecord.Load(stored).Should().Be(Reporting.CapitalRecord.Load(stored));
        Capital("--settings", stored).Should().Be(record.Number("capital"));
        Capital("--settings", stored, "--copula", "fitted").Should().Be(Capital("--basis", "copula"));
    }

    private static double Capital(params string[] flags) => Sandbox.Json([.. Quick, .. flags]).Number("capital");

    private string Store(params string[] flags) => sandbox.Write("run.json", Sandbox.Output([.. Quick, .. flags, "--json"]));
}
