using System.Text.Json.Nodes;
using OpRisk.Distributions;

namespace OpRisk.Tests.CharacteristicFunctions;

internal static class EcfSamples
{
    public static double[] Danish => TestData.Column("danish-fire.csv", "total");

    public static double[] Bmw => TestData.Column("bmw-returns.csv", "log_return");

    public static JsonNode Entry(string id) =>
        TestData.Reference("characteristic-functions.json")["entries"]!.AsArray().Single(entry => (string?)entry!["id"] == id)!;

    public static double[] Draw(IDistribution law, int count, int seed = 1)
    {
        double[] sample = new double[count];
        law.Samples(new Random(seed), sample);
        return sample;
    }

    public static double[] Losses(int count, int seed = 1) => Draw(new LogNormalDistribution(mu: 7, sigma: 1.1), count, seed);

    public static Execution Threads(int count) => new() { MaxDegreeOfParallelism = count };

    public static IEnumerable<string> Codes<T>(FitResult<T> fit) => fit.Warnings.Select(warning => warning.Code);

    public static void Refuses(Func<object> call, string message) =>
        call.Should().Throw<ArgumentException>().WithMessage(message);

    /// <summary>Reports on the calling thread, unlike <see cref="Progress{T}"/>.</summary>
    public sealed class Reports(Action<double> receive) : IProgress<double>
    {
        public void Report(double value) => receive(value);
    }
}
