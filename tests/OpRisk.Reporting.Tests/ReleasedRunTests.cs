using System.Text.Json;
using System.Text.Json.Nodes;
using OpRisk.IO;

namespace OpRisk.Reporting.Tests;

/// <summary>Whole runs as release 1.0 stored them. Their settings must give every stored field again.</summary>
public class ReleasedRunTests
{
    private static readonly string Folder =
        Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.Reporting.Tests", "Fixtures", "release-1.0");

    [Theory]
    [InlineData("danish-default")]
    [InlineData("danish-insured-copula")]
    // Corrected since: a refit of the lognormal body could stop at a search bound, short of its maximum.
    [InlineData("danish-grossed-up", "capitalInterval", "valueAtRiskInterval")]
    // Corrected since: a thin cell's spread kept the loss that a sensitivity had removed.
    [InlineData("bank-default", "withoutLargestLosses")]
    [InlineData("bank-lognormal-simulated", "withoutLargestLosses")]
    public void A_run_of_release_1_0_is_reproduced(string name, params string[] corrected)
    {
        string json = File.ReadAllText(Path.Combine(Folder, $"{name}.json"));
        var stored = CapitalRecord.Parse(json);
        bool isInvented = name.StartsWith("bank", StringComparison.Ordinal);
        LossTable events = LossFile.Read(
            isInvented ? Path.Combine(Folder, "invented-bank.csv") : TestData.PublicPath("danish-fire-events.csv"));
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
