using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>The double bootstrap beside numpy. Their random numbers differ, so γ agrees only to the noise in k.</summary>
internal sealed class DoubleBootstrapComparison : IComparison
{
    public string Name => "double-bootstrap";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] losses = Inputs.Losses();
        var estimator = new DoubleBootstrap { Execution = Inputs.OneThread };
        yield return new(
            "Double bootstrap, 169,219 losses",
            Timed.Measure(() => [estimator.Estimate(losses).Gamma]),
            "vectorised numpy",
            Peer.Python("numpy", "extremes.py", "double-bootstrap", losses),
            40,
            Agreement.Relative(0.05));
    }
}
