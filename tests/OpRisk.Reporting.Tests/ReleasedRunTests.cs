using System.Text.Json;
using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.IO;

namespace OpRisk.Reporting.Tests;

/// <summary>Whole runs as each release stored them. Their settings must give every stored field again.</summary>
public class ReleasedRunTests
{
    private static readonly string Folder = Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.Reporting.Tests", "Fixtures");

    // Made by `oprisk capital release-1.0/invented-bank.csv --settings FILE --json`, from its own settings.
    private static string EverySetting => File.ReadAllText(Path.Combine(Folder, "release-1.1", "every-setting.json"));

    public static TheoryData<string> Records =>
        [.. Directory.GetFiles(Folder, "*.json", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Folder, path))];

    [Theory]
    [InlineData("danish-default")]
    [InlineData("danish-insured-copula")]
    // Corrected since: a refit of the lognormal body could stop at a search bound, short of its maximum.
    [InlineData("danish-grossed-up", "capitalInterval", "valueAtRiskInterval")]
    // Corrected since: a thin cell's spread kept the loss that a sensitivity had removed.
    [InlineData("bank-default", "withoutLargestLosses")]
    [InlineData("bank-lognormal-simulated", "withoutLargestLosses")]
    public void A_run_of_release_1_0_is_reproduced(string name, params string[] corrected) => ShouldReproduce(
        File.ReadAllText(Path.Combine(Folder, "release-1.0", $"{name}.json")),
        isDanish: name.StartsWith("danish", StringComparison.Ordinal),
        corrected);

    [Theory]
    [InlineData("every-setting")]
    [InlineData("danish-default")]
    [InlineData("bank-recommended")]
    [InlineData("bank-unpooled-insured-copula")]
    [InlineData("bank-floor-scenario-trend")]
    public void A_run_of_release_1_1_is_reproduced(string name, params string[] corrected) => ShouldReproduce(
        File.ReadAllText(Path.Combine(Folder, "release-1.1", $"{name}.json")),
        isDanish: name.StartsWith("danish", StringComparison.Ordinal),
        corrected);

    [Theory]
    [MemberData(nameof(Records))]
    public void An_old_record_is_written_again_with_every_field_that_it_had(string file)
    {
        string json = File.ReadAllText(Path.Combine(Folder, file));
        JsonNode again = JsonNode.Parse(CapitalRecord.Parse(json).ToJson())!, stored = JsonNode.Parse(json)!;

        Compare(again, stored, "$", [], tolerance: 0);
        JsonNode.DeepEquals(again["settings"], stored["settings"]).Should().BeTrue();
        again["warnings"]!.AsArray().Should().NotContain(warning => warning!["weight"] == null);
    }

    [Fact]
    public void A_record_of_release_1_1_rebuilds_its_cells()
    {
        var record = CapitalRecord.Parse(EverySetting);
        CapitalRecord summed = record with { Settings = record.Settings with { Basis = TotalBasis.Comonotonic } };

        var rebuilt = CapitalChange.Between(summed, summed).Cells.ToDictionary(cell => cell.Name, cell => cell.After!.Value);
        foreach (CellRecord cell in record.Cells)
            rebuilt[cell.Name].Should().BeRelativelyClose(cell.NetRisk?.ValueAtRisk ?? cell.ValueAtRisk, 1e-6, cell.Name);
    }

    [Fact]
    public void That_record_uses_every_setting_of_its_release()
    {
        // These switch a part of the run off, or leave nothing for a newer setting to do.
        string[] exempt =
        [
            nameof(CapitalModel.Window), nameof(CapitalModel.IncludeEvidence), nameof(CapitalModel.IncludeSensitivity),
            nameof(CapitalModel.RefuseUnusableEvents),
        ];
        string released = File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "src", "OpRisk", "PublicAPI.Shipped.txt"));
        ILookup<Type, object> parts = PartsOf(CapitalRecord.Parse(EverySetting).Settings).ToLookup(part => part.GetType());

        IEnumerable<string> unused =
            from kind in parts
            from setting in Structure.InputsOf(kind.Key).Where(KnownSettings.IsExplained)
            where released.Contains($"{kind.Key.FullName}.{setting.Name}.get", StringComparison.Ordinal)
            where !exempt.Contains(setting.Name) && kind.All(part => Structure.HasDefault(part, setting))
            select $"{kind.Key.Name}.{setting.Name}";
        unused.Should().BeEmpty();
        parts.Select(kind => kind.Key).Should().Contain([typeof(AveragedSeverity), typeof(TrendRule), typeof(TrendFrequency)]);
    }

    /// <summary>A setting, and all the settings within it.</summary>
    private static IEnumerable<object> PartsOf(object? value) => value switch
    {
        IReadOnlyDictionary<string, CellSettings> cells => cells.Values.SelectMany(PartsOf),
        IEnumerable<object> items => items.SelectMany(PartsOf),
        not null when Structure.IsKnown(value.GetType()) =>
            Structure.InputsOf(value.GetType()).SelectMany(setting => PartsOf(setting.GetValue(value))).Prepend(value),
        _ => [],
    };

    private static void ShouldReproduce(string json, bool isDanish, params string[] corrected)
    {
        var stored = CapitalRecord.Parse(json);
        string invented = Path.Combine(Folder, "release-1.0", "invented-bank.csv");
        LossTable events = LossFile.Read(isDanish ? TestData.PublicPath("danish-fire-events.csv") : invented);
        var again = CapitalRecord.Of(stored.Settings.Run(events), stored.Input);

        // Warnings may be added and reworded.
        Compare(JsonNode.Parse(again.ToJson()), JsonNode.Parse(json), "$", ["libraryVersion", "warnings", .. corrected]);
        again.Warnings.Select(warning => (warning.Code, warning.Cell))
            .Should().Contain(stored.Warnings.Select(warning => (warning.Code, warning.Cell)));
    }

    private static void Compare(JsonNode? actual, JsonNode? expected, string path, string[] mayDiffer, double tolerance = 1e-6)
    {
        switch (expected)
        {
            case JsonObject fields:
                foreach ((string name, JsonNode? value) in fields.Where(field => !mayDiffer.Contains(field.Key)))
                    Compare(actual![name], value, $"{path}.{name}", mayDiffer, tolerance);
                break;
            case JsonArray items:
                actual!.AsArray().Should().HaveSameCount(items, path);
                for (int i = 0; i < items.Count; i++) Compare(actual[i], items[i], $"{path}[{i}]", mayDiffer, tolerance);
                break;
            case not null when tolerance > 0 && expected.GetValueKind() == JsonValueKind.Number:
                // Processors differ in rounding, which a search or a difference quotient magnifies.
                bool isErrorEstimate = path.EndsWith("Error", StringComparison.Ordinal);
                ((double)actual!).Should().BeApproximately(
                    (double)expected, ((isErrorEstimate ? 1e-3 : tolerance) * Math.Abs((double)expected)) + 1e-9, path);
                break;
            default:
                JsonNode.DeepEquals(actual, expected).Should().BeTrue("{0} is {1}, not {2}", path, expected, actual);
                break;
        }
    }
}
