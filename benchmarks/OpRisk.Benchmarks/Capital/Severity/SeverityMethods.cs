using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Capital;

/// <summary>The models that the severity study compares, and its measures of error.</summary>
internal static class SeverityMethods
{
    /// <summary>What release 1.1 recommended, and its stored settings still run.</summary>
    public static CapitalModel Release11 { get; } = CapitalModel.Recommended with
    {
        Defaults = new() { Frequency = new TrendRule(), Severity = new AveragedSeverity() },
        ImportanceSampling = false,
    };

    /// <summary>The recommended model, and those of the earlier releases.</summary>
    public static (string Name, CapitalModel Model)[] Main { get; } =
        [("Recommended", Lean(CapitalModel.Recommended)), ("Release 1.1", Lean(Release11)), ("Release 1.0", Lean(new()))];

    /// <summary>Those, and three usual methods. Where one cannot fit, the default model's fallback stands in.</summary>
    public static (string Name, CapitalModel Model)[] Compared { get; } =
    [
        .. Main,
        ("GPD on the top 10%", With(new TopTenth())),
        ("Truncated lognormal", With(new ParametricSeverity(SeverityFamily.LogNormal))),
        ("Best AIC of five families", With(new BestAic())),
    ];

    /// <summary>exp(mean |e|), for errors e = ln(estimate/truth).</summary>
    public static double TypicalFactor(IEnumerable<double> errors) => Math.Exp(errors.Average(Math.Abs));

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    public static double Share<T>(IEnumerable<T> items, Func<T, bool> holds) =>
        items.Average(item => holds(item) ? 1.0 : 0);

    /// <summary>Each case has its own generator, so every method sees the same samples.</summary>
    public static T[] InParallel<T>(int count, int seed, Func<int, Random, T> run)
    {
        var seeds = new Random(seed);
        Random[] generators = [.. Enumerable.Range(0, count).Select(_ => new Random(seeds.Next()))];
        var results = new T[count];
        Parallel.For(0, count, index => results[index] = run(index, generators[index]));
        return results;
    }

    public static void PrintHeader(string first, params IEnumerable<string> others)
    {
        PrintRow(first, others);
        Console.WriteLine($"|---|{string.Concat(others.Select(_ => "--:|"))}");
    }

    public static void PrintRow(string first, params IEnumerable<string> others) =>
        Console.WriteLine($"| {first} | {string.Join(" | ", others)} |");

    /// <summary>
    /// Leaves out what does not bear on the sum of the cells' VaRs. The study runs its samples in parallel.
    /// </summary>
    public static CapitalModel Lean(CapitalModel model) => model with
    {
        IncludeEvidence = false,
        IncludeSensitivity = false,
        Replicates = 0,
        CopulaYears = 1000,
        Aggregator = (FftAggregator)model.Aggregator with { Tolerance = 1e-3 },
        Execution = Inputs.OneThread,
    };

    private static CapitalModel With(ISeverityEstimator severity) =>
        Lean(new() { Defaults = new() { Severity = severity } });

    private sealed class TopTenth : ISeverityEstimator
    {
        private const double LeastExceedances = 12;

        public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0)
        {
            var rule = new TopShareRule(Math.Clamp(LeastExceedances / losses.Length, 0.1, 0.99));
            return new SplicedSeverity { ThresholdRule = rule }.Fit(losses, collectionThreshold);
        }
    }

    /// <summary>
    /// Lognormal, Weibull, Burr, Gamma or GPD, each conditioned on reaching the collection threshold.
    /// </summary>
    private sealed class BestAic : ISeverityEstimator
    {
        public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0)
        {
            ISeverityEstimator[] families =
            [
                new ParametricSeverity(SeverityFamily.LogNormal),
                new ParametricSeverity(SeverityFamily.Weibull),
                new ParametricSeverity(SeverityFamily.Burr),
                new ParametricSeverity(SeverityFamily.Gamma),
                new SplicedSeverity { ThresholdRule = new FixedThreshold(collectionThreshold) },
            ];
            double[] sample = losses.ToArray();
            IEnumerable<SeverityFit?> fits = families.Select(family => TryFit(family, sample, collectionThreshold));
            return fits.OfType<SeverityFit>().MinBy(Aic) ?? throw new ArgumentException("No family fits.");

            double Aic(SeverityFit fit) => (2 * fit.Parameters.Count) - (2 * sample.Sum(fit.Model.DensityLn));
        }

        private static SeverityFit? TryFit(ISeverityEstimator family, double[] losses, double collectionThreshold)
        {
            try
            {
                SeverityFit fit = family.Fit(losses, collectionThreshold);

                // Losses on the threshold make an atom, which has no density to compare.
                return fit.Model is SplicedDistribution ? null : fit;
            }
            catch (ArgumentException)
            {
                return null;
            }
        }
    }
}
