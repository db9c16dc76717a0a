using System.Globalization;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>Ten years of a known bank, recorded from 10,000 up, fitted again and again.</summary>
internal sealed class CapitalCoverageStudy : IStudy
{
    private const double Threshold = 10_000;
    private static readonly ObservationWindow Window = ObservationWindow.CalendarYears(2015, 2024);

    private static readonly (string Name, double Rate, IDistribution Law, ISeverityEstimator Fit)[] Cells =
    [
        ("A: GPD(20,000, 0.6); default fit", 80, new GpdDistribution(0, 20_000, 0.6), new SplicedSeverity()),
        ("B: lognormal(9, 2); default fit", 200, new LogNormalDistribution(9, 2), new SplicedSeverity()),
        ("C: lognormal(9, 2); lognormal fit", 200, new LogNormalDistribution(9, 2), new ParametricSeverity(SeverityFamily.LogNormal)),
        ("D: lognormal(10, 1.8); sparse fallback", 8, new LogNormalDistribution(10, 1.8), new SplicedSeverity()),
    ];

    public string Name => "capital-coverage";

    public string Summary => "bias of VaR and coverage of its 90% interval, above a collection threshold [banks, default 1000] [first seed]";

    public void Run(string[] arguments)
    {
        int banks = arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 1000;
        int firstSeed = arguments.Length > 1 ? int.Parse(arguments[1], CultureInfo.InvariantCulture) : 1;
        CompoundModel[] recorded =
            [.. Cells.Select(cell => new CompoundModel(new PoissonFrequency(cell.Rate * cell.Law.Survival(Threshold)), new TruncatedDistribution(cell.Law, Threshold)))];
        double[] alone = [.. recorded.Select(cell => new FftAggregator().AggregateIndependent([cell]).ValueAtRisk(0.999))];
        double together = new FftAggregator().AggregateIndependent(recorded).ValueAtRisk(0.999);
        double[] truths = [.. alone, alone.Sum(), together, together];
        string[] names = [.. Cells.Select(cell => cell.Name), "Sum of the cells", "Independent total", "Copula total (the truth is independence)"];

        var model = new CapitalModel
        {
            Window = Window,
            Cells = Cells.ToDictionary(cell => cell.Name, cell => new CellSettings { Severity = cell.Fit, CollectionThreshold = Threshold }),
            IncludeEvidence = false,
            IncludeSensitivity = false,
            CopulaYears = 100_000,
        };
        (double Estimate, ConfidenceInterval Interval)[][] runs = [.. Enumerable.Range(firstSeed, banks).Select(seed => Figures((model with { Seed = seed }).Run(Bank(seed))))];

        Console.WriteLine($"{banks:N0} banks; each coverage has a standard error of {100 * Math.Sqrt(0.09 / banks):F1} points.\n");
        Console.WriteLine("| Figure | Losses recorded | Median error | Mean error | Covered | Truth above | Truth below | Median upper / lower |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        for (int i = 0; i < names.Length; i++)
        {
            (double Estimate, ConfidenceInterval Interval)[] column = [.. runs.Select(run => run[i])];
            double truth = truths[i], above = column.Count(run => run.Interval.Upper < truth), below = column.Count(run => run.Interval.Lower > truth);
            double losses = Window.Years * (i < recorded.Length ? recorded[i].Frequency.Mean : recorded.Sum(cell => cell.Frequency.Mean));
            Console.WriteLine(
                $"| {names[i]} | {losses:N0} | {(Median(column.Select(run => run.Estimate)) / truth) - 1:+0%;-0%} | {(column.Average(run => run.Estimate) / truth) - 1:+0%;-0%} "
                + $"| {1 - ((above + below) / banks):0.0%} | {above / banks:0.0%} | {below / banks:0.0%} | {Median(column.Select(run => run.Interval.Upper / run.Interval.Lower)):F1} |");
        }
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static (double, ConfidenceInterval)[] Figures(CapitalResult result) =>
    [
        .. result.Cells.Select(cell => (cell.ValueAtRisk, cell.ValueAtRiskInterval!.Value)),
        .. Enum.GetValues<TotalBasis>().Select(result.Totals.On).Select(total => (total.ValueAtRisk, total.ValueAtRiskInterval!.Value)),
    ];

    private static IEnumerable<LossEvent> Bank(int seed)
    {
        var random = new Random(seed);
        int days = Window.End.DayNumber - Window.Start.DayNumber + 1;
        return
            from cell in Cells
            from index in Enumerable.Range(0, (int)new PoissonFrequency(cell.Rate * Window.Years).Sample(random))
            let amount = cell.Law.Sample(random)
            where amount >= Threshold
            select new LossEvent(Window.Start.AddDays(random.Next(days)), cell.Name, amount);
    }
}
