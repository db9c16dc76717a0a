using MathNet.Numerics.Statistics;
using OpRisk.Capital;
using OpRisk.TestSupport;

namespace OpRisk.Benchmarks.Capital;

/// <summary>Invented cells as mixed collection thresholds would have recorded them, against the same losses in full.</summary>
internal sealed class ThresholdStudy : IStudy
{
    private const int Cells = 160;

    public string Name => "thresholds";

    public string Summary =>
        "capital and rate under mixed collection thresholds, over those from the losses in full [first seed]";

    internal static CapitalModel Model { get; } = CapitalModel.Recommended with
    {
        Defaults = CellSettings.Recommended with { CollectionThreshold = Invented.Threshold },
        Window = ObservationWindow.CalendarYears(2015, 2024),
        Aggregator = new FftAggregator { Tolerance = 1e-3, MatchVariance = true },
        Replicates = 0,
        IncludeEvidence = false,
        IncludeSensitivity = false,
    };

    internal static string Factor(IEnumerable<double> ratios) =>
        $"{Math.Exp(ratios.Average(ratio => Math.Abs(Math.Log(ratio)))):F2}";

    public void Run(string[] arguments)
    {
        int firstSeed = arguments is [var seed] ? int.Parse(seed, System.Globalization.CultureInfo.InvariantCulture) : 5000;
        var change = new DateOnly(2020, 1, 1);
        (string Name, CollectionRule[] Rules)[] kinds =
        [
            ("Lowered from 50,000", [new(50_000), new(10_000) { From = change }]),
            ("Raised to 50,000", [new(10_000), new(50_000) { From = change }]),
            ("One entity at 100,000", [new(10_000), new(100_000) { Entity = "B" }]),
            ("Lowered in one entity", [new(60_000), new(10_000) { From = change, Entity = "A" }]),
        ];
        Console.WriteLine("| Thresholds | Losses | Recorded | Capital: median | typical factor | Rate: median | typical factor "
            + "| Step found if unstated | False step |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (int losses in (int[])[300, 3000])
        {
            (LossEvent[] Events, CapitalResult Full)[] cells =
                [.. Enumerable.Range(firstSeed, Cells).Select(each => Cell(each, losses))];
            foreach ((string name, CollectionRule[] rules) in kinds) PrintRow(name, losses, rules, cells);
        }
    }

    private static (LossEvent[], CapitalResult) Cell(int seed, int losses)
    {
        var random = new Random(seed);
        CompoundModel[] bank = Invented.Bank(random, seed % 8, 1, losses);
        LossEvent[] events =
            [.. Invented.Events(random, bank).Select(loss => loss with { Entity = random.Next(2) == 0 ? "A" : "B" })];
        return (events, Model.Run(events));
    }

    private static void PrintRow(string name, int losses, CollectionRule[] rules,
        (LossEvent[] Events, CapitalResult Full)[] cells)
    {
        CapitalModel stated = Model with { Defaults = Model.Defaults with { CollectionThresholds = rules } };
        bool IsRecorded(LossEvent loss) =>
            loss.Amount >= rules.Last(rule => !(rule.From > loss.Date) && (rule.Entity ?? loss.Entity) == loss.Entity).Amount;
        static bool HasStep(CapitalResult result) => result.Warnings.Any(warning => warning.Code == WarningCodes.ThresholdStep);

        var runs = (
            from cell in cells
            let recorded = Array.FindAll(cell.Events, IsRecorded)
            let mixed = stated.Run(recorded)
            select (
                Recorded: recorded.Length / (double)cell.Events.Length,
                Capital: mixed.Capital / cell.Full.Capital,
                Rate: mixed.Cells[0].Frequency.Model.Mean / cell.Full.Cells[0].Frequency.Model.Mean,
                IsFound: HasStep(Model.Run(recorded)),
                IsFalse: HasStep(mixed) || HasStep(cell.Full))).ToArray();
        (double[] capital, double[] rate) = ([.. runs.Select(run => run.Capital)], [.. runs.Select(run => run.Rate)]);
        Console.WriteLine(
            $"| {name} | {losses:N0} | {runs.Average(run => run.Recorded):0%} | {capital.Median():F2} | {Factor(capital)} "
            + $"| {rate.Median():F2} | {Factor(rate)} | {runs.Count(run => run.IsFound) / (double)Cells:0%} "
            + $"| {runs.Count(run => run.IsFalse) / (double)Cells:0%} |");
    }
}
