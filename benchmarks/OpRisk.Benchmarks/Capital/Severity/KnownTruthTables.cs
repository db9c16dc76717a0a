using System.Collections.Concurrent;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Benchmarks.Capital.SeverityMethods;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// Ten years of losses at uniform dates from known severities, with capital set against the true 99.9% VaR.
/// </summary>
internal sealed class KnownTruthTables(KnownSeverity[] suite)
{
    private const int Years = 10;
    private const int Replicates = 200;
    private static readonly int[] Sizes = [15, 50, 150, 500, 2000, 20_000];
    private static readonly int[] BankSizes =
        [.. Enumerable.Range(1, 20).Select(cell => Math.Max(5, 3000 / (cell * cell)))];
    private static readonly ObservationWindow Window = ObservationWindow.CalendarYears(2015, 2024);

    private readonly ConcurrentDictionary<KnownCell, double> truths = new();

    private static IEnumerable<string> SizeNames => Sizes.Select(size => $"{size:N0}");

    public void Cells(int samples)
    {
        (KnownCell Cell, double Error)[][] byMethod = [.. Compared.Select(method => EachCell(samples, (cell, random) =>
            Math.Log(Run(method.Model, [cell], Events([cell], random)).Capital / Truth(cell))))];
        PrintHeader("Typical factor at n =", [.. SizeNames, "All", "Off tenfold"]);
        foreach (((string name, _), (KnownCell Cell, double Error)[] runs) in Compared.Zip(byMethod))
        {
            double[] errors = [.. runs.Select(run => run.Error)];
            double tenfold = Share(errors, error => Math.Abs(error) > Math.Log(10));
            PrintRow(name, [.. BySize(runs, Factor), Factor(errors), $"{tenfold:0.0%}"]);
        }

        Console.WriteLine();
        PrintHeader("Recommended: median estimate / truth", SizeNames);
        foreach (KnownSeverity severity in suite)
            PrintRow(severity.Name, BySize(byMethod[0].Where(run => run.Cell.Severity == severity), MedianRatio));
    }

    public void Coverage(int samples)
    {
        (KnownCell, Estimate)[] runs = EachCell(samples, (cell, random) => EstimateOf(Main[0].Model, [cell], random));
        PrintHeader("Recommended, 90% interval at n =", SizeNames);
        PrintRow("Covers the truth", BySize(runs, each => $"{Share(each, run => run.Covers):0%}"));
        PrintRow("Ends below the truth", BySize(runs, each => $"{Share(each, run => run.FallsShort):0%}"));
        PrintRow("Upper / lower end", BySize(runs, each => $"{Median(each.Select(run => run.Width)):F1}"));
    }

    public void Banks(int banks)
    {
        PrintHeader("Banks of 20 cells", "Median estimate / truth", "Typical factor", "Coverage", "Upper / lower end");
        foreach ((string name, CapitalModel model) in Main)
        {
            foreach (bool mixed in (bool[])[true, false])
            {
                Estimate[] runs = InParallel(banks, banks, (bank, random) => EstimateOf(model, Bank(bank, mixed), random));
                double[] errors = [.. runs.Select(run => Math.Log(run.Capital / run.Truth))];
                PrintRow(
                    $"{name}, {(mixed ? "mixed" : "alike")}",
                    MedianRatio(errors),
                    Factor(errors),
                    $"{Share(runs, run => run.Covers):0%}",
                    $"{Median(runs.Select(run => run.Width)):F1}");
            }
        }
    }

    /// <summary>Capital on all ten years against capital before the last quarter's losses arrived.</summary>
    public void Stability(int samples)
    {
        PrintHeader("Move in a quarter: median (95th percentile) at n =", [.. SizeNames, "Mixed bank"]);
        foreach ((string name, CapitalModel model) in Main)
        {
            (KnownCell, double)[] cells = EachCell(samples, (cell, random) => Move(model, [cell], random));
            int count = samples * suite.Length;
            double[] banks = InParallel(count, count, (bank, random) => Move(model, Bank(bank, true), random));
            PrintRow(name, [.. BySize(cells, Describe), Describe(banks)]);
        }

        static string Describe(IEnumerable<double> moves) =>
            $"{Median(moves):0%} ({MathNet.Numerics.Statistics.Statistics.Percentile(moves, 95):0%})";
    }

    /// <summary>The larger of the two figures over the smaller, less 1.</summary>
    private static double Move(CapitalModel model, KnownCell[] cells, Random random)
    {
        LossEvent[] events = Events(cells, random);
        var earlier = new ObservationWindow(Window.Start, Window.End.AddDays(1).AddMonths(-3).AddDays(-1));
        IEnumerable<LossEvent> known = events.Where(loss => loss.Date <= earlier.End);
        double before = Run(model with { Window = earlier }, cells, known).Capital;
        return Math.Exp(Math.Abs(Math.Log(Run(model, cells, events).Capital / before))) - 1;
    }

    private static string Factor(IEnumerable<double> errors) => $"{TypicalFactor(errors):F2}";

    private static string MedianRatio(IEnumerable<double> errors) => $"{Math.Exp(Median(errors)):F2}";

    private static IEnumerable<string> BySize<T>(
        IEnumerable<(KnownCell Cell, T Value)> runs, Func<T[], string> describe) =>
        Sizes.Select(size => describe([.. runs.Where(run => run.Cell.Size == size).Select(run => run.Value)]));

    private static LossEvent[] Events(KnownCell[] cells, Random random)
    {
        int days = Window.End.DayNumber - Window.Start.DayNumber + 1;
        return
        [
            .. cells.SelectMany(cell => cell.Severity.Sample(random, cell.Size)
                .Select(amount => new LossEvent(Window.Start.AddDays(random.Next(days)), cell.Name, amount))),
        ];
    }

    private static CapitalResult Run(CapitalModel model, KnownCell[] cells, IEnumerable<LossEvent> events)
    {
        Dictionary<string, CellSettings> settings = cells.ToDictionary(
            cell => cell.Name, cell => model.Defaults with { CollectionThreshold = cell.Severity.Threshold });
        return (model with { Window = model.Window ?? Window, Cells = settings }).Run(events);
    }

    private (KnownCell, T)[] EachCell<T>(int samples, Func<KnownCell, Random, T> run)
    {
        KnownCell[] cells = [.. from severity in suite from size in Sizes select new KnownCell("Cell", severity, size)];
        KnownCell[] cases = [.. Enumerable.Repeat(cells, samples).SelectMany(each => each)];
        return InParallel(cases.Length, cases.Length, (index, random) => (cases[index], run(cases[index], random)));
    }

    /// <summary>In a mixed bank each cell has another severity; in the other kind all have the same.</summary>
    private KnownCell[] Bank(int bank, bool mixed) =>
    [
        .. BankSizes.Select((size, cell) => new KnownCell(
            $"Cell {cell:00}", suite[(bank + (mixed ? (5 * cell) + (cell / 12) : 0)) % suite.Length], size)),
    ];

    private Estimate EstimateOf(CapitalModel model, KnownCell[] cells, Random random)
    {
        CapitalModel withIntervals = model with { Seed = random.Next(), Replicates = Replicates };
        CapitalResult result = Run(withIntervals, cells, Events(cells, random));
        return new(result.Capital, result.CapitalInterval!.Value, cells.Sum(Truth));
    }

    private double Truth(KnownCell cell) => truths.GetOrAdd(cell, _ =>
    {
        var frequency = new PoissonFrequency((double)cell.Size / Years);
        return new FftAggregator().Aggregate(frequency, cell.Severity.Recorded).ValueAtRisk(0.999);
    });

    private sealed record KnownCell(string Name, KnownSeverity Severity, int Size);

    private sealed record Estimate(double Capital, ConfidenceInterval Interval, double Truth)
    {
        public bool Covers => Interval.Lower <= Truth && Truth <= Interval.Upper;

        public bool FallsShort => Interval.Upper < Truth;

        public double Width => Interval.Upper / Interval.Lower;
    }
}
