using System.Diagnostics;
using System.Globalization;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.IO;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// 56 uneven cells, from file to copula total. Each stage runs in a fresh process and includes the stages before it, so its
/// peak memory is its own, and its first run includes compilation.
/// </summary>
internal sealed class WholeBankStudy : IStudy
{
    private static readonly CapitalModel Bare = new() { Replicates = 0, IncludeEvidence = false, IncludeSensitivity = false };

    private static readonly (string Name, CapitalModel? Model)[] Stages =
    [
        ("Read the file", null),
        ("+ fits, cell VaRs, independent total",
            Bare with { Copula = new MultivariateComonotonicCopula(56), CopulaYears = 1000 }),
        ("+ copula fit and a million joint years", Bare),
        ("+ evidence and sensitivities", new() { Replicates = 0 }),
        ("+ 200 bootstrap refits (the defaults)", new()),
    ];

    public string Name => "whole-bank";

    public string Summary => "time and peak memory of each stage for 56 cells [events, default 170000 and 1700000]";

    public void Run(string[] arguments)
    {
        if (arguments is [var stage, var file] && File.Exists(file))
        {
            RunStage(Stages[int.Parse(stage, CultureInfo.InvariantCulture)], file);
            return;
        }

        Console.WriteLine("| Events | Up to and including | First run | Later runs | Peak memory |\n|--:|---|--:|--:|--:|");
        foreach (int events in arguments.Length > 0
            ? arguments.Select(text => int.Parse(text, CultureInfo.InvariantCulture))
            : [170_000, 1_700_000])
        {
            string path = Path.GetTempFileName();
            File.WriteAllLines(path, Rows(events).Prepend("date,business line,event type,amount"));
            for (int i = 0; i < Stages.Length; i++) Self.Start("study", Name, $"{i}", path).WaitForExit();
            File.Delete(path);
        }
    }

    /// <summary>
    /// Cell sizes fall as 1/rank², so most are sparse. Each month has a common level of activity, which ties the cells together.
    /// </summary>
    private static IEnumerable<string> Rows(int events)
    {
        var random = new Random(1);
        double[] activity = [.. Enumerable.Range(0, 120).Select(_ => new GammaDistribution(25, 0.04).Sample(random))];
        double[] weights = [.. Enumerable.Range(1, 56).Select(rank => 1.0 / (rank * rank))];
        for (int cell = 0; cell < weights.Length; cell++)
        {
            double median = Math.Exp(7 + (0.05 * cell)), perMonth = events * weights[cell] / weights.Sum() / activity.Sum();
            var law = new SplicedDistribution(
                new LogNormalDistribution(Math.Log(median), 1.3),
                new GpdDistribution(8 * median, 7 * median, 0.3 + (0.1 * (cell % 5))),
                0.06);
            for (int month = 0; month < activity.Length; month++)
            {
                for (long count = new PoissonFrequency(perMonth * activity[month]).Sample(random); count > 0; count--)
                    yield return $"{new DateOnly(2015, 1, 1 + random.Next(28)).AddMonths(month):yyyy-MM-dd},"
                        + $"{BaselCell.All[cell].BusinessLine},{BaselCell.All[cell].EventType},{law.Sample(random):F2}";
            }
        }
    }

    private static void RunStage((string Name, CapitalModel? Model) stage, string file)
    {
        (double first, int events) = Once();
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        string later = first > 4
            ? ""
            : ComparisonTable.Duration(Enumerable.Range(0, 3).Select(_ => Once().Seconds).Order().ElementAt(1));
        Console.WriteLine($"| {events:N0} | {stage.Name} | {ComparisonTable.Duration(first)} | {later} | {peak >> 20:N0} MB |");

        (double Seconds, int Events) Once()
        {
            long start = Stopwatch.GetTimestamp();
            LossTable table = LossFile.Read(file);
            stage.Model?.Run(table);
            return (Stopwatch.GetElapsedTime(start).TotalSeconds, table.Count);
        }
    }
}
