using System.Globalization;
using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>How often the backtest rejects a right model, and a model whose tail is too light.</summary>
internal sealed class BacktestStudy : IStudy
{
    private const double Rate = 50;
    private const double Significance = 0.05;
    private static readonly LogNormalDistribution LogNormal = new(0, 1.5);
    private static readonly GpdDistribution Pareto = new(0, 1, 0.8);

    public string Name => "backtest";

    public string Summary => "the share of histories that the annual backtest rejects at 5%; takes their number [500]";

    public void Run(string[] arguments)
    {
        int histories = arguments is [var text] ? int.Parse(text, CultureInfo.InvariantCulture) : 500;
        var fitted = new CellSettings { Severity = new ParametricSeverity(SeverityFamily.LogNormal) };
        (string Name, IDistribution Truth, CellSettings Model)[] cases =
        [
            ("The true model, given", LogNormal, Given(LogNormal)),
            ("The true family, refitted", LogNormal, fitted),
            ("Release 1.1's, on a GPD of shape 0.8", Pareto, SeverityMethods.Release11.Defaults),
            ("Lognormal fitted to a GPD of shape 0.8", Pareto, fitted),
            ("Shape 0.5 given for 0.8", Pareto, Given(new GpdDistribution(0, 1, 0.5))),
        ];
        Console.WriteLine(
            $"{histories:N0} histories of {Rate} losses a year; by the totals / by the largest losses.\n");
        Console.WriteLine("| Model | 5 test years | Their 20 quarters | 15 test years |\n|---|--:|--:|--:|");
        foreach ((string name, IDistribution truth, CellSettings cell) in cases)
        {
            Console.WriteLine(
                $"| {name} | {Rejected(10, CalendarPeriod.Year)} | {Rejected(10, CalendarPeriod.Quarter)} "
                + $"| {Rejected(20, CalendarPeriod.Year)} |");

            string Rejected(int years, CalendarPeriod period)
            {
                var model = new CapitalModel
                {
                    Window = ObservationWindow.CalendarYears(2001, 2000 + years),
                    Defaults = cell,
                    Aggregator = new FftAggregator { Tolerance = 1e-2 },
                };
                var random = new Random(years);
                BacktestSeries[] results =
                [
                    .. Enumerable.Range(0, histories).Select(
                        _ => new CapitalBacktest { Period = period }.Run(model, History(model.Window, truth, random))
                            .Bank),
                ];
                return $"{Share(series => series.TotalTests)} / {Share(series => series.LargestLossTests!)}";

                string Share(Func<BacktestSeries, PercentileTests> tests) =>
                    $"{100.0 * results.Count(series => tests(series).TailPValue < Significance) / histories:0.0}%";
            }
        }
    }

    private static CellSettings Given(IDistribution severity) =>
        new() { Frequency = new FixedFrequency(new PoissonFrequency(Rate)), Severity = new FixedSeverity(severity) };

    private static LossEvent[] History(ObservationWindow window, IDistribution severity, Random random)
    {
        int days = window.End.DayNumber + 1 - window.Start.DayNumber;
        int count = (int)new PoissonFrequency(Rate * window.Years).Sample(random);
        LossEvent Draw() => new(window.Start.AddDays(random.Next(days)), "A", severity.Sample(random));
        return [.. Enumerable.Range(0, count).Select(_ => Draw())];
    }
}
