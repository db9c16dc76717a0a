using BenchmarkDotNet.Attributes;
using OpRisk.CharacteristicFunctions;

namespace OpRisk.Benchmarks.CharacteristicFunctions;

/// <summary>The ECF at 300 points on one thread, with allocations.</summary>
[MemoryDiagnoser]
public class EcfBenchmarks
{
    private double[] losses = [];

    [Params(100, 2000, Inputs.PaperSize)]
    public int SampleSize { get; set; }

    [GlobalSetup]
    public void Draw() => losses = Inputs.Losses(SampleSize);

    [Benchmark(Baseline = true)]
    public double[] ScalarLoop() => EcfWork.ScalarLoop(losses);

    [Benchmark]
    public Ecf Compute() => Ecf.Compute(losses, EcfWork.Grid, Inputs.OneThread);

    [Benchmark]
    public Ecf ComputeOnNewGrid() => Ecf.Compute(losses, new EcfGrid(EcfWork.Step, EcfWork.Count), Inputs.OneThread);
}
