using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Statistics;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.TestSupport;
using static OpRisk.Benchmarks.Capital.ThresholdStudy;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// A lone cell of 300 losses beside 30,000 of its peers'. Like peers have the same family and a weight within 0.15, and unrelated
/// ones are drawn afresh. Given the folder of public losses, each pipeline set also takes the other two as its peers.
/// </summary>
internal sealed class PeerStudy : IStudy
{
    private const int Cells = 400;
    private const int FirstSeed = 5000;
    private const int PeerLosses = 30_000;

    private static readonly string[] Pipelines = ["gas-distribution", "gas-transmission", "liquid-1986-2009"];

    public string Name => "peers";

    public string Summary =>
        "the error of a thin cell's VaR alone, with like peers and with unrelated ones [folder of public losses]";

    public void Run(string[] arguments)
    {
        PrintInvented();
        if (arguments is [var folder]) PrintPipelines(folder);
        PrintTime();
    }

    private static double[] Draw(Random random, IDistribution severity, int count)
    {
        double[] losses = new double[count];
        severity.Samples(random, losses);
        return losses;
    }

    private static void PrintInvented()
    {
        var trials = Enumerable.Range(FirstSeed, Cells).Select(Trial).ToArray();
        Console.WriteLine(
            "| Peers | Typical factor | Median over the truth | 90% interval covers | Peers' share | Breaches in 1,000 years |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach ((int kind, string name) in ((string[])["None", "Like", "Unrelated"]).Index())
        {
            Score[] scores = [.. trials.Select(trial => trial[kind])];
            double[] ratios = [.. scores.Select(score => score.Ratio)];
            Console.WriteLine(
                $"| {name} | {Factor(ratios)} | {ratios.Median():F2} "
                + $"| {scores.Count(score => score.IsCovered) / (double)Cells:0%} "
                + $"| {scores.Average(score => score.Share):0%} | {1000 * scores.Average(score => score.Breach):F1} |");
        }
    }

    private static Score[] Trial(int seed)
    {
        var random = new Random(seed);
        (int family, double weight) = (seed % 8, random.NextDouble());
        var cell = new CompoundModel(new PoissonFrequency(30), Invented.Severity(random, family, weight));
        IDistribution like = Invented.Severity(random, family, Math.Clamp(weight + (0.3 * random.NextDouble()) - 0.15, 0, 1));
        IDistribution unrelated = Invented.Severity(random, random.Next(8), random.NextDouble());
        LossEvent[] events = Invented.Events(random, [cell]);
        AnnualLoss year = new FftAggregator { Tolerance = 1e-3 }.Aggregate(cell.Frequency, cell.Severity);
        double truth = year.ValueAtRisk(0.999);
        return [With(null), With(like), With(unrelated)];

        Score With(IDistribution? peers)
        {
            PeerTail? tail = peers is null ? null : PeerTail.Fit(Draw(random, peers, PeerLosses), Invented.Threshold);
            CapitalResult result = (Model with { Defaults = Model.Defaults with { Peers = tail }, Replicates = 100 }).Run(events);
            ConfidenceInterval interval = result.CapitalInterval!.Value;

            // Far out, a year exceeds an amount when one loss exceeds what the others leave of it.
            double others = year.ValueAtRisk(0.5);
            double breach = 30 * cell.Severity.Survival(Math.Max(0, result.Forecast.ValueAtRisk(0.999) - others));
            bool isCovered = interval.Lower <= truth && truth <= interval.Upper;
            return new(result.Capital / truth, isCovered, result.Cells[0].Peers?.Share ?? 0, breach);
        }
    }

    /// <summary>The error of the loss that 1 in 750 exceed, predicted from 150 of the set's own.</summary>
    private static void PrintPipelines(string folder)
    {
        const int Samples = 200, SampleSize = 150;
        const double Rarity = 750;
        var sets = Pipelines.ToDictionary(name => name, name => File.ReadLines(Path.Combine(folder, $"{name}.csv")).Skip(1)
            .Select(line => double.Parse(line.Split(',')[^1], CultureInfo.InvariantCulture)).Order().ToArray());
        Console.WriteLine("\n| Set | Typical factor alone | With the other two as peers | Peers' share |\n|---|--:|--:|--:|");
        foreach ((string name, double[] own) in sets)
        {
            var peers = PeerTail.Fit(sets.Where(set => set.Key != name).SelectMany(set => set.Value).ToArray());
            CapitalModel model = Model with { Defaults = CellSettings.Recommended with { Peers = peers } };
            var random = new Random(1);
            double truth = own[^(int)Math.Round(own.Length / Rarity)];
            SeverityFit[] fits = [.. Enumerable.Range(0, Samples).Select(_ => model.Run(Sample()).Cells[0].Severity)];
            double Ratio(IDistribution severity) => severity.InverseSurvival(1 / Rarity) / truth;
            Console.WriteLine(
                $"| {name} | {Factor(fits.Select(fit => Ratio(fit.Averaging!.Peers!.Without)))} "
                + $"| {Factor(fits.Select(fit => Ratio(fit.Model)))} | {fits.Average(fit => fit.Averaging!.Peers!.Share):0%} |");

            IEnumerable<LossEvent> Sample() =>
                random.GetItems(own, SampleSize).Select((amount, i) => new LossEvent(new(2015 + (i % 10), 7, 1), name, amount));
        }
    }

    private static void PrintTime()
    {
        var random = new Random(1);
        double[] losses = Draw(random, Invented.Severity(random, 0, 0.5), 1_000_000);
        Console.WriteLine(
            $"\nA million losses: {Quickest(() => PeerTail.Fit(losses, Invented.Threshold)):F0} ms as peers, and "
            + $"{Quickest(() => AveragedSeverity.Recommended.Fit(losses, Invented.Threshold)):F0} ms for one averaged severity.");

        static double Quickest(Action work) => Enumerable.Range(0, 5).Min(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        });
    }

    private sealed record Score(double Ratio, bool IsCovered, double Share, double Breach);
}
