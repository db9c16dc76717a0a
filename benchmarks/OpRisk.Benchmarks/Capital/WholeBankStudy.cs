using System.Diagnostics;
using System.Globalization;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.IO;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// The recommended model on 56 uneven cells, from file to copula total. Each stage runs in a fresh process and includes the
/// stages before it, so its peak memory is its own, and its first run includes compilation.
/// </summary>
internal sealed class WholeBankStudy : IStudy
{
    private static readonly CapitalModel Bare =
        CapitalModel.Recommended with { Replicates = 0, IncludeEvidence = false, IncludeSensitivity = false };

    private static readonly (string Name, CapitalModel? Model)[] Stages =
    [
        ("Read the file", null),
        ("+ fits, cell VaRs, independent total",
            Bare with { Copula = new MultivariateComonotonicCopula(56), CopulaYears = 1000 }),
        ("+ copula fit and a million joint years", Bare),
        ("+ evidence and sensitivities", CapitalModel.Recommended with { Replicates = 0 }),
        ("+ 200 posterior draws (the defaults)", CapitalModel.Recommended),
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
            var rows = InventedBank.Events(events).Select(loss => $"{loss.Date:yyyy-MM-dd},\"{loss.Cell}\",{loss.Amount}");
            File.WriteAllLines(path, rows.Prepend("date,cell,amount"));
            for (int i = 0; i < Stages.Length; i++) Self.Start("study", Name, $"{i}", path).WaitForExit();
            File.Delete(path);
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
