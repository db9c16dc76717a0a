using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>Runs two ranges of years in two other processes, and compares their union with one run here.</summary>
internal sealed class SplitSimulationStudy : IStudy
{
    private const int Years = 10_000_000;
    private const int Cut = 4_999_937;
    private static readonly PoissonFrequency Frequency = new(100);
    private static readonly LogNormalDistribution Severity = new(0, 2);

    public string Name => "split-simulation";

    public string Summary => "a simulation split across two processes, beside the same one in a single process";

    public void Run(string[] arguments)
    {
        var aggregator = new MonteCarloAggregator { Years = Years, Execution = Inputs.OneThread };
        if (arguments is [var first, var count, var path])
        {
            double[] part = aggregator.Simulate(
                Frequency,
                Severity,
                long.Parse(first, CultureInfo.InvariantCulture),
                int.Parse(count, CultureInfo.InvariantCulture));
            File.WriteAllBytes(path, MemoryMarshal.AsBytes(part.AsSpan()));
            return;
        }

        string[] files = [Path.GetTempFileName(), Path.GetTempFileName()];
        var clock = Stopwatch.StartNew();
        Process[] workers =
            [Self.Start("study", Name, "0", $"{Cut}", files[0]), Self.Start("study", Name, $"{Cut}", $"{Years - Cut}", files[1])];
        foreach (Process worker in workers) worker.WaitForExit();
        double[] joined = [.. Read(files[0]), .. Read(files[1])];
        double splitSeconds = clock.Elapsed.TotalSeconds;
        Array.ForEach(files, File.Delete);

        clock.Restart();
        double[] whole = aggregator.Simulate(Frequency, Severity, 0, Years);
        Console.WriteLine(
            $"{Years:N0} years of {Frequency} x {Severity}, "
            + "one thread in each process.\n\n| Run | Time | VaR at 99.9% |\n|---|--:|--:|");
        Console.WriteLine(
            $"| One process | {ComparisonTable.Duration(clock.Elapsed.TotalSeconds)} | "
            + $"{aggregator.Combine(Frequency, Severity, whole).ValueAtRisk(0.999):R} |");
        Console.WriteLine(
            $"| Two processes | {ComparisonTable.Duration(splitSeconds)} | "
            + $"{aggregator.Combine(Frequency, Severity, joined).ValueAtRisk(0.999):R} |");
        Console.WriteLine(
            joined.SequenceEqual(whole)
                ? "\nEvery year is the same to the last bit."
                : throw new InvalidOperationException("The split run differs."));
    }

    private static Span<double> Read(string file) => MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(file).AsSpan());
}
