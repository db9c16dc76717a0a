using System.Text.Json.Nodes;
using OpRisk.Distributions;

namespace OpRisk.Tests.Extremes;

/// <summary>The samples and expected values that the tests of this subject share.</summary>
internal static class TailData
{
    private static readonly Dictionary<string, string> Entries = TestData.Reference("tails.json")["entries"]!.AsArray()
        .ToDictionary(entry => (string)entry!["name"]!, entry => entry!.ToJsonString());

    public static Execution OneThread { get; } = new() { MaxDegreeOfParallelism = 1 };

    public static double[] Danish => TestData.Column("danish-fire.csv", "total");

    public static double[] BmwLosses => [.. TestData.Column("bmw-returns.csv", "log_return").Select(r => -r)];

    public static JsonNode Entry(string name) => JsonNode.Parse(Entries[name])!;

    public static double[] Losses(string name) => name == "danish" ? Danish : BmwLosses;

    /// <summary>"port-pirie", or "danish-monthly-" and a column.</summary>
    public static double[] Maxima(string name) => name == "port-pirie"
        ? TestData.Column("port-pirie.csv", "sea_level")
        : [.. TestData.Dates("danish-fire.csv").Zip(TestData.Column("danish-fire.csv", name.Split('-')[^1]))
            .GroupBy(loss => (loss.First.Year, loss.First.Month), loss => loss.Second).Select(month => month.Max())];

    public static double[] Draw(IDistribution law, int count, int seed)
    {
        double[] sample = new double[count];
        law.Samples(new Random(seed), sample);
        return sample;
    }

    public static IEnumerable<string> Codes(this IEnumerable<ModelWarning> warnings) => warnings.Select(warning => warning.Code);

    public static void ShouldMatch(this ConfidenceInterval? interval, double[] expected, double tolerance)
    {
        interval!.Value.Lower.Should().BeRelativelyClose(expected[0], tolerance);
        interval.Value.Upper.Should().BeRelativelyClose(expected[1], tolerance);
    }
}

/// <summary>Reports on the calling thread, where <see cref="Progress{T}"/> would post to another.</summary>
internal sealed class Reporter(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
