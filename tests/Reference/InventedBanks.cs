using MathNet.Numerics;
using OpRisk.Capital;
using OpRisk.Distributions;
using Poisson = MathNet.Numerics.Distributions.Poisson;

namespace OpRisk.TestSupport;

/// <summary>
/// Banks whose distributions are drawn at random, so that there is no fixed list to tune to. Losses are recorded from 10,000, in
/// the ten years 2015 to 2024.
/// </summary>
internal static class Invented
{
    public const double Threshold = 1e4;
    public static readonly string[] Families =
        ["lognormal", "Pareto", "Burr", "Weibull", "mixture", "tapered", "log-gamma", "spliced"];

    private static readonly double[] Hazards =
    [
        0,
        .. Enumerable.Range(0, 20).Select(i => 1e-3 * Math.Pow(200, i / 20.0)),
        .. Enumerable.Range(2, 299).Select(i => i / 10.0),
    ];

    // Weight, from 0 to 1, places the tail in its family's range.
    public static PiecewiseParetoDistribution Severity(Random random, int family, double weight)
    {
        double Of(double light, double heavy) => light + (heavy - light) * weight;
        double a = random.NextDouble(), b = random.NextDouble();
        Func<double, double> small = LogNormal(9 + a, 1 + .4 * b);
        Func<double, double> large = LogNormal(11 + 2 * b, Of(1.4, 2.4));
        Func<double, double> body = LogNormal(10, 1.2 + .5 * a);
        return Tabulate(family switch
        {
            0 => LogNormal(7 + 4 * a, Of(1.3, 2.9)),
            1 => Gpd(4e3 + 4e4 * a, Of(.35, 1.1)),
            2 => x => Math.Pow(1 + Math.Pow(x / (2e4 + 2e5 * a), .45 + .5 * b), -1 / (Of(.35, 1) * (.45 + .5 * b))),
            3 => x => Math.Exp(-Math.Pow(x / (1e3 + 1e4 * a), Of(.5, .2))),
            4 => x => (.97 - .12 * a) * small(x) + (.03 + .12 * a) * large(x),
            5 => x => Math.Pow(x, -1 / Of(.7, 1.4)) * Math.Exp(-x / Math.Pow(10, 7.5 + 2 * a)),
            6 => x => SpecialFunctions.GammaUpperRegularized((8.5 + 2 * a) * Of(4.5, 2.2), Of(4.5, 2.2) * Math.Log(x)),
            _ => x => x < 2e5 ? body(x) : body(2e5) * Gpd(1e5 + 2e5 * b, Of(.4, 1))(x - 2e5),
        });
    }

    // A bank has a weight of its own, and its cells scatter about it. For an index of 0 to 7 they share that family; for 8
    // to 15 they do not.
    public static CompoundModel[] Bank(Random random, int index, int cells, double events)
    {
        double weight = random.NextDouble(), shares = Enumerable.Range(1, cells).Sum(c => Math.Pow(c, -1.3));
        return [.. Enumerable.Range(1, cells).Select(c => new CompoundModel(
            new PoissonFrequency(Math.Max(.3, events / 10 * Math.Pow(c, -1.3) / shares)),
            Severity(random, index < 8 ? index : random.Next(8), Math.Clamp(weight + .5 * random.NextDouble() - .25, 0, 1))))];
    }

    // One thin cell of large losses carries the capital, beside many busy cells of small ones with light tails.
    public static CompoundModel[] LopsidedBank(Random random)
    {
        PiecewiseParetoDistribution heavy = Severity(random, random.Next(8), .4 + .6 * random.NextDouble());
        var large = new PiecewiseParetoDistribution([.. heavy.Amounts.Select(x => 100 * x)], Hazards);
        return
        [
            new(new PoissonFrequency(1.5 + 3 * random.NextDouble()), large),
            .. Enumerable.Range(0, 15).Select(_ =>
                new CompoundModel(new PoissonFrequency(10), Tabulate(LogNormal(9.5, .6 + .6 * random.NextDouble())))),
        ];
    }

    public static LossEvent[] Events(Random random, CompoundModel[] bank) =>
    [
        .. bank.SelectMany((cell, c) => Enumerable.Range(0, Math.Max(1, Poisson.Sample(random, 10 * cell.Frequency.Mean)))
            .Select(_ => new LossEvent(
                new DateOnly(2024, 12, 31).AddDays(-random.Next(3653)),
                "C" + c,
                cell.Severity.InverseSurvival(1 - random.NextDouble())))),
    ];

    private static Func<double, double> LogNormal(double mu, double sigma) =>
        x => SpecialFunctions.Erfc((Math.Log(x) - mu) / sigma / Math.Sqrt(2)) / 2;

    private static Func<double, double> Gpd(double scale, double shape) => x => Math.Pow(1 + shape * x / scale, -1 / shape);

    private static PiecewiseParetoDistribution Tabulate(Func<double, double> survival)
    {
        double recorded = survival(Threshold), previous = Threshold;
        return new([.. Hazards.Select(hazard =>
        {
            double low = Math.Log(previous), high = 80;
            for (int i = 0; i < 45; i++)
            {
                double middle = (low + high) / 2;
                (low, high) = survival(Math.Exp(middle)) > recorded * Math.Exp(-hazard) ? (middle, high) : (low, middle);
            }
            return previous = hazard == 0 ? Threshold : Math.Max(previous, Math.Exp(low));
        })], Hazards);
    }
}
