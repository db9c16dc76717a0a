using BenchmarkDotNet.Attributes;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>The allocations show that a simulation's memory follows its years and not its events.</summary>
[MemoryDiagnoser]
public class AnnualLossBenchmarks
{
    private readonly LogNormalDistribution severity = new(0, 2);

    [Params(10, 100, 1000)]
    public double Rate { get; set; }

    [Benchmark(Baseline = true)]
    public double Fft() => new FftAggregator().Aggregate(new PoissonFrequency(Rate), severity).ValueAtRisk(0.999);

    [Benchmark]
    public double MonteCarlo100000Years() =>
        new MonteCarloAggregator { Years = 100_000, Execution = Inputs.OneThread }
            .Aggregate(new PoissonFrequency(Rate), severity).ValueAtRisk(0.999);
}
