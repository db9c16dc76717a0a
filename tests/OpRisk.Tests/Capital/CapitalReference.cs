using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Tests.Capital;

/// <summary>The entries of capital.json, and the Danish events.</summary>
internal static class CapitalReference
{
    public static JsonNode Root { get; } = TestData.Reference("capital.json");

    public static LossEvent[] Danish { get; } =
    [
        .. TestData.Dates("danish-fire-events.csv")
            .Zip(TestData.Text("danish-fire-events.csv", "cell"), TestData.Column("danish-fire-events.csv", "amount"))
            .Select(row => new LossEvent(row.First, row.Second, row.Third)),
    ];

    public static IEnumerable<JsonNode> Cases(string section) => Root[section]!["cases"]!.AsArray().Select(node => node!);

    public static double OrInfinity(this JsonNode node, string name) => node[name]?.GetValue<double>() ?? double.PositiveInfinity;

    public static IDistribution Severity(string family, double first, double second) =>
        family == "gpd" ? new GpdDistribution(0, first, second) : new LogNormalDistribution(first, second);

    public static CompoundModel Model(JsonNode entry) => new(
        entry["negativeBinomialSize"] is { } size
            ? new NegativeBinomialFrequency(entry.Number("lambda"), size.GetValue<double>())
            : new PoissonFrequency(entry.Number("lambda")),
        Severity(entry["severity"]!.GetValue<string>(), entry.Number("p1"), entry.Number("p2")));

    public static RiskMeasures Measure(this IAggregator aggregator, CompoundModel model, double level = 0.999) =>
        aggregator.Aggregate(model.Frequency, model.Severity).Measure(level);

    public static IEnumerable<string> Codes(this IEnumerable<ModelWarning> warnings) => warnings.Select(warning => warning.Code);
}
