using BenchmarkDotNet.Attributes;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Distributions;

[MemoryDiagnoser]
public class StableBenchmarks
{
    private readonly StableDistribution law = new(0.84, 1, 532, 628);
    private readonly Random random = new(1);
    private readonly double[] losses = Inputs.Losses();
    private readonly double[] results = new double[Inputs.PaperSize];

    [Benchmark]
    public double Density() => law.Density(2000);

    [Benchmark]
    public void BatchLogDensity() => law.DensityLn(losses, results);

    [Benchmark]
    public void Draws() => law.Samples(random, results);
}
