using System.Globalization;

namespace OpRisk.Benchmarks.Capital;

/// <summary>How close capital comes to the truth, for the recommended model and beside the usual methods.</summary>
internal sealed class SeverityStudy : IStudy
{
    public string Name => "severity";

    public string Summary =>
        "capital against the truth [cells|coverage|banks|stability [standard|awkward|held-out [N]] | public FOLDER]";

    public void Run(string[] arguments)
    {
        if (arguments is ["public", string folder])
        {
            PublicLossTables.Print(folder);
            return;
        }

        KnownSeverity[] suite = arguments.ElementAtOrDefault(1) switch
        {
            null or "standard" => KnownSeverity.Standard,
            "awkward" => KnownSeverity.Awkward,
            "held-out" => KnownSeverity.HeldOut,
            string other => throw new ArgumentException($"There is no suite '{other}'. Usage: {Summary}"),
        };
        int? samples = arguments.Length > 2 ? int.Parse(arguments[2], CultureInfo.InvariantCulture) : null;
        var tables = new KnownTruthTables(suite);
        foreach (string part in arguments.Length > 0 ? arguments[..1] : ["cells", "coverage", "banks", "stability"])
        {
            Action print = part switch
            {
                "cells" => () => tables.Cells(samples ?? 50),
                "coverage" => () => tables.Coverage(samples ?? 20),
                "banks" => () => tables.Banks(samples ?? 96),
                "stability" => () => tables.Stability(samples ?? 20),
                _ => throw new ArgumentException($"There is no table '{part}'. Usage: {Summary}"),
            };
            print();
            Console.WriteLine();
        }
    }
}
