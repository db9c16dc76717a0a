using System.Text.Json.Nodes;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>The true distribution of a recorded loss, and how the losses are recorded.</summary>
/// <param name="Name">For the tables.</param>
/// <param name="Recorded">The distribution, tabulated finely.</param>
/// <param name="Threshold">The collection threshold that the model is told; 0 for none.</param>
/// <param name="Digits">The significant digits to which amounts are rounded; 0 for no rounding.</param>
internal sealed record KnownSeverity(
    string Name, PiecewiseParetoDistribution Recorded, double Threshold, int Digits = 0)
{
    private static readonly JsonNode Suite =
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "data", "severity-suite.json")))!;

    private static readonly double[] Hazards = Numbers(Suite["hazard"]!);

    /// <summary>Twelve distributions of the kinds that are fitted to operational losses.</summary>
    public static KnownSeverity[] Standard { get; } =
    [
        .. Suite["laws"]!.AsArray().Select(entry => new KnownSeverity(
            (string)entry!["name"]!,
            new(Array.ConvertAll(Numbers(entry["logLoss"]!), Math.Exp), Hazards),
            (double)entry["threshold"]!)),
    ];

    /// <summary>
    /// Twelve others, with awkward shapes. The method's constants were chosen on these and the standard ones.
    /// </summary>
    public static KnownSeverity[] Awkward { get; } =
    [
        Of("Pareto 0.3", new GpdDistribution(100, 30, 0.3), 100),
        Of("Pareto 0.75, no threshold given", new GpdDistribution(1, 0.75, 0.75), 0),
        Of("Pareto 1.2", new GpdDistribution(5000, 6000, 1.2), 5000),
        Tapered("Pareto 0.9, tapered at 3,000 times", 0.9, 3000),
        Of("Frechet 0.5", new GevDistribution(2e4, 1e4, 0.5), 0),
        Of("lognormal(0, 1), no threshold", new LogNormalDistribution(0, 1), 0),
        Of("lognormal(8, 2.3), one digit", new LogNormalDistribution(8, 2.3), 1000) with { Digits = 1 },
        Of("Weibull 0.5", new WeibullDistribution(0.5, 2e4), 2000),
        Of("bounded GPD -0.3", new GpdDistribution(50, 400, -0.3), 50),
        Of("log-logistic 0.8", new BurrDistribution(1.25, 1, 3e3), 500),
        Mixture("5% Pareto 0.7", new LogNormalDistribution(9, 1), new GpdDistribution(0, 1e5, 0.7), 0.05, 2000),
        Of("lognormal(4, 3.2)", new LogNormalDistribution(4, 3.2), 10_000),
    ];

    /// <summary>Twelve more, which played no part in the choice of constants.</summary>
    public static KnownSeverity[] HeldOut { get; } =
    [
        Of("Pareto 0.5", new GpdDistribution(2e4, 1e4, 0.5), 2e4),
        Of("Pareto 1.0, two digits", new GpdDistribution(1000, 1000, 1), 1000) with { Digits = 2 },
        Of("GPD 0.4, wide body", new GpdDistribution(0, 5e4, 0.4), 1000),
        Tapered("Pareto 0.7, tapered at 200 times", 0.7, 200),
        Of("Frechet 0.85", new GevDistribution(1, 0.85, 0.85), 0),
        Of("lognormal(7, 1.8), no threshold", new LogNormalDistribution(7, 1.8), 0),
        Of("Weibull 0.22", new WeibullDistribution(0.22, 100), 5000),
        Of("exponential", new GammaDistribution(1, 700), 0),
        Of("lognormal up to 1e8", new TruncatedDistribution(new LogNormalDistribution(10, 2), 0, 1e8), 1e4),
        Of("Burr 0.95", new BurrDistribution(2.1, 0.5, 1e4), 3000),
        Mixture("two lognormals", new LogNormalDistribution(7, 1.2), new LogNormalDistribution(10, 1.9), 0.15, 500),
        Of("lognormal(12, 2.2), two digits", new LogNormalDistribution(12, 2.2), 2e4) with { Digits = 2 },
    ];

    public double[] Sample(Random random, int count)
    {
        double[] losses = new double[count];
        Recorded.Samples(random, losses);
        return Digits == 0 ? losses : Array.ConvertAll(losses, Round);
    }

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(number => (double)number!)];

    private static KnownSeverity Of(string name, IDistribution all, double threshold) => Tabulate(
        name, threshold, hazard => all.InverseSurvival(all.Survival(threshold) * Math.Exp(-Math.Max(hazard, 1e-6))));

    /// <summary>P(X &gt; x) = x^(−1/shape)·exp((1 − x)/corner), from 1 up.</summary>
    private static KnownSeverity Tapered(string name, double shape, double corner) =>
        FromHazard(name, 1, x => (Math.Log(x) / shape) + ((x - 1) / corner));

    private static KnownSeverity Mixture(
        string name, LogNormalDistribution common, IDistribution rare, double share, double threshold)
    {
        return FromHazard(name, threshold, x => Math.Log(Survival(threshold) / Survival(x)));

        double Survival(double x) => double.Lerp(common.Survival(x), rare.Survival(x), share);
    }

    private static KnownSeverity FromHazard(string name, double threshold, Func<double, double> hazardAt) =>
        Tabulate(name, threshold, hazard =>
        {
            (double low, double high) = (threshold, threshold * 1e20);
            while (high > low * (1 + 1e-12))
            {
                double middle = Math.Sqrt(low * high);
                (low, high) = hazardAt(middle) < hazard ? (middle, high) : (low, middle);
            }

            return low;
        });

    private static KnownSeverity Tabulate(string name, double threshold, Func<double, double> amountAt) =>
        new(name, new([.. Hazards.Select(amountAt)], Hazards), threshold);

    private double Round(double amount)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(amount)) + 1 - Digits);
        return Math.Round(amount / unit) * unit;
    }
}
