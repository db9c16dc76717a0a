using System.Globalization;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Harness;

/// <summary>The samples that the benchmarks share.</summary>
internal static class Inputs
{
    /// <summary>The size of the loss database of Furtado and Alvarenga (2008).</summary>
    public const int PaperSize = 169_219;

    public static Execution OneThread { get; } = new() { MaxDegreeOfParallelism = 1 };

    /// <summary>Lognormal losses with that database's mean of 1,902 and standard deviation of 2,877.</summary>
    public static double[] Losses(int count = PaperSize) =>
        Draw(new LogNormalDistribution(mu: 6.956, sigma: 1.091), count, seed: 1);

    public static double[] Draw(IDistribution law, int count, int seed)
    {
        double[] sample = new double[count];
        law.Samples(new Random(seed), sample);
        return sample;
    }

    public static string PublicPath(string file) => Path.Combine(AppContext.BaseDirectory, "data", file);

    public static double[] Column(string file, string name) =>
        [.. Text(file, name).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    public static string[] Text(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(PublicPath(file)).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Select(row => row[column])];
    }
}
