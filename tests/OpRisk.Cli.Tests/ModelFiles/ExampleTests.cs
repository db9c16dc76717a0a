using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting;

namespace OpRisk.Cli.Tests;

/// <summary>The shipped examples, and a model file as it was first released.</summary>
public sealed class ExampleTests : IDisposable
{
    private static readonly string Samples = Path.Combine(TestData.RepositoryRoot, "samples");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Init_writes_a_bank_whose_ICAAP_runs_and_verifies()
    {
        Sandbox.Output("init", "--folder", sandbox.PathOf(""));
        foreach (string file in Directory.GetFiles(Path.Combine(Samples, "ICAAP")))
            File.ReadAllText(sandbox.PathOf(Path.GetFileName(file))).Should().Be(File.ReadAllText(file));

        CapitalRecord record = RunAndVerify("--replicates", "20", "--years", "20000");

        record.Input!.Files!.Select(file => file.Key)
            .Should().Equal("model", "correlations", "external", "losses", "losses.rates", "scenarios");
        record.Entities!.Select(entity => entity.Name).Should().BeEquivalentTo("EU", "UK");
        record.Scenarios.Should().HaveCount(5);
        record.Cells.Should().OnlyContain(cell => cell.Peers != null && cell.ExcludedEvents == 0);
        (record.Settings.Policies.Count, record.Settings.Cells["Systems"].LossCap).Should().Be((2, 5e7));
        record.Capital.Should().BeInRange(0.8 * record.Totals.Copula, 0.999 * record.Totals.Copula);
    }

    [Fact]
    public void The_peers_are_fitted_again_and_the_figures_are_still_compared_without_their_file()
    {
        Sandbox.Output("init", "--folder", sandbox.PathOf(""));
        RunAndVerify("--replicates", "0", "--years", "1000", "--external-cells", "Systems=Execution");
        string json = File.ReadAllText(sandbox.PathOf("q4.json"));
        JsonNode edited = JsonNode.Parse(json)!;
        edited["input"]!["files"]![2]!["options"]!["collectionThreshold"] = 30_000;

        Verification.Of(sandbox.Write("edited.json", edited.ToJsonString())).Differences.Should().ContainMatch("capital is*");
        File.Delete(sandbox.PathOf("peers.csv"));
        var check = Verification.Of(sandbox.PathOf("q4.json"));
        check.Differences.Should().Equal("peers.csv (external) is not beside the record.");
        check.Figures.Should().BeGreaterThan(1000);
    }

    [Fact]
    public void A_small_firm_s_ICARA_runs_from_scenarios_alone()
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Samples, "ICARA")))
            File.Copy(file, sandbox.PathOf(Path.GetFileName(file)));

        CapitalRecord record = RunAndVerify("--years", "20000");

        (record.Level, record.Input!.Unit, record.Cells.Sum(cell => cell.Events)).Should().Be((0.995, "GBP", 0));
        record.Scenarios.Should().HaveCount(5);
        record.Totals.Copula.Should().BeInRange(record.Totals.Independent, record.Totals.Comonotonic);
        record.Capital.Should().BeLessThan(record.Totals.Copula);
    }

    [Fact]
    public void A_model_file_of_format_1_keeps_its_meaning()
    {
        string fixture = Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.Cli.Tests", "Fixtures", "model-format-1.json");
        var cell = new CellSettings
        {
            Severity = new ParametricSeverity(SeverityFamily.LogNormal),
            CollectionThreshold = 15_000,
            LossCap = 9e7,
        };
        File.Copy(Path.Combine(Samples, "ICAAP", "peers.csv"), sandbox.PathOf("peers.csv"));

        var assessment = Assessment.Load(sandbox.WithBank().Write("oprisk.json", File.ReadAllText(fixture)));
        CapitalModel model = assessment.Model;

        // Of 120 rows, 7 are rejected and one is skipped.
        assessment.Events.Should().HaveCount(112).And.Contain(loss => loss.Entity == "UK");
        model.Defaults.Should().Be(cell);
        model.Cells["Conduct"].Should().Be(cell with { Frequency = new DispersionRule(), GrossUp = true });
        model.Cells["Fraud"].CollectionThresholds.Should()
            .Equal(new CollectionRule(20_000), new CollectionRule(15_000) { From = new(2020, 1, 1), Entity = "UK" });
        (model.Cells["Fraud"].Peers is not null, model.DatedByOccurrence).Should().Be((true, false));
        model.Cells["Systems"].Should()
            .Be(cell with { Severity = new SplicedSeverity { ThresholdRule = new FixedThreshold(40_000) }, LossCap = null });
        (model.Level, model.CopulaYears, model.Confidence, model.Seed, model.Basis, model.ReliefCap, model.Window)
            .Should().Be((0.995, 2000, 0.8, 7, TotalBasis.Copula, 0.3, ObservationWindow.CalendarYears(2018, 2023)));
        (model.Correlations!.DegreesOfFreedom, model.Correlations.Kind, model.Aggregator)
            .Should().Be((4, CorrelationKind.Spearman, new PanjerAggregator()));
        model.Policies.Should().Equal(new InsurancePolicy("Bond", ["Fraud"])
        {
            Deductible = 1e5,
            Limit = 5e5,
            AnnualDeductible = 1e4,
            AnnualLimit = 8e5,
            Haircut = 0.1,
        });
    }

    private CapitalRecord RunAndVerify(params string[] quick)
    {
        File.ReadAllLines(sandbox.PathOf("oprisk.json")).Should().HaveCountLessThan(40);
        string json = Sandbox.Output(["capital", "--model", sandbox.PathOf("oprisk.json"), "--json", .. quick]);
        Sandbox.Output("verify", sandbox.Write("q4.json", json)).Should().StartWith("Verified");
        return CapitalRecord.Parse(json);
    }
}
