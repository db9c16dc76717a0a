using OpRisk.Copulas;
using OpRisk.Statistics;

namespace OpRisk.Benchmarks.Copulas;

internal sealed class KendallComparison : IComparison
{
    public string Name => "kendall";

    public IEnumerable<ComparisonRow> Run()
    {
        double[][] pairs = CopulaInputs.Draw(new GumbelCopula(1.5), 1_000_000, new Random(1));
        Timed Measure(int count) =>
            Timed.Measure(() => [Correlations.Kendall(pairs[0].AsSpan(0, count), pairs[1].AsSpan(0, count))]);
        Timed small = Measure(100_000), large = Measure(1_000_000);
        const string Work = "Kendall's τ-b, 1 million pairs";
        yield return new(Work, large, "15 calls on 100,000 pairs", small.Per(1.0 / 15), Target: 1, Agreement.NotComparable);
        yield return new(Work, large, "scipy `kendalltau`", Peer.Python("scipy", "copulas.py", "kendall", pairs), Target: null,
            Agreement.Absolute(1e-14));
    }
}
