using BenchmarkDotNet.Attributes;
using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>The whole Danielsson-de Vries call on one thread, at the default subsample size and at a large one.</summary>
[MemoryDiagnoser]
public class BootstrapBenchmarks
{
    private readonly double[] losses = Inputs.Losses();

    [Params(3059, 50_769)]
    public int SubsampleSize { get; set; }

    private int Replicates => SubsampleSize == 3059 ? 1000 : 500;

    [Benchmark(Baseline = true)]
    public double Sorting() => ResampleAndSort.Gamma(losses, SubsampleSize, Replicates);

    [Benchmark]
    public double SortFree() =>
        new DanielssonDeVries
        {
            SubsampleSize = SubsampleSize,
            Replicates = Replicates,
            Execution = Inputs.OneThread,
        }.Estimate(losses).Gamma;
}
