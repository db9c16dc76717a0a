using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>
/// The whole bootstrap call beside resample-and-sort. Their random numbers differ, so γ agrees only to the noise in k.
/// </summary>
internal sealed class BootstrapComparison : IComparison
{
    public string Name => "bootstrap";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] losses = Inputs.Losses();
        foreach ((string settings, int size, int replicates, double target) in
            new[] { ("the defaults", 3059, 1000, 70.0), ("n₁ = 50,769, B = 500", 50_769, 500, 130) })
        {
            var estimator = new DanielssonDeVries { SubsampleSize = size, Replicates = replicates, Execution = Inputs.OneThread };
            yield return new(
                $"Danielsson–de Vries, 169,219 losses, {settings}",
                Timed.Measure(() => [estimator.Estimate(losses).Gamma]),
                "resample and sort in C#",
                Timed.Measure(() => [ResampleAndSort.Gamma(losses, size, replicates)]),
                target,
                Agreement.Relative(0.05));
        }
    }
}
