using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Distributions;

/// <summary>
/// One stable density, averaged over points in the body of the law, where the peers are accurate and we take no short cut.
/// </summary>
internal sealed class StableDensityComparison : IComparison
{
    public string Name => "stable-density";

    public IEnumerable<ComparisonRow> Run()
    {
        foreach (StableDistribution law in new StableDistribution[] { new(0.84, 1), new(1.5, 0) })
        {
            double[] x = [.. Enumerable.Range(0, 100).Select(i => law.InverseCumulativeDistribution((i + 0.5) / 100))];
            double[] parameters = [law.Alpha, law.Beta, law.Scale, law.Location];
            Timed ours = Timed.Measure(() => Array.ConvertAll(x, law.Density)).Per(x.Length);
            string work = $"Stable density at one point, α {law.Alpha}, β {law.Beta}";
            yield return new(work, ours, "R stabledist", Peer.R("stabledist", "stable.R", "density", parameters, x)?.Per(x.Length),
                30, Agreement.Relative(1e-6));
            yield return new(work, ours, "scipy", Peer.Python("scipy", "stable.py", "density", parameters, x)?.Per(x.Length), 30,
                Agreement.Relative(1e-6));
        }
    }
}

/// <summary>The batch log density, quantiles and bulk draws of the law that Furtado and Alvarenga fitted.</summary>
internal sealed class StableBulkComparison : IComparison
{
    private static readonly StableDistribution Law = new(0.838855, 1, 532.3561, 628.306);
    private static readonly double[] Parameters = [Law.Alpha, Law.Beta, Law.Scale, Law.Location];

    public string Name => "stable-bulk";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] x = Inputs.Draw(Law, Inputs.PaperSize, seed: 1), logs = new double[x.Length];
        Timed batch = Timed.Measure(() =>
        {
            Law.DensityLn(x, logs);
            return logs;
        });
        Timed singly = Timed.Measure(() => Array.ConvertAll(x, Law.DensityLn));
        yield return new(
            $"Stable log density, {x.Length:N0} points", batch, "our single calls", singly, null, Agreement.Absolute(1e-10));

        double[] levels = [0.1, 0.5, 0.9, 0.99];
        yield return new(
            "Stable quantile",
            Timed.Measure(() => Array.ConvertAll(levels, Law.InverseCumulativeDistribution)).Per(levels.Length),
                "R stabledist",
            Peer.R("stabledist", "stable.R", "quantile", Parameters, levels)?.Per(levels.Length), null, Agreement.Relative(1e-2));

        // Each side answers with the quartiles of its first 20,000 draws, so they agree only to sampling error.
        double[] draws = new double[1_000_000];
        Timed sampling = Timed.Measure(() =>
        {
            Law.Samples(new Random(1), draws);
            double[] first = draws[..20_000];
            Array.Sort(first);
            return [first[5000], first[10_000], first[15_000]];
        });
        const string Work = "A million stable draws";
        yield return new(Work, sampling, "R stabledist", Peer.R("stabledist", "stable.R", "quartiles", Parameters, [draws.Length]),
            null, Agreement.Relative(0.1));
        yield return new(Work, sampling, "scipy", Peer.Python("scipy", "stable.py", "quartiles", Parameters, [draws.Length]), null,
            Agreement.Relative(0.1));
    }
}
