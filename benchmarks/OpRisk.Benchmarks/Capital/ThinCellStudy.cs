using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// Cells of a few losses in ten years, recorded from 10,000 up, beside five cells of 100 lognormal(9, 2) losses.
/// </summary>
internal sealed class ThinCellStudy : IStudy
{
    private const double Threshold = 10_000;
    private const int Samples = 400;
    private static readonly int[] Sizes = [1, 3, 10, 30, 100, 125, 500];

    public string Name => "thin-cells";

    public string Summary => "estimated over true VaR in sparse cells: the median, and the 5% and 95% points";

    public void Run(string[] arguments)
    {
        (string Name, IDistribution Law)[] truths =
        [
            ("Lognormal(9, 2)", new LogNormalDistribution(9, 2)),
            ("Lognormal(11, 1.3)", new LogNormalDistribution(11, 1.3)),
            ("GPD(20,000, 0.8)", new GpdDistribution(0, 20_000, 0.8)),
        ];
        Console.WriteLine($"| Losses | {string.Join(" | ", truths.Select(truth => truth.Name))} |\n|--:|--:|--:|--:|");
        foreach (int size in Sizes)
            Console.WriteLine($"| {size} | {string.Join(" | ", truths.Select(truth => Ratios(truth.Law, size)))} |");
    }

    private static string Ratios(IDistribution law, int size)
    {
        var recorded = new TruncatedDistribution(law, Threshold);
        var random = new Random(size);
        var others = new TruncatedDistribution(new LogNormalDistribution(9, 2), Threshold);
        var model = new CapitalModel
        {
            Defaults = new() { CollectionThreshold = Threshold },
            Copula = new OpRisk.Copulas.MultivariateIndependenceCopula(6),
            CopulaYears = 1000,
            Aggregator = new FftAggregator { Tolerance = 1e-3 },
            Window = ObservationWindow.CalendarYears(2015, 2024),
            Replicates = 0,
            IncludeEvidence = false,
            IncludeSensitivity = false,
        };
        double truth = new FftAggregator().Aggregate(new PoissonFrequency(size / 10.0), recorded).ValueAtRisk(0.999);
        double[] ratios =
            [.. Enumerable.Range(0, Samples).Select(_ => model.Run(Bank()).Cell("Thin").ValueAtRisk / truth).Order()];
        return $"{ratios[Samples / 2]:0.0#} ({ratios[Samples / 20]:0.0#} to {ratios[^(Samples / 20)]:#,0.#})";

        IEnumerable<LossEvent> Bank() =>
            Enumerable.Range(0, 5).SelectMany(i => Draw($"Other {i}", others, 100)).Concat(Draw("Thin", recorded, size));

        IEnumerable<LossEvent> Draw(string cell, IDistribution severity, int count) => Enumerable.Range(0, count)
            .Select(_ => new LossEvent(new DateOnly(2015, 1, 1).AddDays(random.Next(3653)), cell, severity.Sample(random)));
    }
}
