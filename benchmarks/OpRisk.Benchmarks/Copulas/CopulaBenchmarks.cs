using BenchmarkDotNet.Attributes;
using OpRisk.Copulas;

namespace OpRisk.Benchmarks.Copulas;

[MemoryDiagnoser]
public class CopulaBenchmarks
{
    private readonly double[] x = CopulaInputs.LossAlae("loss");
    private readonly double[] y = CopulaInputs.LossAlae("alae");
    private readonly double[][] cells = CopulaInputs.SparseCells();
    private readonly MultivariateStudentTCopula student = new(CopulaInputs.Equicorrelation(56, 0.5), 4.3);
    private readonly double[] block = new double[256 * 56];
    private readonly Random random = new();

    [Benchmark]
    public double Canonical() => new CanonicalMaximumLikelihood().Fit(CopulaFamily.Galambos, x, y).LogLikelihood;

    [Benchmark]
    public double Full() => new FullMaximumLikelihood().Fit(CopulaFamily.Galambos, x, y).LogLikelihood;

    [Benchmark]
    public double Rank56Cells() => new MultivariateCopulaFitter { Execution = Inputs.OneThread }.Rank(cells)[0].Aic;

    [Benchmark(OperationsPerInvoke = 256 * 56)]
    public void StudentCoordinate() => student.Samples(random, block);
}
