using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.IO;
using OpRisk.Reporting.Json;

namespace OpRisk.Reporting.Tests;

/// <summary>Whole runs as each release stored them. Their settings must give every stored field again.</summary>
public class ReleasedRunTests
{
    private static readonly string Folder = Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.Reporting.Tests", "Fixtures");

    // Made by `oprisk capital release-1.0/invented-bank.csv --settings FILE --json`, from its own settings.
    private static string EverySetting => File.ReadAllText(Path.Combine(Folder, "release-1.1", "every-setting.json"));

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

    [Fact]
    public void A_record_of_release_1_1_opens_whole_and_rebuilds_its_cells()
    {
        var record = CapitalRecord.Parse(EverySetting);
        CapitalRecord summed = record with { Settings = record.Settings with { Basis = TotalBasis.Comonotonic } };

        JsonNode.DeepEquals(JsonNode.Parse(record.ToJson()), JsonNode.Parse(EverySetting)).Should().BeTrue();
        var rebuilt = CapitalChange.Between(summed, summed).Cells.ToDictionary(cell => cell.Name, cell => cell.After!.Value);
        foreach (CellRecord cell in record.Cells)
            rebuilt[cell.Name].Should().BeRelativelyClose(cell.NetRisk?.ValueAtRisk ?? cell.ValueAtRisk, 1e-6, cell.Name);
    }

    [Fact]
    public void That_record_uses_every_setting()
    {
        // These switch a part of the run off, or leave nothing for a newer setting to do.
        string[] exempt =
        [
            nameof(CapitalModel.Window), nameof(CapitalModel.IncludeEvidence), nameof(CapitalModel.IncludeSensitivity),
            nameof(CapitalModel.RefuseUnusableEvents), nameof(CapitalModel.Execution),
            nameof(PriceIndex.FiscalYearEnd), // Later than release 1.1.
        ];
        Type[] estimatorsOfRelease1 =
        [
            typeof(PoissonMaximumLikelihood), typeof(NegativeBinomialMaximumLikelihood), typeof(DispersionRule),
            typeof(FixedFrequency), typeof(SplicedSeverity), typeof(ParametricSeverity), typeof(StableSeverity),
            typeof(FixedSeverity),
        ];
        ILookup<Type, object> parts = PartsOf(CapitalRecord.Parse(EverySetting).Settings).ToLookup(part => part.GetType());

        IEnumerable<string> unused =
            from kind in parts
            from setting in SettingsOf(kind.Key)
            where !exempt.Contains(setting.Name) && kind.All(part => IsDefault(setting, part))
            select $"{kind.Key.Name}.{setting.Name}";
        unused.Should().BeEmpty();
        typeof(CapitalModel).Assembly.GetExportedTypes().Where(StoredTypes.IsStored)
            .Where(type => type.IsAssignableTo(typeof(IFrequencyEstimator)) || type.IsAssignableTo(typeof(ISeverityEstimator)))
            .Except(estimatorsOfRelease1).Should().OnlyContain(type => parts.Contains(type));
    }

    private static IEnumerable<PropertyInfo> SettingsOf(Type type) =>
        type.GetProperties().Where(property => property.SetMethod?.IsPublic == true);

    private static bool IsDefault(PropertyInfo setting, object part)
    {
        object? value = setting.GetValue(part);
        if (value is null || (value is IEnumerable items && !items.Cast<object>().Any())) return true;
        object? plain = part is Scenario said ? new Scenario(said.Statements) : part.GetType().GetConstructor([])?.Invoke(null);
        return plain is not null && Equals(value, setting.GetValue(plain));
    }

    /// <summary>A setting, and all the settings within it.</summary>
    private static IEnumerable<object> PartsOf(object? value) => value switch
    {
        IReadOnlyDictionary<string, CellSettings> cells => cells.Values.SelectMany(PartsOf),
        IEnumerable<object> items => items.SelectMany(PartsOf),
        not (null or Execution or Enum) when value.GetType().Assembly == typeof(CapitalModel).Assembly =>
            SettingsOf(value.GetType()).SelectMany(setting => PartsOf(setting.GetValue(value))).Prepend(value),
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

    private static void Compare(JsonNode? actual, JsonNode? expected, string path, string[] mayDiffer)
    {
        switch (expected)
        {
            case JsonObject fields:
                foreach ((string name, JsonNode? value) in fields.Where(field => !mayDiffer.Contains(field.Key)))
                    Compare(actual![name], value, $"{path}.{name}", mayDiffer);
                break;
            case JsonArray items:
                actual!.AsArray().Should().HaveSameCount(items, path);
                for (int i = 0; i < items.Count; i++) Compare(actual[i], items[i], $"{path}[{i}]", mayDiffer);
                break;
            case not null when expected.GetValueKind() == JsonValueKind.Number:
                // Processors differ in rounding, which a search or a difference quotient magnifies.
                bool isErrorEstimate = path.EndsWith("Error", StringComparison.Ordinal);
                ((double)actual!).Should().BeApproximately(
                    (double)expected, ((isErrorEstimate ? 1e-3 : 1e-6) * Math.Abs((double)expected)) + 1e-9, path);
                break;
            default:
                JsonNode.DeepEquals(actual, expected).Should().BeTrue("{0} is {1}, not {2}", path, expected, actual);
                break;
        }
    }
}
