using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;
using static OpRisk.Reporting.Tests.QuickRun;

namespace OpRisk.Reporting.Tests;

public class CapitalRecordTests
{
    private static string FixturePath =>
        Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.Reporting.Tests", "Fixtures", "format-1.json");

    [Fact]
    public void A_version_1_file_opens_whole()
    {
        JsonNode stored = JsonNode.Parse(File.ReadAllText(FixturePath))!;
        Contains(JsonNode.Parse(CapitalRecord.Load(FixturePath).ToJson()), stored, "$");

        // Later formats may add fields, but every stored one must come back with its value.
        static void Contains(JsonNode? actual, JsonNode? expected, string path)
        {
            if (expected is JsonObject fields) foreach ((string name, JsonNode? value) in fields)
                Contains(actual![name], value, $"{path}.{name}");
            else if (expected is JsonArray items) for (int i = 0; i < items.Count; i++)
                Contains(actual![i], items[i], $"{path}[{i}]");
            else JsonNode.DeepEquals(actual, expected).Should().BeTrue("{0} is {1}, not {2}", path, expected, actual);
        }
    }

    [Fact]
    public void A_version_1_file_reproduces_its_run()
    {
        var stored = CapitalRecord.Load(FixturePath);
        var again = CapitalRecord.Of(stored.Settings.Run(Danish));

        stored.Input!.Sha256.Should().Be(Danish.Sha256);
        again.Capital.Should().BeRelativelyClose(stored.Capital, 1e-8);
        again.CapitalInterval!.Value.Upper.Should().BeRelativelyClose(stored.CapitalInterval!.Value.Upper, 1e-6);
        again.Totals.Copula.Should().BeRelativelyClose(stored.Totals.Copula, 1e-6);
    }

    [Fact]
    public void Every_built_in_setting_survives_the_round_trip()
    {
        IDistribution[] laws =
        [
            new BurrDistribution(2, 3, 4), new GammaDistribution(2, 3), new WeibullDistribution(0.5, 2),
            new GevDistribution(10, 1, 0.3),
            new StableDistribution(0.8, 1, 2, 1, StableForm.S1), new ClampedDistribution(new NormalDistribution(1, 2), lower: 0),
            new TruncatedDistribution(new LogNormalDistribution(0, 2), 1),
            new SplicedDistribution(new EmpiricalDistribution([1, 2]), new GpdDistribution(3, 1, 0.2), 0.1),
        ];
        CellSettings[] cells =
        [
            .. laws.Select(
                law => new CellSettings
                {
                    Severity = new FixedSeverity(law),
                    Frequency = new FixedFrequency(new NegativeBinomialFrequency(3, 2)),
                }),
            new()
            {
                Severity = new StableSeverity(NegativeMassRule.Condition),
                Frequency = new DispersionRule { Significance = 0.1 },
                LossCap = 9,
            },
            new()
            {
                Severity = new ParametricSeverity(SeverityFamily.Burr),
                Frequency = new NegativeBinomialMaximumLikelihood(),
                GrossUp = true,
                CollectionThreshold = 2,
            },
            new()
            {
                Severity = new SplicedSeverity { Body = SeverityFamily.Gamma, ThresholdRule = new TopShareRule(0.2) },
                Insurance = new(1, 2) { Haircut = 0.1 },
            },
            new()
            {
                Severity = new SplicedSeverity { ThresholdRule = new StabilityRule { Shares = [0.3], Tolerance = 1 } },
                Frequency = new FixedFrequency(new PoissonFrequency(2)),
            },
        ];
        double[][] correlation = [[1, 0.5], [0.5, 1]];
        (IAggregator, IMultivariateCopula)[] methods =
        [
            (new FftAggregator { Tolerance = 1e-3 }, new MultivariateGumbelCopula(2, 1.5)),
            (new PanjerAggregator(), new MultivariateGaussianCopula(correlation)),
            (new MonteCarloAggregator { Years = 5, Seed = long.MinValue }, new MultivariateStudentTCopula(correlation, 4)),
            (new SingleLossApproximation { Corrected = false }, new MultivariateIndependenceCopula(2)),
            (new FftAggregator(), new MultivariateComonotonicCopula(2)),
        ];
        foreach ((IAggregator aggregator, IMultivariateCopula copula) in methods)
        {
            CapitalModel settings = Quick with
            {
                Cells = cells.Index().ToDictionary(cell => $"Cell {cell.Index}", cell => cell.Item),
                Aggregator = aggregator,
                Copula = copula,
                Window = new(new(2001, 2, 3), new(2009, 8, 7)),
                Basis = TotalBasis.Copula,
            };
            string json = (Plain.Value with { Settings = settings }).ToJson();
            json.Should().NotContain("\"custom\"");
            CapitalRecord.Parse(json).Settings
                .Should().BeEquivalentTo(settings, options => options.RespectingRuntimeTypes().ComparingRecordsByMembers()
                .Excluding(member => member.Name == "Values" || member.Name == "Variance"));
            CapitalRecord.Parse(json).ToJson().Should().Be(json);
        }
    }

    [Fact]
    public void Infinite_values_stay_valid_JSON()
    {
        CapitalModel heavy = Quick with { Defaults = new() { Severity = new FixedSeverity(new GpdDistribution(0, 1, 1.2)) } };
        string json = CapitalRecord.Of(heavy.Run(Danish)).ToJson();
        ((string?)JsonNode.Parse(json)!["cells"]![0]!["expectedShortfall"]).Should().Be("Infinity");
        CapitalRecord.Parse(json).Cells[0].ExpectedShortfall.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void Custom_code_is_described_and_never_replaced_in_silence()
    {
        IDistribution own = new TruncatedDistribution(new MathNet.Numerics.Distributions.InverseGamma(3, 1).ToOpRisk(), 1);
        string json =
            CapitalRecord.Of((Quick with { Defaults = new() { Severity = new FixedSeverity(own) } }).Run(Danish)).ToJson();
        var stored = CapitalRecord.Parse(json);

        stored.ToJson().Should().Be(json);
        FluentActions.Invoking(() => stored.Settings.Run(Danish))
            .Should().Throw<InvalidOperationException>().WithMessage("*custom code*InverseGamma*");
    }

    [Fact]
    public void Two_runs_are_compared_by_cell()
    {
        var later =
            CapitalRecord.Of(
                Quick.Run(
                    Danish.Select(
                        loss => loss with { Cell = loss.Cell.Replace("Profits", "Income"), Amount = 2 * loss.Amount })));
        IReadOnlyList<CellChange> changes = later.ChangesSince(Plain.Value);

        changes.Select(change => (change.Name, change.Before is null, change.After is null))
            .Should().Equal(
                ("Building", false, false), ("Contents", false, false), ("Income", true, false), ("Profits", false, true));
        changes.Sum(change => change.ValueAtRiskChange).Should().BeRelativelyClose(Plain.Value.Capital, 1e-9);
    }

    [Theory]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 2", "*formatVersion 2*reads up to 1*")]
    [InlineData("\"formatVersion\": 1", "\"version\": 1", "*no formatVersion*")]
    [InlineData("\"type\": \"spliced\"", "\"type\": \"System.Diagnostics.Process\"", "*is not one of*")]
    [InlineData("\"replicates\": 0", "\"replicates\": 3", "*Replicates must be from 20*")]
    [InlineData("\"lossCap\"", "\"losCap\"", "*losCap*")]
    [InlineData("\"name\": \"Building\"", "\"name\": null", "*name*")]
    [InlineData("\"totals\": {", "\"totals\": [", "*not a valid capital record*")]
    public void A_damaged_record_is_refused_with_the_cause(string from, string to, string message) =>
        FluentActions.Invoking(() => CapitalRecord.Parse(Plain.Value.ToJson().Replace(from, to)))
            .Should().Throw<FormatException>().WithMessage(message);

    [Fact]
    public void A_setting_of_a_later_release_is_refused_by_the_name_of_that_release()
    {
        string later = (Plain.Value with { LibraryVersion = "9.2.0" }).ToJson();

        CapitalRecord.Parse(later.Replace("\"capital\":", "\"aNewFigure\": 1, \"capital\":"))
            .Capital.Should().Be(Plain.Value.Capital);
        FluentActions.Invoking(() => CapitalRecord.Parse(later.Replace("\"lossCap\"", "\"aNewSetting\"")))
            .Should().Throw<FormatException>().WithMessage("*from OpRisk 9.2.0*aNewSetting*");
    }

    [Fact]
    public void A_file_is_written_whole_or_not_at_all()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "run.json");
        File.WriteAllText(path, "last quarter");
        Plain.Value.Save(path);
        CapitalRecord.Load(path).Capital.Should().Be(Plain.Value.Capital);

        FluentActions.Invoking(() => Plain.Value.Save(Path.Combine(folder.FullName, "absent", "run.json")))
            .Should().Throw<IOException>().WithMessage("*folder does not exist*");
        folder.GetFileSystemInfos().Should().ContainSingle();
        folder.Delete(recursive: true);
    }
}
