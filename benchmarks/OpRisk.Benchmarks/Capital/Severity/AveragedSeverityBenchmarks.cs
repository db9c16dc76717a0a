using BenchmarkDotNet.Attributes;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// An averaged fit is mostly its likelihood: up to 24 candidates at about 500 points each. Beside it, one family's
/// search.
/// </summary>
[MemoryDiagnoser]
public class AveragedSeverityBenchmarks
{
    private static readonly TruncatedDistribution Recorded = new(new LogNormalDistribution(9, 2), 10_000);

    private double[] losses = [];

    [Params(15, 150, 3000, Inputs.PaperSize)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Draw() => losses = [.. Inputs.Draw(Recorded, Count, seed: 1).Order()];

    [Benchmark(Baseline = true)]
    public SeverityFit TruncatedBurr() => new ParametricSeverity(SeverityFamily.Burr).Fit(losses, 10_000);

    [Benchmark]
    public SeverityFit Averaged() => new AveragedSeverity().Fit(losses, 10_000);
}
