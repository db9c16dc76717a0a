using BenchmarkDotNet.Attributes;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>The fits that a capital bootstrap repeats, on cells from small to very large.</summary>
[MemoryDiagnoser]
public class TailFitBenchmarks
{
    private double[] losses = [];

    [Params(250, 5000, 500_000)]
    public int Losses { get; set; }

    [GlobalSetup]
    public void Draw() => losses = Inputs.Draw(new GpdDistribution(0, 1, 0.5), Losses, seed: 1);

    /// <summary>The threshold is the law's 90% quantile.</summary>
    [Benchmark]
    public GpdFit TopTenth() => new GpdMaximumLikelihood(4.32).Fit(losses);

    [Benchmark]
    public ThresholdChoice AutomaticThreshold() => new StabilityRule().Choose(losses);
}
