using OpRisk.Copulas;

namespace OpRisk.Benchmarks.Copulas;

internal sealed class CopulaFitComparison : IComparison
{
    public string Name => "copula-fits";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] x = CopulaInputs.LossAlae("loss"), y = CopulaInputs.LossAlae("alae");
        foreach ((int index, CopulaFamily family) in CopulaInputs.ExtremeValueFamilies.Index())
        {
            yield return new(
                $"Full ML, {family} with GEV margins, loss-ALAE",
                Timed.Measure(() => [new FullMaximumLikelihood().Fit(family, x, y).LogLikelihood]),
                "evd `fbvevd`",
                Peer.R("evd", "copulas.R", "full", x, y, [index + 1]),
                Target: 10,
                Agreement.AtLeast(0));
        }

        yield return new(
            "Censored threshold likelihood, Gumbel, loss-ALAE",
            Timed.Measure(() => [new ThresholdMaximumLikelihood(1, 0.25).Fit(CopulaFamily.Gumbel, x, y).LogLikelihood]),
            "evd `fbvpot`",
            Peer.R("evd", "copulas.R", "threshold", x, y, [1], [1, 0.25]),
            Target: null,
            Agreement.AtLeast(1e-9));
        yield return new(
            "CFG Pickands function at 101 points, loss-ALAE",
            Timed.Measure(() => [.. new PickandsEstimator { Replicates = 0 }.Estimate(x, y)
                .Points.Where((_, k) => k % 10 == 0 && k % 100 != 0).Select(p => p.RawValue)]),
            "evd `abvnonpar`",
            Peer.R("evd", "copulas.R", "pickands", x, y),
            Target: null,
            Agreement.Absolute(1e-12));
    }
}
