using System.Globalization;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>Ten years of known banks with independent cells, recorded from 10,000 up, and fitted again and again.</summary>
internal sealed class CapitalCoverageStudy : IStudy
{
    private const double Threshold = 10_000;
    private static readonly ObservationWindow Window = ObservationWindow.CalendarYears(2015, 2024);

    private static readonly KnownCell[] RightFamilies =
    [
        new("A: GPD(20,000, 0.6), default fit", 80, new GpdDistribution(0, 20_000, 0.6), new SplicedSeverity()),
        new(
            "B: lognormal(9, 2), lognormal fit",
            200,
            new LogNormalDistribution(9, 2),
            new ParametricSeverity(SeverityFamily.LogNormal)),
        new("C: lognormal(10, 1.8), sparse fallback", 8, new LogNormalDistribution(10, 1.8), new SplicedSeverity()),
    ];

    private static readonly KnownCell WrongFamily =
        new("D: lognormal(9, 2), default fit", 200, new LogNormalDistribution(9, 2), new SplicedSeverity());
    private static readonly KnownCell Pooled =
        new("E: lognormal(10, 1.8), pooled spread", 2, new LogNormalDistribution(10, 1.8), new SplicedSeverity());

    public string Name => "capital-coverage";

    public string Summary => "bias of VaR and coverage of its 90% interval, above a collection threshold [samples, default 500]";

    public void Run(string[] arguments)
    {
        int samples = arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 500;
        Console.WriteLine(
            "| Figure | Losses | Samples | Median error | Covered | Truth above | Truth below | Upper / lower end |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        Study("A, B, C", RightFamilies, samples, shownCells: ..3);
        Study("A to E", [.. RightFamilies, WrongFamily, Pooled], samples, shownCells: 3..);
        var copies =
            from copy in Enumerable.Range(1, 6)
            from cell in RightFamilies
            select cell with { Name = $"{copy}{cell.Name}" };
        Study("6 each of A, B, C", [.. copies], samples / 4, ..0);
    }

    private static void Study(string title, KnownCell[] cells, int samples, Range shownCells)
    {
        CompoundModel[] recorded =
        [
            .. cells.Select(cell => new CompoundModel(
                new PoissonFrequency(cell.Rate * cell.Law.Survival(Threshold)), new TruncatedDistribution(cell.Law, Threshold))),
        ];
        double[] alone = [.. recorded.Select(cell => new FftAggregator().AggregateIndependent([cell]).ValueAtRisk(0.999))];
        double together = new FftAggregator().AggregateIndependent(recorded).ValueAtRisk(0.999);
        double[] truths = [.. alone, alone.Sum(), together, together];
        string[] names = [.. cells.Select(cell => cell.Name), $"{title}: sum", $"{title}: independent", $"{title}: copula"];

        var model = new CapitalModel
        {
            Window = Window,
            Cells = cells.ToDictionary(
                cell => cell.Name, cell => new CellSettings { Severity = cell.Fit, CollectionThreshold = Threshold }),
            IncludeEvidence = false,
            IncludeSensitivity = false,
            CopulaYears = 100_000,
        };
        (double Estimate, ConfidenceInterval Interval)[][] runs =
            [.. Enumerable.Range(1, samples).Select(seed => Figures((model with { Seed = seed }).Run(Sample(cells, seed))))];

        int[] rows = [.. Enumerable.Range(0, names.Length)];
        foreach (int i in rows[..cells.Length][shownCells].Concat(rows[cells.Length..]))
        {
            (double Estimate, ConfidenceInterval Interval)[] column = [.. runs.Select(run => run[i])];
            double truth = truths[i], above = column.Count(run => run.Interval.Upper < truth),
                below = column.Count(run => run.Interval.Lower > truth);
            double losses =
                Window.Years * (i < recorded.Length ? recorded[i].Frequency.Mean : recorded.Sum(cell => cell.Frequency.Mean));
            Console.WriteLine(
                $"| {names[i]} | {losses:N0} | {samples} | {(Median(column.Select(run => run.Estimate)) / truth) - 1:+0%;-0%} "
                + $"| {1 - ((above + below) / samples):0.0%} | {above / samples:0.0%} | {below / samples:0.0%} | "
                + $"{Median(column.Select(run => run.Interval.Upper / run.Interval.Lower)):F1} |");
        }
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static (double, ConfidenceInterval)[] Figures(CapitalResult result) =>
    [
        .. result.Cells.Select(cell => (cell.ValueAtRisk, cell.ValueAtRiskInterval!.Value)),
        .. Enum.GetValues<TotalBasis>().Select(result.Totals.On).Select(
            total => (total.ValueAtRisk, total.ValueAtRiskInterval!.Value)),
    ];

    private static IEnumerable<LossEvent> Sample(KnownCell[] cells, int seed)
    {
        var random = new Random(seed);
        int days = Window.End.DayNumber - Window.Start.DayNumber + 1;
        return
            from cell in cells
            from index in Enumerable.Range(0, (int)new PoissonFrequency(cell.Rate * Window.Years).Sample(random))
            let amount = cell.Law.Sample(random)
            where amount >= Threshold
            select new LossEvent(Window.Start.AddDays(random.Next(days)), cell.Name, amount);
    }

    private sealed record KnownCell(string Name, double Rate, IDistribution Law, ISeverityEstimator Fit);
}
