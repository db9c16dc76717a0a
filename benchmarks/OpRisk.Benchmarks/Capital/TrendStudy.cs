using MathNet.Numerics.Distributions;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// Ten-year histories of counts, with and without a trend. Expected loss is the rate times the mean loss, and both
/// forecasts share the severity, so the error of the rate is all that sets them apart.
/// </summary>
internal sealed class TrendStudy : IStudy
{
    private const int Histories = 10_000;
    private const int Years = 10;

    public string Name => "trends";

    public string Summary => "the trend test's false alarms, and next year's rate by TrendRule and by the mean";

    public void Run(string[] arguments)
    {
        (string Name, double Rate, double Growth, double Shock)[] truths =
        [
            ("1.5 a year", 1.5, 0, 0),
            ("3 a year", 3, 0, 0),
            ("60 a year", 60, 0, 0),
            ("60 a year, shocks of 30%", 60, 0, 0.3),
            ("2,000 a year, shocks of 30%", 2000, 0, 0.3),
            ("5 a year, +15%", 5, 0.15, 0),
            ("60 a year, +5%", 60, 0.05, 0),
            ("60 a year, +15%", 60, 0.15, 0),
            ("60 a year, +15%, shocks of 30%", 60, 0.15, 0.3),
            ("60 a year, -10%", 60, -0.1, 0),
        ];
        Console.WriteLine("| Counts | Rejected at 5% | Followed | Error of the mean | Of the rule | A third too low |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach ((string name, double rate, double growth, double shock) in truths)
        {
            var random = new Random(1);
            double MeanOf(int year) => rate * Math.Pow(1 + growth, year - ((Years - 1) / 2.0));
            TrendFit[] fits =
                [.. Enumerable.Range(0, Histories).Select(_ => new TrendRule().Fit(History(MeanOf, shock, random)))];
            double truth = MeanOf(Years);
            Console.WriteLine(
                $"| {name} | {Share(fit => fit.PValue < 0.05)} | {Share(fit => fit.FollowsTrend)} "
                + $"| {Error(fit => fit.ConstantRate)} "
                + $"| {Error(fit => fit.Model.Mean)} | {Share(fit => fit.Model.Mean < truth * 2 / 3)} |");

            string Share(Func<TrendFit, bool> holds) => $"{100.0 * fits.Count(holds) / Histories:0.0}%";

            string Error(Func<TrendFit, double> forecast) =>
                $"{100 * fits.Average(fit => Math.Abs((forecast(fit) / truth) - 1)):0.0}%";
        }

        Console.WriteLine("\nErrors are mean absolute relative errors of next year's rate. Shocks last one year.");
    }

    private static int[] History(Func<int, double> meanOf, double shock, Random random) =>
    [
        .. Enumerable.Range(0, Years).Select(year =>
        {
            double factor = shock > 0 ? Gamma.Sample(random, 1 / (shock * shock), 1 / (shock * shock)) : 1;
            return (int)new PoissonFrequency(factor * meanOf(year)).Sample(random);
        }),
    ];
}
