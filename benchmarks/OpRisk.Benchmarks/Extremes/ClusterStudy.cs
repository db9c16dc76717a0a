using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>How often the 95% intervals of clustered series, return levels and regressions cover the truth.</summary>
internal sealed class ClusterStudy : IStudy
{
    private const int Samples = 400;

    public string Name => "clusters";

    public string Summary => "coverage on max-autoregressive series, and of return levels at covariates";

    public void Run(string[] arguments)
    {
        Console.WriteLine(
            "| Index | Shape, all exceedances | Shape, peaks | 100-year level | Index, intervals | Index, runs of 1 |");
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|");
        foreach (double index in new[] { 0.2, 0.5, 1 }) Row($"{index}", random => Clustered(random, index));

        Console.WriteLine("\n| Shape, maxima | Converged | Slope | 100-block level | The test keeps a true null |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach ((double shape, int count) in new[] { (-0.2, 60), (0.3, 60), (0.8, 132) })
            Row($"{shape}, {count}", random => Trending(random, shape, count));
    }

    private static void Row(string name, Func<Random, bool[]> trial)
    {
        var random = new Random(1);
        bool[][] hits = [.. Enumerable.Range(0, Samples).Select(_ => trial(random))];
        IEnumerable<string> shares = hits[0].Select((_, i) => $"{100.0 * hits.Count(each => each[i]) / Samples:F1}%");
        Console.WriteLine($"| {name} | {string.Join(" | ", shares)} |");
    }

    /// <summary>40 years of 250 days of a unit Fréchet series, whose shape is 1, above its 97.5% quantile.</summary>
    private static bool[] Clustered(Random random, double index)
    {
        double[] series = new double[10_000];
        double last = -1 / Math.Log(random.NextDouble()), threshold = -1 / Math.Log(0.975);
        for (int t = 0; t < series.Length; t++)
            series[t] = last = Math.Max((1 - index) * last, -index / Math.Log(random.NextDouble()));
        var intervals = ExtremalIndex.ByIntervals(series, threshold);
        GpdFit peaks = intervals.Clusters.FitPeaks();
        return
        [
            Covers(new GpdMaximumLikelihood(threshold).Fit(series).ShapeInterval(), 1),
            Covers(peaks.ShapeInterval(), 1),
            Covers(peaks.ReturnLevelInYearsInterval(100, observedYears: 40), 100 * 250 * index),
            Covers(intervals.Interval(), index),
            Covers(ExtremalIndex.ByRuns(series, threshold, runLength: 1).Interval(), index),
        ];
    }

    private static bool[] Trending(Random random, double shape, int count)
    {
        Covariate[] time = [new("time", [.. Enumerable.Range(1, count).Select(i => (double)i / count)])];
        double[] maxima = [.. time[0].Values.Select(t => new GevDistribution(3 * t, 1, shape).Sample(random))];
        GevRegressionFit fit = new GevRegression { Location = time }.Fit(maxima);
        return
        [
            fit.Converged,
            Covers(fit.Parameter("Location.time").Interval(), 3),
            Covers(fit.ReturnLevelInterval(100, [("time", 1)]), new GevDistribution(3, 1, shape).ReturnLevel(100)),
            !(new GevRegression { Location = time, Scale = time }.Fit(maxima).Test(fit)?.PValue < 0.05),
        ];
    }

    private static bool Covers(ConfidenceInterval? interval, double truth) => interval?.Contains(truth) == true;
}
