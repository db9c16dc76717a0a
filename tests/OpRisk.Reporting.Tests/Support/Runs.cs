using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.IO;

namespace OpRisk.Reporting.Tests.Support;

/// <summary>The data and capital results that several tests share.</summary>
internal static class Runs
{
    public static readonly string[] AwkwardNames =
    [
        "<script>alert(1)</script>", "=1+1", "[red]x", "x^{2} a_{b}", "{0} {1:N}", "</svg><img src=x>", "a \"b\" & 'c' &amp;",
        "]]><!--", "Fraude à crédito", "操作风险损失",
    ];

    private static readonly Lazy<CapitalResult> DanishRun = new(() => (Quick! with { Replicates = 20 }).Run(DanishEvents!));
    private static readonly Lazy<CapitalResult> AwkwardRun =
        new(() => Quick!.Run(AwkwardNames.SelectMany((name, i) => Cell(name, i < 3 ? 300 : 20, seed: i))));
    private static readonly Lazy<CapitalResult> BankRun = new(RunBank);
    private static readonly Lazy<CapitalResult> ExpertsRun = new(RunWithExperts);

    public static CapitalModel Quick
    {
        get;
    } = new() { Replicates = 0, CopulaYears = 2000, Aggregator = new FftAggregator { Tolerance = 1e-3 } };

    public static LossTable DanishEvents { get; } = LossFile.Read(TestData.PublicPath("danish-fire-events.csv"));

    public static double[] Losses { get; } = TestData.Column("danish-fire.csv", "total");

    public static InputSource DanishSource =>
        new() { Name = "danish-fire-events.csv", Sha256 = DanishEvents.Sha256, Unit = "million DKK" };

    public static CapitalResult Danish => DanishRun.Value;

    public static CapitalResult Awkward => AwkwardRun.Value;

    /// <summary>
    /// 56 cells and over a million events: from 400,000 events in a cell down to one, and tails up to an infinite mean.
    /// </summary>
    public static CapitalResult Bank => BankRun.Value;

    /// <summary>
    /// The Danish losses by the recommended model, with a floor that partly binds and a scenario of its own.
    /// </summary>
    public static CapitalResult WithExperts => ExpertsRun.Value;

    public static CellSettings Cyber => new() { Scenario = new([new(50, 25), new(200, 100)]) { Rate = 0.5 } };

    /// <summary>GPD losses on random days of ten years.</summary>
    public static LossEvent[] Cell(string name, int count, double shape = 0.5, double scale = 5000, int seed = 1)
    {
        (Random random, GpdDistribution law) = (new(seed), new(scale / 5, scale, shape));
        return
        [
            .. Enumerable.Range(0, count).Select(
                _ => new LossEvent(new DateOnly(2015, 1, 1).AddDays(random.Next(3652)), name, law.Sample(random))),
        ];
    }

    private static CapitalResult RunWithExperts() => (Quick with
    {
        Defaults = CapitalModel.Recommended.Defaults with { CollectionThreshold = 0.5 },
        Basis = TotalBasis.Independent,
        Replicates = 20,
        Cells = new Dictionary<string, CellSettings>
        {
            ["Building"] = CapitalModel.Recommended.Defaults with { Floor = [new(5, 2), new(2000, 50)] },
            ["Cyber"] = Cyber,
        },
    }).Run(DanishEvents);

    private static CapitalResult RunBank()
    {
        string[] lines =
        [
            "Corporate finance", "Trading and sales", "Retail banking", "Commercial banking", "Payments", "Agency",
            "Asset management", "Brokerage",
        ];
        string[] types =
        [
            "Internal fraud", "External fraud", "Employment practices and workplace safety", "Clients", "Damage", "Systems",
            "Execution",
        ];
        return Quick.Run(Enumerable.Range(0, 56).SelectMany(i => Cell(
            $"{lines[i % 8]} / {types[i / 8]}", i < 50 ? (int)(400_000 / Math.Pow(i + 1, 1.3)) : 1 << (55 - i),
            0.2 + (0.15 * (i % 7)), 5000 * (1 + (i % 5)), i)));
    }
}
