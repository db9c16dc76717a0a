using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>The whole bootstrap calls on two cores and on one. The answers must have the same bits.</summary>
internal sealed class BootstrapThreadsComparison : IComparison
{
    public string Name => "bootstrap-threads";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] losses = Inputs.Losses();
        (string Work, Func<Execution, BootstrapTailIndex> Estimate)[] cases =
        [
            ("Danielsson–de Vries, the defaults", execution => new DanielssonDeVries { Execution = execution }.Estimate(losses)),
            (
                "Danielsson–de Vries, n₁ = 50,769, B = 500",
                execution => new DanielssonDeVries
                {
                    SubsampleSize = 50_769,
                    Replicates = 500,
                    Execution = execution,
                }.Estimate(losses)),
            ("Double bootstrap", execution => new DoubleBootstrap { Execution = execution }.Estimate(losses)),
        ];
        foreach ((string work, Func<Execution, BootstrapTailIndex> estimate) in cases)
        {
            Timed On(int threads) => Timed.Measure(() => Answer(estimate(new() { MaxDegreeOfParallelism = threads })));
            yield return new($"{work}, two cores", On(2), "one core", On(1), 1.7, Agreement.Absolute(0));
        }
    }

    private static double[] Answer(BootstrapTailIndex result) => [result.Gamma, result.Curve.MeanSquaredErrors[^1]];
}
