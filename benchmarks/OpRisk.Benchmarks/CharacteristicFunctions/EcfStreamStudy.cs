using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.CharacteristicFunctions;

internal sealed class EcfStreamStudy : IStudy
{
    private const int BlockSize = 2_000_000;

    private static readonly StableDistribution Law = new(alpha: 0.84, beta: 1, scale: 532, location: 628);

    public string Name => "ecf-stream";

    public string Summary => "[LOSSES] streams 1 billion stable losses through merged ECFs, and fits the result";

    public void Run(string[] arguments)
    {
        long total = arguments is [var text, ..] ? long.Parse(text, CultureInfo.InvariantCulture) : 1_000_000_000;
        Console.WriteLine(
            "| Losses | Time in the ECF | Drawing | Peak memory | √n · largest gap from the true φ | Fitted α (true 0.84) |");
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|");
        double[] block = new double[BlockSize];
        foreach (long size in new[] { total / 100, total / 10, total }) Stream(size, block);
    }

    private static void Stream(long size, double[] block)
    {
        Stopwatch whole = Stopwatch.StartNew(), drawing = new();
        Ecf ecf = Ecf.Merge(Parts());
        whole.Stop();

        double gap = ecf.Grid.Points.Zip(ecf.Values, (t, value) => Complex.Abs(value - Law.CharacteristicFunction(t))).Max();
        ParameterEstimate alpha = new StableEcfFitter().Fit(ecf, block.AsSpan(0, (int)Math.Min(size, 10_000))).Parameter("Alpha");
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"| {ecf.SampleSize:N0} | {ComparisonTable.Duration((whole.Elapsed - drawing.Elapsed).TotalSeconds)} " +
            $"| {ComparisonTable.Duration(drawing.Elapsed.TotalSeconds)} | {process.PeakWorkingSet64 / 1e6:N0} MB " +
            $"| {gap * Math.Sqrt(size):F2} | {alpha.Value:F5} ± {alpha.StandardError:F5} |");

        IEnumerable<Ecf> Parts()
        {
            var random = new Random(1);
            for (long done = 0; done < size; done += BlockSize)
            {
                int count = (int)Math.Min(BlockSize, size - done);
                drawing.Start();
                Law.Samples(random, block.AsSpan(0, count));
                drawing.Stop();
                yield return Ecf.Compute(block.AsSpan(0, count), EcfWork.Grid);
            }
        }
    }
}
